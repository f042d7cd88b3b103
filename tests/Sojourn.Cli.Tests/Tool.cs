using System.Text;
using System.Text.Json.Nodes;

namespace Sojourn.Cli.Tests;

/// <summary>What one run of the command did.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a run that succeeded, as JSON.</summary>
    public JsonNode Json => ExitCode == 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"Exit {ExitCode}: {Error}");

    public string[] Lines => Output.TrimEnd('\n').Split('\n');

    /// <summary>Asserts exit 2, no output, and one message that has each of these parts.</summary>
    public void AssertRefused(params string[] parts)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.StartsWith("error: ", Error);
        Assert.DoesNotContain("   at ", Error);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}

/// <summary>Runs the command in this process, with streams of its own.</summary>
internal sealed record Tool
{
    public string Input { get; init; } = "";

    public int Columns { get; init; }

    public CancellationToken CancellationToken { get; init; }

    /// <summary>Runs a command line whose arguments hold no spaces, and any that do after it.</summary>
    public static Outcome Run(string line, params string[] more) => new Tool().Call(line, more);

    public static JsonNode Json(string line, params string[] more) => Run(line, [.. more, "--format", "json"]).Json;

    /// <summary>The path of a file of the repository's examples folder.</summary>
    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public Outcome Call(string line, params string[] more) =>
        Capture(terminal => App.Run([.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more], terminal, CancellationToken));

    public Outcome Render(ResultDocument document, Action<ResultDocument, Terminal> format) => Capture(terminal =>
    {
        format(document, terminal);
        return 0;
    });

    public Outcome Capture(Func<Terminal, int> run)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int exitCode = run(new Terminal(() => new MemoryStream(Encoding.UTF8.GetBytes(Input)), output, error) { Columns = () => Columns });
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }
}
