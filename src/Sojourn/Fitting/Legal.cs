namespace Sojourn.Fitting;

/// <summary>A search can end at parameters that no law accepts. That rules out the candidate, and is no fault of the input.</summary>
internal static class Legal
{
    public static T? OrNull<T>(Func<T?> build)
        where T : class
    {
        try
        {
            return build();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
