using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sojourn.Parsing;

namespace Sojourn.Cli.Sweeps.Storage;

/// <summary>A folder with one sweep's finished points, a file each. It takes no locks, so any number of processes may share it and any may die.</summary>
internal sealed class SweepFolder
{
    private const string ManifestName = "sweep.json", PointsName = "points";

    private readonly Manifest manifest;
    private readonly ConcurrentDictionary<string, bool> versions = [];
    private bool isWritten;

    private SweepFolder(string location, Manifest manifest, Outline outline) => (Location, this.manifest, Outline) = (location, manifest, outline);

    public string Location { get; }

    public Outline Outline { get; }

    /// <summary>What to know about the points that were read or stored so far.</summary>
    public IEnumerable<Warning> Warnings => versions.Count > 1
        ? [new("mixed-versions", $"The points come from Sojourn {string.Join(" and ", versions.Keys.Order(StringComparer.Ordinal))}, whose methods may differ. For points of one version, use a new folder.")]
        : [];

    private string Name => $"'{Suggestion.Printable(Location)}'";

    /// <summary>The folder of whichever sweep it holds.</summary>
    public static SweepFolder Open(string location)
    {
        string name = $"'{Suggestion.Printable(location)}'";
        Require.That(Directory.Exists(location), $"There is no folder {name}. Name the one that sweep's --out named.");
        return Read(location) ?? throw new InputException(
            Directory.Exists(Path.Combine(location, PointsName))
                ? $"{name} has no sound {ManifestName}. If it held a sweep, running that sweep's command again restores the file and keeps the points."
                : $"{name} is not a sweep's folder. Name the one that sweep's --out named.");
    }

    /// <summary>The folder for this sweep, which must be new, empty or this sweep's own. Nothing is written before <see cref="Create"/>.</summary>
    public static SweepFolder For(string location, JsonObject definition, Outline outline)
    {
        var fresh = new SweepFolder(location, Manifest.Of(definition, outline), outline);
        Require.That(location.Length > 0 && !File.Exists(location), $"{fresh.Name} is not a folder. Name a new or empty one.");

        // Listed before the manifest is read: another shard writes the manifest before anything else.
        bool isEmpty = !Directory.Exists(location) || Directory.EnumerateFileSystemEntries(location).Select(Path.GetFileName).All(IsLitter);
        if (Read(location) is { } stored)
        {
            stored.RequireSameAs(fresh);
            return stored;
        }

        Require.That(
            isEmpty || outline.Grid.Numbers.Any(number => fresh.Find(number) is not null),
            $"{fresh.Name} is not empty and does not hold this sweep, so it was left as it is. Name a new or empty folder.");
        return fresh;
    }

    /// <summary>Makes the folder ready to store points.</summary>
    public void Create() => Saving(() =>
    {
        Directory.CreateDirectory(Location);
        if (!isWritten)
        {
            string path = Path.Combine(Location, ManifestName);
            try
            {
                bool isDamaged = File.Exists(path) && Read(Location) is null;
                AtomicFile.Write(path, JsonSerializer.SerializeToUtf8Bytes(manifest, StoredFiles.Default.Manifest), overwrite: isDamaged);
            }
            catch (IOException) when (Read(Location) is not null)
            {
                // Another process was first; whether with the same sweep is checked next.
            }

            Confirm();
        }

        Directory.CreateDirectory(Path.Combine(Location, PointsName));
    });

    /// <summary>Checks that no other sweep took the folder, as one that started in the same instant can.</summary>
    public void Confirm() => Open(Location).RequireSameAs(this);

    /// <summary>The stored row; null if its file is missing, damaged, or that of another point or sweep.</summary>
    public ResultRow? Find(int number)
    {
        if (!File.Exists(PathOf(number)))
        {
            return null;
        }

        try
        {
            using var stream = OpenShared(PathOf(number));
            var stored = JsonSerializer.Deserialize(stream, StoredFiles.Default.StoredPoint);
            if (stored is null || stored.Sweep != manifest.Id || stored.Number != number || !stored.Point.SequenceEqual(Outline.Grid[number]))
            {
                return null;
            }

            var row = stored.ToRow();
            versions[stored.Version] = true;
            return row;
        }
        catch (Exception damage) when (damage is JsonException or InputException)
        {
            return null;
        }
    }

    /// <summary>Those of these points that are stored.</summary>
    public SortedDictionary<int, ResultRow> FindAll(IEnumerable<int> numbers, CancellationToken cancellationToken)
    {
        SortedDictionary<int, ResultRow> rows = [];
        foreach (int number in numbers)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (Find(number) is { } row)
            {
                rows[number] = row;
            }
        }

        return rows;
    }

    public void Store(int number, ResultRow row)
    {
        Saving(() => AtomicFile.Write(PathOf(number), JsonSerializer.SerializeToUtf8Bytes(StoredPoint.Of(manifest.Id, number, row), StoredFiles.Default.StoredPoint)));
        versions[Help.Version] = true;
    }

    /// <summary>Null if there is no manifest, or it is damaged or another program's.</summary>
    private static SweepFolder? Read(string location)
    {
        string path = Path.Combine(location, ManifestName);
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            using var stream = OpenShared(path);
            using var json = JsonDocument.Parse(stream);
            if (json.RootElement.Deserialize(StoredFiles.Default.Signature) is not { Kind: Manifest.OurKind, Format: >= 1 and var format })
            {
                return null;
            }

            Require.That(
                format <= Manifest.NewestFormat,
                $"'{Suggestion.Printable(location)}' has format {format}, and Sojourn {Help.Version} reads up to format {Manifest.NewestFormat}. Update Sojourn to read it.");
            var manifest = json.RootElement.Deserialize(StoredFiles.Default.Manifest)!;
            return manifest.ToOutline() is { } outline ? new SweepFolder(location, manifest, outline) { isWritten = true } : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    // What a process that died at its start, a file system or a file browser leaves in a folder that is otherwise empty.
    private static bool IsLitter(string? name) =>
        name is "lost+found" or ".DS_Store" || (name!.StartsWith(ManifestName + ".", StringComparison.Ordinal) && name.EndsWith(AtomicFile.DraftSuffix, StringComparison.Ordinal));

    private string PathOf(int number) => Path.Combine(Location, PointsName, $"{number:D6}.json");

    private void RequireSameAs(SweepFolder present)
    {
        string[] differences = [.. Definition.Differences(manifest.Definition, present.manifest.Definition)];
        Require.That(
            differences.Length == 0,
            $"{Name} holds a different sweep, which differs in {string.Join("; ", differences)}. Name a new folder, or repeat that sweep's command to carry on with it.");
    }

    private void Saving(Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to {Name}: {failure.Message.TrimEnd('.')}.\nThe points stored so far are safe. Once that is put right, the same command carries on.", failure);
        }
    }
}
