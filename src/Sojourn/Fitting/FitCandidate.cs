namespace Sojourn;

/// <summary>A fitted law or arrival process, and how well it explains the data. Every figure is that of <see cref="Spec"/> as written.</summary>
public sealed record FitCandidate
{
    internal FitCandidate(string family, string spec, Law law, int parameters, double logLikelihood, int count, double ks)
    {
        (Family, Spec, Law, Parameters, LogLikelihood, Ks) = (family, spec, law, parameters, logLikelihood, ks);
        Bic = Fitting.Sample.Bic(logLikelihood, parameters, count);
    }

    /// <summary>The family's name, as <see cref="FitOptions.Family"/> takes it, or <c>det</c> or <c>discrete</c>.</summary>
    public string Family { get; }

    /// <summary>What <see cref="Arrivals.Parse"/> reads back for gaps, and <see cref="Law.Parse"/> for service times.</summary>
    public string Spec { get; internal init; }

    /// <summary>The law of one value. For a correlated process, that of a typical gap.</summary>
    public Law Law { get; }

    /// <summary>The arrival process; null for service times, and for gaps that are all zero.</summary>
    public Arrivals? Arrivals { get; internal init; }

    /// <summary>The number of free parameters.</summary>
    public int Parameters { get; }

    /// <summary>The mean log-likelihood per value, with densities per second.</summary>
    public double LogLikelihood { get; }

    /// <summary>The Bayesian information criterion; smaller is better.</summary>
    public double Bic { get; }

    /// <summary>The Kolmogorov-Smirnov distance between the data and <see cref="Law"/>.</summary>
    public double Ks { get; }
}
