using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Sojourn.Traces.Columns;
using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;
using Sojourn.Traces.Values;

namespace Sojourn.Traces.Formats;

/// <summary>An xlsx workbook: the one visible sheet that holds a table, or the one that was asked for.</summary>
internal static class WorkbookFormat
{
    private const int ExcelRows = 1_048_576, MostSheets = 100, MostCells = 200_000_000;

    public static Table Open(Source source, TraceOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        byte[] file = Guarded(() => Load(source));
        var sheets = Guarded(() => Survey(file));
        var (index, name, _, grid) = options.Sheet is null ? Choose(sheets) : Find(sheets, options.Sheet);
        return new Table($"xlsx sheet {Wording.Quote(name)}", grid.Columns, grid.Body(Rows(file, index), sameCount: false)) { PointsMayGroup = true };
    }

    private static byte[] Load(Source source)
    {
        const string Advice = "Save the sheet as CSV.";
        string tooLarge = $"The workbook unzips to more than the limit of {TraceLimits.UnzippedWorkbook / 1_000_000} MB. {Advice}";
        using var stream = source.Open();
        using var copy = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0; copy.Write(block, 0, count))
        {
            Require.That(copy.Length < TraceLimits.UnzippedWorkbook, tooLarge);
        }

        // An entry is never unzipped beyond the length it declares, so the directory is enough to go by.
        using var zip = new ZipArchive(copy, ZipArchiveMode.Read, leaveOpen: true);
        long unzipped = zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, TraceLimits.UnzippedWorkbook + 1));
        Require.That(zip.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)), "The file is a zip archive but not an xlsx workbook. Unpack the log first, or save it as xlsx or CSV.");
        Require.That(unzipped <= TraceLimits.UnzippedWorkbook, tooLarge);
        GunzipStream.CheckRatio(copy.Length, unzipped, Advice);
        return copy.ToArray();
    }

    private static List<Sheet> Survey(byte[] file)
    {
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file));
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(new(sheets.Count, reader.Name ?? "", reader.VisibleState is null or "visible", new Grid(Row.Sample(Rows(reader), Grid.SampleRows))));
        }
        while (sheets.Count < MostSheets && reader.NextResult());
        return sheets;
    }

    private static Sheet Choose(List<Sheet> sheets)
    {
        var filled = sheets.FindAll(sheet => sheet.Visible && sheet.Grid.DataRows.Count > 0);
        var timed = filled.FindAll(sheet => sheet.Grid.Columns.Any(column => column.Role is > Role.None and <= Role.Gap));
        var found = timed.Count > 0 ? timed : filled;
        Require.That(found.Count < 2, $"Several sheets hold a table: {Wording.List(found.Select(sheet => Wording.Quote(sheet.Name)))}. Choose one with --sheet.");
        return found.FirstOrDefault() ?? sheets[0];
    }

    private static Sheet Find(List<Sheet> sheets, string name) =>
        sheets.Find(sheet => sheet.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(name, out int position) ? sheets.Find(sheet => sheet.Index + 1 == position) : null)
        ?? throw new InputException($"--sheet is {Wording.Quote(name)}, but the sheets are {Wording.List(sheets.Select(sheet => Wording.Quote(sheet.Name)))}.");

    private static IEnumerable<Row> Rows(byte[] file, int sheet)
    {
        using var reader = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file)));
        for (int i = 0; i < sheet; i++)
        {
            Guarded(reader.NextResult);
        }

        foreach (var row in Rows(reader))
        {
            yield return row;
        }
    }

    private static IEnumerable<Row> Rows(IExcelDataReader reader)
    {
        Require.That((long)reader.FieldCount * reader.RowCount <= MostCells,
            $"The sheet {Wording.Quote(reader.Name)} spans more than the limit of {Wording.Count(MostCells, "cell")}. Save the table as CSV.");
        var row = new Row();
        for (int line = 1; Guarded(reader.Read); line++)
        {
            row.Reset(line <= ExcelRows ? line : throw new InputException($"The sheet has more than the limit of {Wording.Count(ExcelRows, "row")}. Save it as CSV."));
            for (int i = 0; i < reader.FieldCount; i++)
            {
                string cell = Text(reader.GetValue(i));
                row.Add(cell.Length <= TraceLimits.LineLength ? cell : throw LineReader.TooLong(line));
            }

            row.IsComment = Cells.StartsComment(row[0]);
            if (row.Width > 0)
            {
                yield return row;
            }
        }
    }

    private static string Text(object? value) => value switch
    {
        // A fourth decimal keeps 1.234 from being taken for text with a thousands point.
        double number => number.ToString("R", CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, not '-'] ? text + "0" : text,

        // Excel holds a time without a date as a moment on its day zero.
        DateTime { Year: < 1900 } clock => clock.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime { Year: 1904, DayOfYear: 1 } clock => clock.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        TimeSpan length => string.Create(CultureInfo.InvariantCulture, $"{Math.Round(length.Ticks / 1e7m, 6):0.0000##}s"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    // The zip, XML and workbook readers each throw exceptions of many types at a damaged file.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is not (InputException or OperationCanceledException))
        {
            throw new InputException("The workbook is damaged. Open it in a spreadsheet and save it again, as xlsx or CSV.", problem);
        }
    }

    private sealed record Sheet(int Index, string Name, bool Visible, Grid Grid);
}
