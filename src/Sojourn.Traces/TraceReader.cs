using Sojourn.Traces.Formats;
using Sojourn.Traces.Input;
using Sojourn.Traces.Jobs;
using Sojourn.Traces.Values;

namespace Sojourn.Traces;

/// <summary>Reads logs as they were saved. The format is recognised by content, gzipped or not.</summary>
public static class TraceReader
{
    /// <summary>Reads the jobs in a file.</summary>
    /// <exception cref="InputException">The file is missing, ambiguous, mostly unusable or past a limit.</exception>
    public static TraceLog Read(string path, TraceOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var stream = OpenFile(path);
        return Read(stream, options, cancellationToken);
    }

    /// <summary>Reads the jobs in a stream, which is left open. A long stream that cannot seek is copied to a temporary file meanwhile.</summary>
    /// <exception cref="InputException">The content is ambiguous, mostly unusable or past a limit.</exception>
    public static TraceLog Read(Stream stream, TraceOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        options ??= new TraceOptions();
        Context.ParseUnit(options.TimeUnit, "--time-unit");
        Context.ParseUnit(options.DurationUnit, "--duration-unit");
        _ = options.Zone is null ? null : Zones.Find(options.Zone);
        using var source = new Source(stream, cancellationToken);
        var table = FileFormats.Open(source, options, out var text);
        var context = new Context(table, options);
        var log = context.Sample.Count > 0 ? new JobReader(context).Read(() => source.Progress, cancellationToken) : null;

        // Letters beyond Windows-1252 would silently match nothing.
        Require.That(text is not { GuessedCodePage: true } || !options.Where.Any(condition => condition.Any(c => c > '\u00FF')),
            "The file is not UTF-8, so its letters can't be compared with those of --where. Give its code page, as in --encoding windows-1251.");
        return log ?? throw context.NoJobs();
    }

    /// <summary>
    /// Reads the lengths of time in one column, in seconds; with no column, in the only one that holds durations. Pass it to
    /// <see cref="Law.Parse"/> for <c>empirical(file,column)</c>. An unusable row is an error.
    /// </summary>
    /// <exception cref="InputException">The file is missing, ambiguous, has an unusable row or is past a limit.</exception>
    public static IReadOnlyList<double> ReadSamples(string path, string? column) => ReadSamples(path, column, strict: true, CancellationToken.None).Samples;

    internal static (IReadOnlyList<double> Samples, IReadOnlyList<Warning> Warnings) ReadSamples(string path, string? column, bool strict, CancellationToken cancellationToken)
    {
        using var stream = OpenFile(path);
        using var source = new Source(stream, cancellationToken);
        var options = new TraceOptions { Duration = column, Strict = strict };
        try
        {
            // One column is wanted, as with a list of gaps: 1,5 is then not two of them without the user's word.
            var context = new Context(FileFormats.Open(source, options with { ArrivalsOnly = true }, out _), options);
            return (SampleReader.Read(context), [.. context.Remarks.Warnings.Select(warning => warning with { Message = $"In {Wording.Quote(path)}: {ForLaws(warning.Message)}" })]);
        }
        catch (InputException problem)
        {
            throw new InputException($"In {Wording.Quote(path)}: {ForLaws(problem.Message)}", problem);
        }
    }

    internal static FileStream OpenFile(string path)
    {
        Require.That(!Directory.Exists(path), $"{Wording.Quote(path)} is a folder. Name a file in it.");
        Require.That(File.Exists(path), $"There is no file {Wording.Quote(path)}.");

        // A server may still be writing to its log.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
    }

    // The flags of a trace don't reach into a law, so the advice is put in a law's terms.
    private static string ForLaws(string message) => message
        .Replace("--duration-unit ms", "scale=0.001", StringComparison.Ordinal)
        .Replace("--duration-unit h", "scale=60", StringComparison.Ordinal)
        .Replace("--duration", "column=", StringComparison.Ordinal)
        .Replace(", or make them an error with --strict", "", StringComparison.Ordinal)
        .Replace(", or leave out --strict to skip such rows", "", StringComparison.Ordinal)
        .Replace("--decimal point or --decimal comma", "a header, and decimal points without thousands separators", StringComparison.Ordinal);
}
