namespace Sojourn.Traces.Values;

/// <summary>Turns a zone's wall-clock times into instants. Both are seconds since 1970.</summary>
internal sealed class LocalClock(TimeZoneInfo zone)
{
    private const long Day = 86400;

    private long minute = long.MinValue;
    private (int? Earlier, int? Later) offsets;

    /// <summary>The instants at which the clock showed this: two in the hour that repeats, none in the hour that is left out.</summary>
    public (long Earlier, long Later)? Instants(long local)
    {
        if (local / 60 != minute)
        {
            minute = local / 60;
            int? Valid(int offset) => OffsetAt(local - offset) == offset ? offset : null;
            var (before, after) = (Valid(OffsetAt(local - Day)), Valid(OffsetAt(local + Day)));
            offsets = (before ?? after, after ?? before);
        }

        return offsets is ({ } earlier, { } later) ? (local - earlier, local - later) : null;
    }

    private int OffsetAt(long instant) => (int)zone.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(instant)).TotalSeconds;
}
