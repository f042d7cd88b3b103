using System.Text;

namespace Sojourn.Cli.Input;

/// <summary>Reads a small text file in whichever Unicode encoding an editor saved it.</summary>
internal static class TextFile
{
    /// <summary>Stands for bytes of a legacy code page. They do no harm in a comment, where the TOML parser would refuse U+FFFD.</summary>
    public const char Undecodable = '\uE000';

    public static string Read(string path, int mostBytes)
    {
        Require.That(!Directory.Exists(path), $"'{path}' is a folder. Name a file in it.");
        Require.That(File.Exists(path), $"There is no file '{path}'.");
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            Require.That(bytes.Length <= mostBytes, $"'{path}' is past the limit of {mostBytes / 1_000_000} MB for this kind of file.");
        }

        // Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII character.
        var unmarked = bytes.GetBuffer().AsSpan(0, (int)bytes.Length) switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        bytes.Position = 0;
        using var reader = new StreamReader(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n').Replace('\uFFFD', Undecodable);
    }
}
