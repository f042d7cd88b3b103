namespace Sojourn.Cli.Sweeps.Storage;

/// <summary>Writes a file so that, whatever happens meanwhile, its name holds either all of it or what it held before.</summary>
internal static class AtomicFile
{
    /// <summary>Ends the name of a file that is being written, or was when its process died.</summary>
    public const string DraftSuffix = ".tmp";

    public static void Write(string path, ReadOnlySpan<byte> content, bool overwrite = true)
    {
        // Random, since process ids repeat among the machines that share a folder.
        string draft = $"{path}.{Guid.NewGuid():N}{DraftSuffix}";
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
