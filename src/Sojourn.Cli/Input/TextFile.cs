using System.Text;

namespace Sojourn.Cli.Input;

/// <summary>Reads a small text file in whichever Unicode encoding an editor saved it.</summary>
internal static class TextFile
{
    public static string Read(string path, int mostCharacters)
    {
        Require.That(!Directory.Exists(path), $"'{path}' is a folder. Name a file in it.");
        Require.That(File.Exists(path), $"There is no file '{path}'.");
        using var stream = new BufferedStream(File.OpenRead(path));
        using var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            Require.That(bytes.Length <= mostCharacters, $"'{path}' is past the limit of {mostCharacters / 1_000_000} MB for this kind of file.");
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
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
