# Writes each ```csharp block to a file in `folder`, and prints "name page line" for it.
# A project has room for one top-level program, so each becomes a method, with its usings above it and its types below.

function enter(next_part) {
    if (part == "usings") print "namespace " name ";\nstatic class Program { static async Task Run(string[] args) {" >file
    if (next_part != "statements") print "} }" >file
    print "#line " FNR " \"" FILENAME "\"" >file
    part = next_part
}

part == "" && $0 == "```csharp" && !skip {
    name = "Block" ++blocks
    file = folder "/" name ".cs"
    part = "usings"
    print name, FILENAME, FNR
    print "#line " FNR + 1 " \"" FILENAME "\"" >file
    next
}

part == "" { if (NF) skip = ($0 == "<!-- docs: skip -->"); next }

$0 == "```" {
    if (part != "types") enter("types")
    close(file)
    part = ""
    next
}

part != "types" && /^([a-z]+ )*(class|record|struct|enum|interface) / { enter("types") }
part == "usings" && !/^(using (static )?[A-Za-z0-9_.]+( = [^;]+)?;.*|\/\/.*)?$/ { enter("statements") }
{ print >file }
