using Sojourn.Laws;

namespace Sojourn.Fitting;

/// <summary>Decides which families to try on one series, and ranks what comes back.</summary>
internal sealed class CandidateSearch(Sample sample, FitOptions options, bool depends, CancellationToken cancellationToken)
{
    public static readonly string[] PhaseFamilies = ["erlang", "hyperexp", "ph", "mmpp", "map"];

    // Unasked, a family is tried only with this many values for each parameter: with fewer, a mixture just marks the data.
    private const int ValuesPerParameter = 10;

    private readonly Tournament tournament = new(options, cancellationToken);
    private readonly Scorer scorer = new(sample, cancellationToken);
    private readonly Dictionary<int, HyperErlangEm?> hyperErlangs = [];

    private MarkovianSearch Processes => field ??= new MarkovianSearch(sample, tournament);

    public SeriesFit Run(Action<double> report)
    {
        Func<IEnumerable<FitCandidate?>>[] searches = sample.IsConstant ? [Discrete] : [Discrete, Parametric, HyperExponential, PhaseType, Modulated, Markovian];
        List<FitCandidate> found = [];
        foreach (var (index, search) in searches.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            found.AddRange(search().OfType<FitCandidate>());
            report((index + 1.0) / searches.Length);
        }

        Require.That(found.Count > 0, $"No {options.Family ?? "law with phases"} could be fitted to the {sample.Noun}: its parameters would lie outside their range. Try without narrowing the search.");
        FitCandidate[] ranked = [.. found.DistinctBy(candidate => candidate.Spec).OrderBy(candidate => candidate.Bic)];
        return new SeriesFit(sample, ranked);
    }

    private bool Wants(string family) => options.Family is null ? options.Phases is null || PhaseFamilies.Contains(family) : options.Family == family;

    private bool WantsProcess(string family) => options.Family == family || (Wants(family) && depends && options.Phases is null or (>= 2 and <= MarkovianEm.MostPhases));

    private IEnumerable<FitCandidate?> Discrete()
    {
        if (sample.IsConstant || (Wants("discrete") && sample.Tick is not null && sample.Values.Length <= Sample.FewValues))
        {
            var law = Law.Discrete(sample.Values, [.. sample.Counts.Select(count => count / sample.Count)]);
            yield return scorer.Score(law.IsDeterministic ? "det" : "discrete", law, 2 * sample.Values.Length - 1);
        }
    }

    private FitCandidate?[] Parametric() => options.Phases is { } phases
        ? [Wants("erlang") ? Legal.OrNull(() => scorer.Score("erlang", Law.Erlang(phases, sample.Points.Mean), 1)) : null]
        : tournament.Map(
            [.. ParametricFits.All.Where(family => Wants(family.Name))],
            family => ParametricFits.Fit(family, sample, cancellationToken).Where(fit => !IsRedundant(family, fit.Law, fit.Parameters))
                .Select(fit => scorer.Score(family.Name, fit.Law, fit.Parameters)).MinBy(candidate => candidate?.Bic));

    // An Erlang law of one phase is the exponential again, and a law with as many parameters as values says nothing.
    private bool IsRedundant(ParametricFamily family, Law law, int parameters) =>
        options.Family is null && ((family.Name != "exp" && law.IsExponential) || parameters >= sample.Count);

    private IEnumerable<FitCandidate?> HyperExponential()
    {
        if (Wants("hyperexp") && Best([2, 3, 4, 6], n => 2 * n - 1, n => HyperErlangEm.Search(sample.Points, n, exponential: true, tournament), run => run.Parameters) is { } best)
        {
            yield return Legal.OrNull(() => scorer.Score("hyperexp", best.ToLaw(), best.Parameters));
        }
    }

    private IEnumerable<FitCandidate?> PhaseType()
    {
        if (!Wants("ph"))
        {
            yield break;
        }

        int[] sizes = [2, 3, 4, 6, 8];
        if (Best(sizes, n => 2 * n - 1, HyperErlang, run => run.Parameters) is { } mixture && Legal.OrNull(mixture.ToLaw) is { } law)
        {
            // As a mixture it is easier to read, unless the matrix was asked for.
            yield return options.Family is not null ? scorer.Score("ph", law.AsPhaseType!, mixture.Parameters)
                : law is MixtureLaw { Parts: var parts } && parts.Any(part => part.Law is GammaLaw) ? scorer.Score("ph", law, mixture.Parameters)
                : null;
        }

        // A search for one size can afford more starts, as long as they are cheap.
        int effort = options.Phases is { } phases ? Math.Clamp(500 / (phases * phases), 1, 10) : 1;
        if (Best(sizes, n => 2 * n - 1, n => PhaseTypeEm.Search(sample.Points, n, HyperErlangLaw(n), effort, tournament), run => run.Parameters) is { } general)
        {
            yield return Legal.OrNull(() => scorer.Score("ph", general.ToLaw(), general.Parameters));
        }
    }

    private IEnumerable<FitCandidate?> Modulated() => Process("mmpp", [2, 3, 4], n => Processes.Modulated(n));

    private IEnumerable<FitCandidate?> Markovian() => Process("map", [2, 4, 6], n => Processes.General(n, HyperErlangLaw));

    private IEnumerable<FitCandidate?> Process(string family, int[] sizes, Func<int, MarkovianEm?> search)
    {
        if (WantsProcess(family) && Best(sizes, n => n * n, search, run => run.Parameters) is { } best && Legal.OrNull(best.ToArrivals) is { } process)
        {
            // The greatest likelihood need not give the trace's rate, least of all on an excerpt, and a queue is sensitive to it.
            yield return Legal.OrNull(() => scorer.Score(family, process.WithRate(1 / sample.Mean).AsMarkovian!, best.Parameters));
        }
    }

    private HyperErlangEm? HyperErlang(int phases) =>
        hyperErlangs.TryGetValue(phases, out var known) ? known : hyperErlangs[phases] = HyperErlangEm.Search(sample.Points, phases, exponential: false, tournament);

    private PhaseTypeLaw? HyperErlangLaw(int phases) => Legal.OrNull(() => HyperErlang(phases)?.ToLaw().AsPhaseType);

    // The size that was asked for, or ever larger ones until the BIC has twice failed to improve.
    private T? Best<T>(int[] sizes, Func<int, int> dimension, Func<int, T?> search, Func<T, int> parameters)
        where T : class, IEmRun
    {
        var (best, lowest, failures) = (default(T), double.PositiveInfinity, 0);
        foreach (int size in options.Phases is { } asked ? [asked] : sizes.Where((n, i) => dimension(n) * ValuesPerParameter <= sample.Count || (i == 0 && options.Family is not null)))
        {
            if (search(size) is { } run && Sample.Bic(run.LogLikelihood, parameters(run), sample.Count) is var bic && bic < lowest)
            {
                (best, lowest) = (run, bic);
            }
            else if (++failures == 2)
            {
                break;
            }
        }

        return best;
    }
}
