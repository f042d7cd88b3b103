// Writes the synthetic request log requests.csv:
//   dotnet run examples/make-requests.cs > examples/requests.csv
#:property PublishAot=false

const int Requests = 4000;
const double RequestsPerSecond = 110;

// Mostly quick look-ups and a few slow reports, so that the discipline matters. Each duration is lognormal.
(string Path, double Share, double MedianMs, double Sigma)[] endpoints =
[
    ("/item", 0.80, 12, 0.6),
    ("/search", 0.18, 60, 0.5),
    ("/report", 0.02, 200, 0.4),
];

var random = new Random(1);
double Exponential() => -Math.Log(1 - random.NextDouble());
double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(2 * Math.PI * random.NextDouble());

Console.Out.NewLine = "\n";
Console.WriteLine("# Synthetic data from make-requests.cs: no real server produced it.");
Console.WriteLine("timestamp,endpoint,duration_ms");
var clock = new DateTime(2025, 3, 3, 9, 0, 0, DateTimeKind.Utc);
for (int request = 0; request < Requests; request++)
{
    clock = clock.AddSeconds(Exponential() / RequestsPerSecond);
    double pick = random.NextDouble();
    var endpoint = endpoints.FirstOrDefault(candidate => (pick -= candidate.Share) < 0, endpoints[^1]);
    double duration = endpoint.MedianMs * Math.Exp(endpoint.Sigma * Normal());
    Console.WriteLine(FormattableString.Invariant($"{clock:yyyy-MM-ddTHH:mm:ss.ffffff}Z,{endpoint.Path},{duration:F3}"));
}
