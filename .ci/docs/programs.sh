# The ```csharp blocks of all pages, built together in a new console project that takes the library as a user would.

# run_programs PAGE...
run_programs() {
    local project=$CI_SCRATCH/Manual blocks name page line
    mkdir -p "$project/blocks"
    blocks=$(awk -v folder="$project/blocks" -f .ci/docs/programs.awk "$@")
    [[ -n $blocks ]] || return 0

    check "the programs build in a new console project" build_programs "$project"
    [[ -f $project/out/Manual.dll ]] || return 0
    while read -r name page line; do
        check "$page:$line runs" env -C "$(folder_of "$page")" timeout 600 dotnet "$project/out/Manual.dll" "$name" </dev/null
    done <<<"$blocks"
}

build_programs() (
    cd "$1" && cp "$CI_ROOT/global.json" . && dotnet new console --no-restore --no-update-check || exit
    cat >Program.cs <<'END'
const System.Reflection.BindingFlags Private = System.Reflection.BindingFlags.Static | System.Reflection.BindingFlags.NonPublic;
await (Task)Type.GetType($"{args[0]}.Program")!.GetMethod("Run", Private)!.Invoke(null, [Array.Empty<string>()])!;
END
    if $built; then reference_build; else reference_packages; fi || exit
    dotnet build --output out -warnaserror -p:UseAppHost=false -p:InvariantGlobalization=true
)

reference_build() {
    echo "<Project><ItemGroup><Reference Include=\"$CI_ROOT/artifacts/bin/Sojourn.Cli/debug/*.dll\" Exclude=\"$CI_ROOT/artifacts/bin/Sojourn.Cli/debug/Sojourn.Cli.dll\" /></ItemGroup></Project>" >Directory.Build.props
}

# Sojourn comes only from the packages just made, into a cache of this project's own, so that no older copy of the same
# version can stand in. Its dependencies come from the usual cache, where packing left them.
reference_packages() {
    local cache
    cache=$(dotnet nuget locals global-packages --list) || return
    cat >nuget.config <<END
<configuration>
  <packageSources>
    <clear />
    <add key="packed" value="$CI_SCRATCH/packages" />
    <add key="cache" value="${cache#*: }" />
  </packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="packed"><package pattern="Sojourn*" /></packageSource>
    <packageSource key="cache"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
END
    export NUGET_PACKAGES=$CI_SCRATCH/manual-packages
    dotnet add package Sojourn --no-restore --version '*' && dotnet add package Sojourn.Traces --no-restore --version '*'
}
