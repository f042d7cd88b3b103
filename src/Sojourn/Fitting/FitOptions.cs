using Sojourn.Fitting;
using Sojourn.Parsing;

namespace Sojourn;

/// <summary>Narrows the search of a fit. The same options give the same fit on any number of threads.</summary>
public sealed record FitOptions
{
    internal const int MostPhases = 20;

    /// <summary>The one family to try, by its name in a spec, such as <c>lognormal</c>, <c>ph</c> or <c>mmpp</c>; null for all.</summary>
    public string? Family { get; init => field = value is null ? null : Known(value); }

    /// <summary>The number of phases, from 1 to 20. With it, only families that have phases are tried. Null lets the BIC choose.</summary>
    public int? Phases { get; init => field = value is { } phases ? (int)Require.Whole(phases, 1, MostPhases, "phases") : null; }

    /// <summary>Fixes the starting points of the search.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most threads to use; by default all cores.</summary>
    public int Threads { get; init => field = (int)Require.Whole(value, 1, Limits.Threads, "threads"); } = Math.Min(Environment.ProcessorCount, Limits.Threads);

    /// <summary>Is told the estimated share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether the family is one of arrival processes, which says nothing about the service.</summary>
    internal bool AsksForProcess => Family is "mmpp" or "map";

    internal void Validate()
    {
        Require.That(Phases is null || Family is null || CandidateSearch.PhaseFamilies.Contains(Family), $"{Family} has no phases. Leave out --phases, or take one of {string.Join(", ", CandidateSearch.PhaseFamilies)}.");
        Require.That(!AsksForProcess || Phases is null or (>= 2 and <= MarkovianEm.MostPhases), $"{Family} is fitted with 2 to {MarkovianEm.MostPhases} phases, not {Phases}.");
    }

    private static string Known(string family)
    {
        string name = family.Trim().ToLowerInvariant();
        string[] names = [.. ParametricFits.All.Select(each => each.Name).Union(CandidateSearch.PhaseFamilies)];
        return name == "poisson" ? "exp" : names.Contains(name) ? name : throw new InputException($"{Suggestion.Quote(family)} is not a family that can be fitted. {Suggestion.For(name, names)}");
    }
}
