namespace Sojourn.Numerics;

/// <summary>A numerical method cannot reach its accuracy, or would pass its limit on work. The message says which, as a clause.</summary>
internal sealed class AccuracyException(string reason) : ArithmeticException(reason);
