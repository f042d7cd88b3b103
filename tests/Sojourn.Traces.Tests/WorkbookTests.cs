using System.IO.Compression;
using static Sojourn.Traces.Tests.Logs;

namespace Sojourn.Traces.Tests;

public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    // A cell is text, a number, or a number of days with the style of a date, a time of day or an elapsed time.
    private static readonly object[][] Jobs =
    [
        ["Requests"], [], ["Timestamp", "Duration (ms)"],
        [Date(0), 1500], [Date(1), 250], [Date(1.25), "2000"], [Date(5), 500],
    ];

    public static byte[] Sample() => Workbook(Jobs);

    [Fact]
    public void DatesAndNumbersAreRead()
    {
        Assert.Equal("2024-03-13T08:00:00Z", IsClean(Read(Sample())).Reading.First);
        IsClean(Read(Gzip(Sample())));
        Has(Read(Workbook([["arrival", "duration_s"], [1, 1.125], [2, 3]])), [0, 1], [1.125, 3]);
    }

    [Fact]
    public void TimesOfDayAndElapsedTimesAreRead() => Has(
        Read(Workbook([["Date", "Time", "Duration"], [(45364.0, 1), (0.5, 2), (1.5, 3)], [(45365.0, 1), (0.0, 2), (1.25 / 86400, 3)], [(45365.0, 1), (0.25, 2), (90.0 / 86400, 2)]])),
        [0, 43200, 21600],
        [129600, 1.25, 90]);

    [Fact]
    public void TheOneSheetWithATableIsFoundAndTwoAreRefused()
    {
        IsClean(Read(Workbook([["Exported by"], ["rows", 4]], Jobs)));
        byte[] two = Workbook([["arrival", "duration_s"], [1, 2]], Jobs);
        Assert.Contains("--sheet", Refusal(two));
        IsClean(Read(two, new() { Sheet = "s2" }));
        IsClean(Read(two, new() { Sheet = "2" }));
    }

    [Fact]
    public void ADamagedOrInflatedWorkbookIsRefused()
    {
        Assert.Contains("damaged", Refusal(Sample()[..400]));
        Assert.Contains("250 times", Refusal(Workbook([[new string('a', 33_000_000)]])));
    }

    private static (double, int) Date(double seconds) => (45364 + (8 * 3600 + seconds) / 86400, 1);

    private static byte[] Workbook(params object[][][] sheets)
    {
        static string Cell(object value) => value switch
        {
            string text => $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>",
            (double days, int style) => $"<c s=\"{style}\"><v>{days}</v></c>",
            _ => $"<c><v>{value}</v></c>",
        };
        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Office}\"><sheets>{Each(n => $"<sheet name=\"S{n}\" sheetId=\"{n}\" r:id=\"r{n}\"/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                + Each(n => $"<Relationship Id=\"r{n}\" Type=\"{Office}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>")
                + $"<Relationship Id=\"st\" Type=\"{Office}/styles\" Target=\"styles.xml\"/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/><xf numFmtId=\"21\"/><xf numFmtId=\"46\"/></cellXfs></styleSheet>");
            foreach (var (index, rows) in sheets.Index())
            {
                string data = string.Concat(rows.Select((row, line) => $"<row r=\"{line + 1}\">{string.Concat(row.Select(Cell))}</row>"));
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns=\"{Main}\"><sheetData>{data}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }
}
