using Sojourn.Tests.Laws;

namespace Sojourn.Tests.Exact.Buffers;

internal static class BufferModels
{
    public static QueueModel Queue(double rate, string service, string discipline = "fcfs", string batch = "1", int? capacity = null) =>
        new(Arrivals.Poisson(rate), LawCatalog.Parse(service)) { Discipline = Disciplines.Parse(discipline), Batch = Batch.Parse(batch), Capacity = capacity };

    public static double Exactly(this QueueModel model, Figure figure) => model.Analyze(figure, new AnalysisOptions { Method = Method.Exact }).Value;
}
