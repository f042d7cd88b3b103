namespace Sojourn;

/// <summary>A model, figure, file or option is wrong, or past a stated limit. The message names the cause and the fix.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception with a message meant for the user.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
