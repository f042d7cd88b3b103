using System.Text.RegularExpressions;

namespace Sojourn.Cli.Tests.Shell;

public sealed partial class HelpTests
{
    public static TheoryData<string> Commands => [.. App.Commands.Select(command => command.Name)];

    [Theory]
    [InlineData("")]
    [InlineData("--help")]
    [InlineData("help")]
    public void TheOverviewListsEveryCommandWithinEightyColumns(string line)
    {
        var help = Tool.Run(line);
        Assert.Equal(0, help.ExitCode);
        Assert.All(App.Commands, command => Assert.Contains($"\n  {command.Name} ", help.Output));
        Assert.All(help.Lines, text => Assert.True(text.Length <= 80, text));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void ACommandsHelpHasItsFlagsAndExamplesWithinEightyColumns(string name)
    {
        var help = Tool.Run($"{name} --no-such-flag --help");
        Assert.Equal(Tool.Run($"help {name}"), help);
        Assert.Contains($"Examples:\n  sojourn {name} ", help.Output);
        Assert.All(ParsedLine.GroupsOf(Find(name)).SelectMany(group => group.Flags), flag => Assert.Matches($@"\n  {flag}\s", help.Output));
        Assert.All(help.Lines, text => Assert.True(text.Length <= 80, text));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void ExamplesParseAndPasteBackIntoAShell(string name)
    {
        string joined = Tool.Run($"{name} --help").Output.Replace(" \\\n      ", " ");
        Assert.All(Find(name).Examples, example =>
        {
            Assert.Contains($"  {example}\n", joined);
            string[] words = [.. ShellWord().Matches(example).Select(word => word.Value.Replace("'", "")).SkipWhile(word => word != name).TakeWhile(word => word is not (">" or "|"))];
            Assert.NotNull(ParsedLine.Parse(Find(name), words));
        });
    }

    [Fact]
    public void TheVersionIsThePackagesOwn() => Assert.Equal($"{typeof(App).Assembly.GetName().Version!.ToString(3)}\n", Tool.Run("--version").Output);

    private static ICommand Find(string name) => App.Commands.Single(command => command.Name == name);

    [GeneratedRegex("(?:'[^']*'|[^ '])+")]
    private static partial Regex ShellWord();
}
