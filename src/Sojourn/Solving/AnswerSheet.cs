using Sojourn.Models;
using Sojourn.Numerics;
using Sojourn.Simulation;

namespace Sojourn.Solving;

/// <summary>Takes each figure of a question through the solvers that its method allows, and keeps what is left to simulate.</summary>
internal sealed class AnswerSheet(Question question)
{
    private readonly Dictionary<SolverFactory, ISolver?> solvers = [];
    private readonly Dictionary<Figure, Answer> answers = [];
    private readonly Dictionary<Figure, string> setbacks = [];
    private readonly List<Figure> toSimulate = [];

    public IReadOnlyDictionary<Figure, Answer> Answers => answers;

    public IReadOnlyList<Figure> ToSimulate => toSimulate;

    private SolverFactory[] ExactSolvers => field ??= question.Options.IsTransient ? Solvers.Transient : Solvers.SteadyState;

    public void Add(Figure figure)
    {
        if (Solve(figure) is { } answer)
        {
            answers[figure] = answer;
        }
        else
        {
            toSimulate.Add(figure);
        }
    }

    public void TakeSimulated(IReadOnlyDictionary<Figure, Answer> simulated)
    {
        foreach (var (figure, answer) in simulated)
        {
            answers[figure] = setbacks.TryGetValue(figure, out string? setback) ? answer with { How = $"{answer.How}; simulated since {setback}" } : answer;
        }
    }

    private Answer? Solve(Figure figure)
    {
        var method = question.Options.Method;
        if (Conditions.WhyUndefined(question, figure) is { } undefined)
        {
            return Answer.Unknown(undefined);
        }

        // No method may print a finite number for what theory knows to be infinite.
        bool steady = !question.Options.IsTransient;
        var certain = (method != Method.Simulation || figure.Quantity != Quantity.Utilization ? Try(figure, [ModelFacts.For]) : null)
            ?? (steady ? Try(figure, [Divergence.For, InfiniteMoments.For]) : null);
        if (certain is not null)
        {
            return certain;
        }

        bool diverges = steady && question.Stability.Stable == false;
        var found = method switch
        {
            // No run finds the load at which stability is lost; like the load itself, it is a fact about the model.
            Method.Simulation when !diverges && figure.Quantity != Quantity.CriticalLoad => null,
            Method.Bound when !diverges => Try(figure, Solvers.Bounds),
            _ => Try(figure, ExactSolvers),
        };
        if (found is not null && (method != Method.Exact || found.Method != Method.Bound))
        {
            return found;
        }

        bool simulable = !diverges && Simulator.CanEstimate(figure);
        if (simulable && (method is Method.Auto or Method.Simulation))
        {
            return null;
        }

        string? setback = setbacks.GetValueOrDefault(figure);
        if (method == Method.Auto || diverges || question.CancellationToken.IsCancellationRequested)
        {
            return Answer.Unknown(setback ?? (diverges ? "the queue is unstable, and no formula covers the jobs that still get through" : "no theorem gives it for this model"));
        }

        if (question.Options.SkipsUnanswerable)
        {
            return Answer.Unknown(setback ?? $"the method {method.ToString().ToLowerInvariant()} cannot give it");
        }

        string alternative = method != Method.Exact && Try(figure, ExactSolvers) is { Method: Method.Exact } ? "Use --method exact."
            : simulable ? "Use --method simulation."
            : Try(figure, Solvers.Bounds) is not null ? "Use --method bound." : "No other method can either; --method auto reports it as not known.";
        throw new InputException(
            $"The method {method.ToString().ToLowerInvariant()} cannot give {figure} for this model under {question.Model.Discipline.Name()}{(setback is null ? "" : $": {setback}")}. {alternative}");
    }

    private Answer? Try(Figure figure, SolverFactory[] factories)
    {
        foreach (var factory in factories)
        {
            try
            {
                if (!solvers.TryGetValue(factory, out var solver))
                {
                    solvers[factory] = solver = factory(question);
                }

                if (solver?.Solve(figure) is { } answer)
                {
                    return answer;
                }
            }
            catch (AccuracyException setback)
            {
                setbacks.TryAdd(figure, setback.Message);
            }
            catch (OperationCanceledException) when (question.CancellationToken.IsCancellationRequested)
            {
                question.WarnInterrupted();
                return Answer.Unknown("interrupted");
            }
        }

        return null;
    }
}
