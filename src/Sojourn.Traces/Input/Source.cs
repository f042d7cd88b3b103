namespace Sojourn.Traces.Input;

/// <summary>
/// The bytes of a log, which any number of readers can each read from the start: what settles a date or a decimal mark may
/// come in the last row. A pipe is copied as it is read, to memory and then to a temporary file.
/// </summary>
internal sealed class Source : IDisposable
{
    private const int LargestInMemory = 16_000_000;

    private readonly CancellationToken cancellation;
    private readonly long origin;
    private readonly bool ownsStore;
    private Stream? pipe;
    private Stream store;

    public Source(Stream stream, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        ownsStore = !stream.CanSeek;
        (pipe, store, origin) = ownsStore ? (stream, new MemoryStream(), 0) : ((Stream?)null, stream, stream.Position);
    }

    /// <summary>The share of the bytes up to where they were last read; 1 for a pipe.</summary>
    public double Progress => ownsStore ? 1 : (store.Position - origin + 1.0) / (store.Length - origin + 1);

    /// <summary>The content from its start, gunzipped if need be.</summary>
    public Stream Open()
    {
        Span<byte> magic = stackalloc byte[2];
        using var peek = new View(this);
        peek.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        return magic is [0x1F, 0x8B] ? new GunzipStream(new View(this)) : new View(this);
    }

    public byte[] Head(int length)
    {
        using var stream = Open();
        byte[] head = new byte[length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)];
    }

    public void Dispose()
    {
        if (ownsStore)
        {
            store.Dispose();
        }
    }

    private int ReadAt(long position, Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        store.Position = origin + position;
        if (pipe is null || position < store.Length)
        {
            return store.Read(buffer);
        }

        int count = pipe.Read(buffer);
        pipe = count == 0 && buffer.Length > 0 ? null : pipe;
        store.Write(buffer[..count]);
        if (store is MemoryStream { Length: > LargestInMemory } memory)
        {
            store = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            memory.WriteTo(store);
        }

        return count;
    }

    private sealed class View(Source source) : ReadOnlyStream
    {
        private long position;

        public override int Read(Span<byte> buffer)
        {
            int count = source.ReadAt(position, buffer);
            position += count;
            return count;
        }
    }
}
