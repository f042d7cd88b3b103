// Computes the results of the papers that Sojourn builds on. docs/papers.md explains the tables.
//   dotnet run --project examples/Papers [-- PART...]
using Papers;

OrderedDictionary<string, Action> parts = new()
{
    ["figures"] = KooleNuyensRighter.Figures,
    ["counterexamples"] = KooleNuyensRighter.Counterexamples,
    ["conjecture"] = PeakConjecture.Probe,
    ["decay"] = MandjesNuyens.DecayRates,
    ["erlang"] = AsmussenGlynn.ErlangGaps,
    ["hyperexp"] = AsmussenGlynn.HyperExponentialGaps,
    ["formulas"] = AsmussenGlynn.Formulas,
    ["ordering"] = JacobsSchach.Counterexample,
};

if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no part '{unknown}'. Name any of {string.Join(", ", parts.Keys)}, or none for all.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
{
    parts[name]();
}

return 0;
