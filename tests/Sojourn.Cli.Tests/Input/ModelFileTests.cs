using System.Text;

namespace Sojourn.Cli.Tests.Input;

public sealed class ModelFileTests : IDisposable
{
    private const string Clean = "# café\nload = 0.75\nservice = \"exp(mean=20ms)\"\nservers = 8\ndiscipline = \"fcfs,ps\"\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("format = 1\r\nload = 7.5e-1\r\nservice = 'exp(mean=20ms)' # typical\r\nservers = 8.0\r\ndiscipline = [\r\n'fifo',\r\n'PS',\r\n]")]
    [InlineData("Load = '75%'\r\"service\" = '''\rexp( mean = 20 ms )\r'''\rSERVERS = \"8\"\rdiscipline = ['fcfs, ps']\r")]
    public void EverySpellingGivesTheSameModel(string text) => AssertClean(folder.Write("model.toml", text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void EveryEncodingGivesTheSameModel(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        AssertClean(folder.Write("model.toml", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void AValueInALegacyCodePageIsNotGuessed() =>
        Tool.Run("analyze", folder.Write("model.toml", Encoding.Latin1.GetBytes("service = 'exp(mean=20µs)'"))).AssertRefused("line 1, service", "UTF-8");

    [Fact]
    public void FlagsOverrideTheFile()
    {
        var model = Tool.Json("analyze --servers 2 --capacity none --ask load", folder.Write("MODEL.TOML", Clean + "capacity = 9"))["model"]!;
        Assert.Equal("""{"arrivals":"poisson(rate=75)","service":"exp(mean=0.02)","servers":2,"load":0.75}""", model.ToJsonString());
    }

    [Fact]
    public void APathIsRelativeToTheModelFile()
    {
        folder.Write("sizes.csv", "size_ms\n100\n300\n");
        string path = folder.Write("model.toml", "load = 0.5\nservice = 'empirical(sizes.csv,column=size_ms)'");
        Assert.Equal(0.2, ModelFile.Read(path).Build().Service.Mean, 1e-15);
        Tool.Run("analyze --service empirical(sizes.csv)", path).AssertRefused("--service", "sizes.csv");
    }

    [Theory]
    [InlineData("", "holds no model")]
    [InlineData("load = 0.5\nservrs = 2", "line 2, servrs", "Did you mean 'servers'?")]
    [InlineData("seed = 2", "as --seed")]
    [InlineData("load = 0.5\n\nservice = 'exp(2)'", "line 3, service", "mean=")]
    [InlineData("service = exp(mean=1)", "line 1", "quotes")]
    [InlineData("service = \"empirical(C:\\data\\x.csv)\"", "single quotes")]
    [InlineData("load = 0.5\nload = 0.6", "line 2", "already defined")]
    [InlineData("load = true", "expected a number")]
    [InlineData("service = 'det(1)'\nload = 0.5\nservers = [1, 2]", "line 3, servers")]
    [InlineData("[model]\nload = 0.5", "line 1", "no [sections]")]
    [InlineData("format = 0", "format must be at least 1")]
    [InlineData("classes = 3\nformat = 2\n[gold]\nload = 0.5", "format 2", "Update Sojourn")]
    public void AWrongFileIsRefusedWithItsLine(string text, params string[] parts) => Tool.Run("analyze", folder.Write("model.toml", text)).AssertRefused(parts);

    [Fact]
    public void NestingAndSizeHaveLimits()
    {
        Tool.Run("analyze", folder.Write("deep.toml", "load = " + new string('[', 100_000))).AssertRefused("depth");
        Tool.Run("analyze", folder.Write("long.toml", new byte[Limits.SpecLength + 1])).AssertRefused("limit of 10 MB");
    }

    [Fact]
    public void TheExampleIsAStableModel() => Assert.InRange(ModelFile.Read(Tool.Example("model.toml")).Build().Load, 0.87, 0.88);

    private static void AssertClean(string path)
    {
        var expected = new QueueModel(Arrivals.Poisson(300), Law.Exponential(0.02)) { Servers = 8 };
        Assert.Equal([expected, expected with { Discipline = Discipline.Ps }], ModelFile.Read(path).BuildAll());
    }
}
