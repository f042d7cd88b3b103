using Sojourn.Traces.Input;
using Sojourn.Traces.Tables;

namespace Sojourn.Traces.Formats;

/// <summary>Recognises a file by its content.</summary>
internal static class FileFormats
{
    /// <summary>Layouts of text, tried in order; each gives null for a file that is not its own. Delimited text takes the rest.</summary>
    private static readonly Func<TextSource, TraceOptions, Table?>[] Layouts =
        [JsonFormat.TryOpen, W3CFormat.TryOpen, AccessLogFormat.TryOpen, SwfFormat.TryOpen, FixedWidthFormat.TryOpen];

    /// <summary>Programs that are known by their columns, in whatever layout.</summary>
    private static readonly Func<Table, TraceOptions, Table?>[] Writers =
        [JMeterFormat.TryApply, K6Format.TryApply, SacctFormat.TryApply, NginxFieldsFormat.TryApply, W3CFormat.TryApply];

    public static Table Open(Source source, TraceOptions options, out TextSource? text)
    {
        var table = Layout(source, options, out text);
        return table.Convention.Time is null ? Writers.Select(apply => apply(table, options)).FirstOrDefault(known => known is not null) ?? table : table;
    }

    private static Table Layout(Source source, TraceOptions options, out TextSource? text)
    {
        text = null;
        switch (source.Head(8))
        {
            case [0x50, 0x4B, 3, 4, ..]:
                return WorkbookFormat.Open(source, options);
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                throw new InputException("The file is an old .xls workbook, or one with a password. Save it as xlsx or CSV.");
            case [0x28, 0xB5, 0x2F, 0xFD, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..]:
                throw new InputException("The file is compressed with zstd, xz or bzip2, and only gzip is read. Unpack it first, or pipe it in.");
        }

        Require.That(options.Sheet is null, "--sheet is for a workbook, but this file is text. Leave it out.");
        var opened = text = new TextSource(source, options.Encoding);
        return Layouts.Select(open => open(opened, options)).FirstOrDefault(table => table is not null) ?? DelimitedFormat.Open(opened, options);
    }
}
