using System.Globalization;

namespace Sojourn.Cli.Output;

/// <summary>The model and the conditions that the results are about, as named values.</summary>
internal static class ModelSummary
{
    /// <summary>The parts of the model, by their flags' names. Defaults other than one server are left out.</summary>
    public static IEnumerable<(string Key, Cell Value)> Parts(QueueModel model, Trace? trace)
    {
        yield return ("arrivals", model.Arrivals.ToString());

        // A trace's own law would print every one of its durations.
        yield return ("service", ReferenceEquals(model.Service, (trace ?? model.Trace)?.Service) ? "trace" : model.Service.ToString());
        if (!model.Batch.IsSingle)
        {
            yield return ("batch", model.Batch.ToString());
        }

        if (model.Patience is { } patience)
        {
            yield return ("patience", patience.ToString());
        }

        yield return ("servers", Cell.Of(model.Servers));
        if (model.Capacity is { } capacity)
        {
            yield return ("capacity", Cell.Of(capacity));
        }

        if (model.Speed != 1)
        {
            yield return ("speed", Cell.Of(model.Speed));
        }

        // At 15 digits, so that a load given as 0.8 comes back as 0.8.
        yield return ("load", Cell.Of(double.Parse(model.Load.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)));
    }

    /// <summary>What narrows the figures to some jobs or some moment.</summary>
    public static IEnumerable<(string Key, Cell Value)> Conditions(AnalysisOptions? options)
    {
        if (options?.Size is { } size)
        {
            yield return ("size", Cell.Of(size, Unit.Seconds));
        }

        if (options?.AtTime is { } time)
        {
            yield return ("at-time", Cell.Of(time, Unit.Seconds));
        }

        if (options?.AtJob is { } job)
        {
            yield return ("at-job", Cell.Of(job));
        }
    }
}
