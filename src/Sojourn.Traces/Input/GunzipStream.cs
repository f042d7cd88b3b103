using System.IO.Compression;

namespace Sojourn.Traces.Input;

/// <summary>Gunzips, and refuses data that is damaged, cut short, or expands past the limit.</summary>
internal sealed class GunzipStream : ReadOnlyStream
{
    private readonly Packed packed;
    private readonly GZipStream gzip;
    private long unzipped;

    public GunzipStream(Stream stream)
    {
        packed = new Packed(stream);
        gzip = new GZipStream(packed, CompressionMode.Decompress);
    }

    public static void CheckRatio(long zipped, long unzipped, string advice)
    {
        if (unzipped > Math.Max(TraceLimits.UnzippedAtAnyRatio, zipped * TraceLimits.UnzipRatio))
        {
            throw new InputException($"The file unzips to over {TraceLimits.UnzipRatio} times its size, which is the limit beyond {TraceLimits.UnzippedAtAnyRatio / 1_000_000} MB. {advice}");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = gzip.Read(buffer);
            CheckRatio(packed.Count, unzipped += count, "If it is a real log, gunzip it first.");
            return count;
        }
        catch (InvalidDataException problem)
        {
            throw new InputException("The gzip data is damaged or cut short. Copy the file again, or pipe in what gunzip can save of it.", problem);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            gzip.Dispose();
            packed.Dispose();
        }

        base.Dispose(disposing);
    }

    // GZipStream takes a file that is cut short for a whole one. So one byte is added: after a whole file it stops at that
    // byte, and in a cut one it asks for more.
    private sealed class Packed(Stream stream) : ReadOnlyStream
    {
        private bool padded;

        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = padded ? throw new InvalidDataException() : stream.Read(buffer);
            if (count == 0)
            {
                (buffer[0], count, padded) = (0, 1, true);
            }

            Count += count;
            return count;
        }
    }
}
