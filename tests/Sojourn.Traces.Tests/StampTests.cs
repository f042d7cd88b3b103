using System.Globalization;
using CsCheck;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class StampTests
{
    private static readonly TraceOptions Berlin = new() { Zone = "Europe/Berlin" };

    [Theory]
    [InlineData("2024-03-13T20:05:09Z")]
    [InlineData("2024-03-13 20:05:09.000")]
    [InlineData("2024-03-14T01:35:09+05:30")]
    [InlineData("2024-03-13 15:05:09 -0500")]
    [InlineData("2024-03-13 21:05:09+01")]
    [InlineData("2024-03-13 21:05:09 +0100 CET")]
    [InlineData("2024-03-13T21:05:09+01:00[Europe/Paris]")]
    [InlineData("2024-03-13 13:05:09 PDT")]
    [InlineData("2024/03/13 20:05:09")]
    [InlineData("3/13/2024 8:05:09 PM")]
    [InlineData("3/13/24, 8:05:09\u202FPM")]
    [InlineData("13/03/2024 20:05:09")]
    [InlineData("13.03.2024 20:05:09,0")]
    [InlineData("13-Mar-24 20:05:09")]
    [InlineData("13/Mar/2024:20:05:09 +0000")]
    [InlineData("Wed, 13 Mar 2024 20:05:09 GMT")]
    [InlineData("Wed Mar 13 20:05:09 UTC 2024")]
    [InlineData("Wed Mar 13 20:05:09 2024")]
    [InlineData("March 13, 2024 @ 20:05:09.000")]
    [InlineData("20240313T200509Z")]
    [InlineData("20240313200509")]
    [InlineData("20240313200509000")]
    [InlineData("1710360309")]
    [InlineData("1710360309000")]
    [InlineData("1710360309000000")]
    [InlineData("1710360309000000000")]
    [InlineData("1.710360309E+12")]
    public void EachSpellingIsTheSameInstant(string stamp) => Assert.Equal("2024-03-13T20:05:09Z", Read(Column(stamp)).Reading.First);

    [Theory]
    [InlineData("1700000000.000000001", "1700000000.000000008", 7e-9)]
    [InlineData("1700000000000000001", "1700000000000000008", 7e-9)]
    [InlineData("2024-03-13T08:00:00.000000000001", "2024-03-13T08:00:00.000000000008", 7e-12)]
    [InlineData("0.1", "0.3", 0.2)]
    [InlineData("1/13/2024 11:59:59 PM", "1/14/2024 12:00:01 AM", 2)]
    [InlineData("01.02.2024 00:00", "02.02.2024 00:00", 86400)]
    [InlineData("13/03/24 00:00", "14/03/24 00:00", 86400)]
    [InlineData("24/03/13 00:00", "24/03/14 00:00", 86400)]
    [InlineData("01/02/2024 10:00", "01/02/2024 10:01", 60)]
    [InlineData("20240229", "20240301", 86400)]
    public void GapsAreExact(string first, string second, double gap) => Assert.Equal(gap, Read(Column(first, second)).Trace.Gaps.Span[1]);

    // A seed fixes only the first sample, so all the numbers are drawn as one.
    [Fact]
    public void EveryGapAndDurationIsTheNearestDouble() => Gen.Select(Gen.Long[1, long.MaxValue / 4], Gen.Int[0, 18], Gen.Int[0, 18]).Array[200].Sample(
        numbers => Assert.All(numbers, number =>
        {
            var (digits, cut, decimals) = number;
            decimal value = new decimal(digits / (long)Math.Pow(10, cut) + 1) * new decimal(1, 0, 0, false, (byte)Math.Max(decimals, 1));
            var log = Read($"arrival_s,duration_s\n17.5,1\n{17.5m + value},{value}");
            double nearest = double.Parse($"{value}", CultureInfo.InvariantCulture);
            Has(log, [0, nearest], [1, nearest]);
        }),
        seed: "0000000000a1",
        iter: 1,
        threads: 1);

    [Fact]
    public void DayOrMonthIsSettledByAnyRowOrByTheUserOrRefused()
    {
        string[] early = ["01/02/2024 00:00", .. Enumerable.Repeat("02/02/2024 00:00", 2000)];
        Assert.Contains("--date-order", Refusal(Column(early)));
        Assert.Equal(86400, Read(Column([.. early, "13/02/2024 00:00"])).Trace.Gaps.Span[1]);
        Assert.Equal(31 * 86400, Read(Column([.. early, "02/13/2024 00:00"])).Trace.Gaps.Span[1]);
        Assert.Equal(31 * 86400, Read(Column(early), new() { DateOrder = DateOrder.MonthFirst }).Trace.Gaps.Span[1]);
        Assert.Contains("other way round", Refusal(Column("13/02/2024 00:00", "02/14/2024 00:00")));
    }

    [Fact]
    public void AZoneCarriesStampsOverItsClockChanges()
    {
        Assert.Equal([0, 2], Read(Column("2024-03-31 01:59:59", "2024-03-31 03:00:01"), Berlin).Trace.Gaps.ToArray());
        string autumn = Column("2023-10-29 01:59:00", "2023-10-29 02:30:00", "2023-10-29 02:59:00", "2023-10-29 02:01:00", "2023-10-29 02:45:00", "2023-10-29 03:00:00");
        Assert.Equal([0, 1860, 1740, 120, 2640, 900], Read(autumn, Berlin).Trace.Gaps.ToArray());
        Assert.Equal(["clock-change"], Codes(Read(autumn, Berlin)));
        Assert.Contains("--zone", Assert.Single(Read(autumn).Warnings).Message);
        Assert.Equal(1, Read(Column("2024-03-31 01:59:59", "2024-03-31 02:30:00", "2024-03-31 03:00:01"), Berlin).Skipped);
        Assert.Contains("not in the order", Refusal(Column("2023-10-29 04:00:00", "2023-10-29 02:30:00", "2023-10-29 01:00:00"), Berlin));
        Has(Read("start,end\n2023-10-29 02:50:00,2023-10-29 02:10:00", Berlin), [0], [1200]);
    }

    [Theory]
    [InlineData("+05:30", "2024-03-13T02:30:00Z")]
    [InlineData("UTC-8", "2024-03-13T16:00:00Z")]
    [InlineData("America/New_York", "2024-03-13T12:00:00Z")]
    [InlineData("utc", "2024-03-13T08:00:00Z")]
    public void AZoneIsANameOrAnOffset(string zone, string first) => Assert.Equal(first, Read(Column("2024-03-13 08:00"), new() { Zone = zone }).Reading.First);

    [Fact]
    public void StampsThatDoNotBelongTogetherAreNotMixed()
    {
        Assert.Contains("--zone", Refusal(Column("2024-03-13T08:00:00+01:00", "2024-03-13T08:00:01")));
        Assert.Contains("--zone", Refusal(Column("2024-03-13 08:00:00 IST")));
        Assert.Contains("Mars", Refusal(Clean, new() { Zone = "Mars/Olympus" }));
        Has(Read(Column("1700000000", "0", "1700000001000", "1700000002", "1700000003")), [0, 2, 1], [1, 1, 1], skipped: 2);
        Has(Read(Column("2024-02-28 00:00", "2024-02-30 00:00", "2024-02-29 00:00")), [0, 86400], [1, 1], skipped: 1);
    }

    [Fact]
    public void AStrayStampIsAWarning() => Assert.Equal(["long-gap"], Codes(Read(Column("2024-03-13T08:00:00Z", "1970-01-01T00:00:00Z", "2024-03-13T08:00:01Z"))));

    [Fact]
    public void StampsOfOneMinuteAreReadAsTheyAreAlone()
    {
        string[] stamps =
        [
            "2024-03-13T08:00:01Z", "2024-03-13T08:00:02.5Z", "2024-03-13T08:00:03.123456789012Z", "2024-03-13T08:00:60Z", "2024-03-13T08:00:04-01:00",
            "2024-03-13T08:00:05-01:30", "2024-03-13 11:00:06 AM Z", "2024-03-13 11:00:07 PM Z", "2024-03-14 08:00:08:250Z", "2024-03-14 08:00:08:500Z",
        ];
        Assert.Equal([0, 1.5, 0.623456789012, 56.876543210988, 3544, 1801, 5401, 43201, 32401.25, 0.25], Read(Column(stamps)).Trace.Gaps.ToArray());
    }

    private static string Column(params string[] stamps) => "timestamp;duration_s\n" + string.Concat(stamps.Select(stamp => stamp + ";1\n"));
}
