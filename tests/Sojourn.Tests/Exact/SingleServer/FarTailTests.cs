namespace Sojourn.Tests.Exact.SingleServer;

public class FarTailTests
{
    private const string Lomax = "lomax(shape=3.5,mean=1)", Pareto = "pareto(shape=4.5,mean=1)";

    // By Gaver and Stehfest's inversion with 72 terms, in 190 digits.
    [Theory]
    [InlineData(Lomax, 0.5, "fcfs", "wait.tail(1e6)", 9.882138277483e-15)]
    [InlineData(Lomax, 0.5, "fcfs", "virtual-wait.tail(1e4)", 9.884193562092e-10)]
    [InlineData(Lomax, 0.5, "fcfs", "sojourn.tail(1e4)", 9.889136077465e-10)]
    [InlineData(Lomax, 0.5, "fcfs", "wait.p99.99999990115806438", 1e4)]
    [InlineData(Pareto, 0.3, "fcfs", "sojourn.tail(100)", 4.489997961522e-9)]
    [InlineData(Pareto, 0.3, "lcfs", "wait.tail(100)", 1.019986757019e-8)]
    [InlineData(Pareto, 0.3, "lcfs-resume", "sojourn.tail(100)", 2.553291736653e-9)]
    public void HeavyTailsKeepTheirDigits(string service, double load, string discipline, string figure, double expected) =>
        Mg1.Brackets(expected, new Mg1(service, load, discipline)[figure], figure.Contains(".p") ? 1e-7 : 1e-9);

    [Theory, InlineData("fcfs", "jobs", 0), InlineData("random", "seen", 0), InlineData("lcfs", "waiting", 1)]
    public void AHeavyCountIsThatOfTheArrivalsDuringOneLongJob(string discipline, string quantity, int served)
    {
        // P(N > n) approaches λE(S − n/λ)⁺/(1 − ρ). For Lomax service the next term is a share of about 12/n.
        const int count = 5000;
        var queue = new Mg1(Lomax, 0.5, discipline);
        var tail = queue.Tail(quantity, count - served);
        Close.Relative(Math.Pow(1 + count / 0.5 / 2.5, -2.5), tail.Value, 20.0 / count);
        Mg1.Brackets(new Mg1(Lomax, 0.5).Tail("jobs", count).Value, tail);
    }
}
