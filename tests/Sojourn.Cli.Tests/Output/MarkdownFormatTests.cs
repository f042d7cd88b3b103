namespace Sojourn.Cli.Tests.Output;

public sealed class MarkdownFormatTests
{
    [Fact]
    public void TheResultsAreATableWithTheirMethodsAndWarnings()
    {
        string text = new Tool().Render(Documents.Mixed(), MarkdownFormat.Write).Output;
        Assert.Contains("\n\n| discipline | stable | sojourn.mean | wait.tail(1s) |\n| --- | --- | --: | --: |\n| fcfs | yes | 0.1 s | 0.24 to 0.26 \\[1\\] |\n", text);
        Assert.EndsWith("- \\[2\\] not known: no theorem\n\n> **Warning (not-converged):** Out of time.\n", text);
    }

    [Theory]
    [InlineData("a|b <i> *c* `d` \\", @"a\|b \<i\> \*c\* \`d\` \\")]
    [InlineData("![x](http://y) www.z", @"!\[x\](http\://y) www\.z")]
    [InlineData("    # a\n---", @"\# a ---")]
    [InlineData("- item", @"\- item")]
    [InlineData("1. item", @"1\. item")]
    [InlineData("-1.5 ms", "-1.5 ms")]
    public void MarkupIsEscaped(string text, string expected) => Assert.Equal(expected, MarkdownFormat.Escape(text));

    [Fact]
    public void UsersTextIsEscapedWhereverItStands()
    {
        string text = new Tool().Render(Documents.WithHostileText(), MarkdownFormat.Write).Output;
        Assert.DoesNotContain("1+1", text.Replace(MarkdownFormat.Escape(Documents.Hostile), ""));
    }
}
