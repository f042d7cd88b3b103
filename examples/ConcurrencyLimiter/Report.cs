namespace LimiterExample;

/// <summary>Goes from the prediction to the measurement one cause at a time.</summary>
internal static class Report
{
    public static void Print(Analysis predicted, Request[] requests, Visit[] visits, double?[] responseTimes)
    {
        var planned = Trace.FromArrivals(requests.Select(request => request.Due), requests.Select(request => request.Work));
        var logged = Trace.FromArrivals(visits.Select(visit => visit.Arrival), visits.Select(visit => visit.Duration));

        Console.WriteLine();
        Line("", ["rejected, %", "mean, ms", "p99, ms"]);
        Row("predicted", Figures(predicted));
        Row("planned load, replayed", Figures(Replay(planned, predicted.Model)));
        Row("server's log, replayed", Figures(Replay(logged, predicted.Model)));
        Row("measured in the server", Measurement.Of([.. visits.Select(visit => visit.ResponseTime)]));
        Row("measured by the client", Measurement.Of(responseTimes));

        double overrun = visits.Average(visit => visit.Held - visit.Asked) ?? 0;
        Console.WriteLine();
        Console.WriteLine($"In brackets: 95% intervals. The handler ran {1000 * overrun:F1} ms longer than asked, on average.");
    }

    private static Analysis Replay(Trace trace, QueueModel limits) => new QueueModel(trace) { Servers = limits.Servers, Capacity = limits.Capacity }.Analyze(Sizing.Figures);

    private static IEnumerable<(double, double, double)> Figures(Analysis analysis) => analysis.Answers.Values.Select(answer => (answer.Value, answer.Low, answer.High));

    private static void Row(string source, IEnumerable<(double Value, double Low, double High)> figures) => Line(source, figures.Select((figure, column) =>
    {
        string Show(double number) => column == 0 ? $"{100 * number:F2}" : $"{1000 * number:F1}";
        return figure.Low == figure.High ? Show(figure.Value) : $"{Show(figure.Value)} ({Show(figure.Low)} to {Show(figure.High)})";
    }));

    private static void Line(string source, IEnumerable<string> cells) => Console.WriteLine($"{source,-24}{string.Concat(cells.Select(cell => $"{cell,-23} "))}".TrimEnd());
}
