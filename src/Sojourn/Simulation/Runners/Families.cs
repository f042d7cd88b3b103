namespace Sojourn.Simulation.Runners;

/// <summary>The kinds of run that need random numbers of their own under one seed. The plain run is family 0.</summary>
internal static class Families
{
    /// <summary>Added to the family of the path that is forked.</summary>
    public const int Forks = 1;

    public const int Pilot = 2, Replay = 4, Tilted = 5;
}
