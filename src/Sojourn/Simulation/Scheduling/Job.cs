namespace Sojourn.Simulation.Scheduling;

/// <summary>A job that is present. Later jobs have larger ids.</summary>
internal struct Job
{
    /// <summary>What the structure that holds the job sorts by: its work left while it waits, its finishing time while it runs.</summary>
    public double Key;
    public double Arrival;
    public double Size;
    public long Id;

    /// <summary>Gives the job a new size, keeping the work it has had.</summary>
    public void Resize(double size)
    {
        Key += size - Size;
        Size = size;
    }
}

/// <summary>A job that has left: served, or having given up after <paramref name="Wait"/>.</summary>
internal readonly record struct Departure(double Time, double Wait, double Size, long Id)
{
    public const double GaveUp = -1;

    public bool WasServed => Size >= 0;
}

/// <summary>Draws a job's size afresh, given that it exceeds the work that the job has had.</summary>
internal delegate double SizeRedraw(double attained);
