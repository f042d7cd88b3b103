using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Sojourn.Tests.Whole;

public partial class LayerTests
{
    [Fact]
    public void TheLibraryKnowsNoConsoleFilesOrNetwork()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(Law).Assembly.Location));
        var metadata = assembly.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}").ToList();
        Assert.Contains("System.Math", used);
        Assert.DoesNotContain(used, name => name is "System.Console" or "System.Diagnostics.Process" || name.StartsWith("System.IO.", StringComparison.Ordinal) || name.StartsWith("System.Net.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Numerics", "")]
    [InlineData("Parsing", "Numerics")]
    [InlineData("Laws", "Numerics Parsing")]
    [InlineData("Simulation", "Numerics Parsing Laws Models Solving")]
    [InlineData("Exact", "Numerics Parsing Laws Models Solving Bounds Orders")]
    public void AFolderUsesOnlyTheLayersBelowIt(string folder, string allowed)
    {
        var below = allowed.Split(' ').Append(folder).ToHashSet();
        var types = Directory.GetDirectories(Repository.PathOf("src/Sojourn")).Select(path => Path.GetFileName(path)).Where(other => !below.Contains(other))
            .Where(other => folder == "Numerics" || other != "Models")
            .SelectMany(other => Sources(other).SelectMany(source => PublicType().Matches(source.Text)).Select(match => match.Groups[1].Value)).ToHashSet();
        foreach (var (name, text) in Sources(folder))
        {
            Assert.All(Import().Matches(text), import => Assert.True(below.Contains(import.Groups[1].Value), $"{name} imports {import.Groups[1].Value}"));

            // Public types live in the root namespace, which needs no import.
            Assert.DoesNotContain(types.Intersect(["Law", "QueueModel", "Arrivals", "Figure", "Answer", "Discipline", "Batch", "Trace"]), type => Regex.IsMatch(Comment().Replace(text, ""), $@"\b{type}\b"));
        }
    }

    private static IEnumerable<(string Name, string Text)> Sources(string folder) =>
        Directory.GetFiles(Repository.PathOf($"src/Sojourn/{folder}"), "*.cs", SearchOption.AllDirectories).Select(path => (Path.GetFileName(path), File.ReadAllText(path)));

    [GeneratedRegex(@"^using (?:static )?Sojourn\.(\w+)", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^public (?:\w+ )*(?:class|record|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex PublicType();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
