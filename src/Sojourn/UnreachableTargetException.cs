namespace Sojourn;

/// <summary>The request is well formed, but no choice meets its target. The message says why.</summary>
public sealed class UnreachableTargetException : Exception
{
    /// <summary>Creates the exception with a message meant for the user.</summary>
    public UnreachableTargetException(string message)
        : base(message)
    {
    }
}
