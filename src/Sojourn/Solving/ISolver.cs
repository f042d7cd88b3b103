namespace Sojourn.Solving;

/// <summary>Answers figures of one question, one at a time, keeping whatever work they share.</summary>
internal interface ISolver
{
    /// <summary>
    /// Null for a figure that this solver does not cover. Throws <see cref="Numerics.AccuracyException"/> for one that it
    /// covers but cannot get right within its limits; the next solver is then tried, and the user is told.
    /// </summary>
    Answer? Solve(Figure figure);
}

/// <summary>
/// Returns a solver if the question's model is of its kind, and null otherwise. It must be quick, leaving the work to
/// <see cref="ISolver.Solve"/>. It is also shown unstable models and questions with a size.
/// </summary>
internal delegate ISolver? SolverFactory(Question question);
