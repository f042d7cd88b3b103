using System.Buffers;
using System.Text;

namespace Sojourn.Traces.Input;

/// <summary>A source as text, in the encoding that its first bytes show.</summary>
internal sealed class TextSource
{
    private const int HeadLength = 1 << 17;

    private readonly Source source;
    private readonly Encoding encoding;
    private readonly WesternFallback fallback = new();

    static TextSource() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public TextSource(Source source, string? encodingName)
    {
        this.source = source;
        var named = encodingName is null ? null : Named(encodingName);
        var utf8 = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        byte[] first = source.Head(512);
        Encoding[] marked = [utf8, Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];
        encoding = Array.Find(marked, one => first.AsSpan().StartsWith(one.Preamble)) ?? named ?? UnmarkedUtf16(first) ?? utf8;
        using var reader = Open();
        char[] head = ArrayPool<char>.Shared.Rent(HeadLength);
        Head = new string(head, 0, reader.ReadBlock(head, 0, HeadLength));
        ArrayPool<char>.Shared.Return(head);
        int controls = Head.Take(4096).Count(c => c is > '\0' and < '\t' or > '\r' and < '\x1A');
        Require.That(controls <= 2 + Math.Min(Head.Length, 4096) / 50, "The file is not text, gzip or an xlsx workbook. Export it as CSV, or give its encoding with --encoding.");
    }

    /// <summary>The start of the text, by which a format is recognised.</summary>
    public string Head { get; }

    /// <summary>Whether any bytes so far were not UTF-8, so that their letters are a guess.</summary>
    public bool GuessedCodePage => fallback.WasUsed;

    public TextReader Open() => new StreamReader(source.Open(), encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 15);

    public LineReader Lines() => new(Open());

    /// <summary>The first lines that are not blank.</summary>
    public List<string> FirstLines(int count)
    {
        using var lines = Lines();
        List<string> first = [];
        for (long length = 0; first.Count < count && length < TraceLimits.SampleCharacters && lines.Next(); length += lines.Text.Length + 1)
        {
            if (!lines.Text.IsWhiteSpace())
            {
                first.Add(lines.Text.ToString());
            }
        }

        return first;
    }

    private static Encoding Named(string name)
    {
        try
        {
            string digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(digits, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new InputException($"--encoding is {Wording.Quote(name)}, which is not known. Use a name such as utf-8, windows-1251 or shift_jis.", problem);
        }
    }

    // A log is mostly ASCII, so in UTF-16 every second byte is zero.
    private static Encoding? UnmarkedUtf16(byte[] head)
    {
        int Zeros(int parity) => head.Where((value, i) => value == 0 && i % 2 == parity).Count();
        return (Zeros(0) > head.Length / 4, Zeros(1) > head.Length / 4) switch
        {
            (false, true) => Encoding.Unicode,
            (true, false) => Encoding.BigEndianUnicode,
            _ => null,
        };
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252. Digits and separators are the same in every Windows code page.</summary>
    private sealed class WesternFallback : DecoderFallback
    {
        public bool WasUsed { get; private set; }

        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(this);

        private sealed class Letters(WesternFallback owner) : DecoderFallbackBuffer
        {
            private readonly Encoding western = Encoding.GetEncoding(1252);
            private string letters = "";
            private int next;

            public override int Remaining => letters.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (letters, next, owner.WasUsed) = (western.GetString(bytesUnknown), 0, true);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? letters[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;
        }
    }
}
