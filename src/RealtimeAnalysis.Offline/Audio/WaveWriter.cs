using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Offline.Audio;

internal enum WaveEncoding
{
    Pcm16 = 2,
    Pcm24 = 3,
    Float32 = 4,
}

/// <summary>Writes a WAV file, which becomes RF64 past 4 GB. Only the constructor allocates. The caller owns the stream.</summary>
internal sealed class WaveWriter : IDisposable
{
    private readonly Stream stream;
    private readonly int sampleRate;
    private readonly int channels;
    private readonly WaveEncoding encoding;
    private readonly byte[] buffer = new byte[3 << 12];
    private readonly byte[] header;
    private long dataBytes;

    public WaveWriter(Stream stream, int sampleRate, int channels, WaveEncoding encoding = WaveEncoding.Pcm24)
    {
        (this.stream, this.sampleRate, this.channels, this.encoding) = (stream, sampleRate, channels, encoding);
        header = new byte[encoding == WaveEncoding.Float32 ? 82 : 80];
        WriteHeader();
    }

    public long Frames => dataBytes / (channels * SampleBytes);

    private int SampleBytes => (int)encoding;

    /// <summary>Appends whole frames. PCM is clipped at full scale.</summary>
    public void Write(ReadOnlySpan<float> interleaved)
    {
        dataBytes += (long)interleaved.Length * SampleBytes;
        if (encoding == WaveEncoding.Float32)
        {
            stream.Write(MemoryMarshal.AsBytes(interleaved));
            return;
        }

        int filled = 0, fullScale = 1 << ((8 * SampleBytes) - 1);
        foreach (float sample in interleaved)
        {
            int value = Math.Clamp((int)MathF.Round(sample * fullScale), -fullScale, fullScale - 1);
            for (int part = 0; part < SampleBytes; part++)
            {
                buffer[filled++] = (byte)(value >> (8 * part));
            }

            if (filled == buffer.Length)
            {
                stream.Write(buffer);
                filled = 0;
            }
        }

        stream.Write(buffer, 0, filled);
    }

    /// <summary>Makes the file playable as it stands, so that a crash loses only what comes later.</summary>
    public void Flush()
    {
        if (stream.CanSeek)
        {
            stream.Position = 0;
            WriteHeader();
            stream.Position = header.Length + dataBytes;
        }

        stream.Flush();
    }

    public void Dispose()
    {
        stream.Write(dataBytes % 2 == 0 ? [] : [0]);
        Flush();
    }

    // The JUNK chunk keeps the place of RF64's sizes.
    private void WriteHeader()
    {
        long riffBytes = header.Length - 8 + dataBytes + (dataBytes % 2);
        bool isLong = riffBytes >= uint.MaxValue, isUnknown = isLong || !stream.CanSeek;
        Span<byte> rest = header;
        Put(ref rest, isLong ? "RF64"u8 : "RIFF"u8, isUnknown ? uint.MaxValue : riffBytes);
        Put(ref rest, isLong ? "WAVEds64"u8 : "WAVEJUNK"u8, 28);
        Put(ref rest, [], isLong ? riffBytes : 0, 8);
        Put(ref rest, [], isLong ? dataBytes : 0, 8);
        Put(ref rest, [], isLong ? Frames : 0, 8);
        Put(ref rest, "\0\0\0\0fmt "u8, header.Length - 64);
        Put(ref rest, [], (encoding == WaveEncoding.Float32 ? 3 : 1) | (channels << 16));
        Put(ref rest, [], sampleRate);
        Put(ref rest, [], (long)sampleRate * channels * SampleBytes);
        Put(ref rest, [], (channels * SampleBytes) | ((8 * SampleBytes) << 16));
        Put(ref rest, encoding == WaveEncoding.Float32 ? "\0\0data"u8 : "data"u8, isUnknown ? uint.MaxValue : dataBytes);
        stream.Write(header);
    }

    private static void Put(ref Span<byte> rest, ReadOnlySpan<byte> id, long value, int bytes = 4)
    {
        Span<byte> number = stackalloc byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(number, value);
        id.CopyTo(rest);
        number[..bytes].CopyTo(rest[id.Length..]);
        rest = rest[(id.Length + bytes)..];
    }
}
