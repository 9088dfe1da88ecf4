using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>The uncompressed samples of a WAV or AIFF file. Like .NET's targets, it is little-endian within.</summary>
internal sealed class PcmDecoder : IAudioDecoder
{
    private const float PerFullScale = 1f / (1L << 31);

    private readonly Stream stream;
    private readonly PcmLayout layout;
    private readonly byte[] buffer = new byte[1 << 16];
    private long bytesLeft;

    public PcmDecoder(Stream stream, PcmLayout layout)
    {
        if ((layout.Encoding, layout.SampleBytes) is not ((PcmEncoding.Signed, >= 1 and <= 8) or (PcmEncoding.Float, 4 or 8) or (PcmEncoding.Low24, _) or (not PcmEncoding.Float, 1)))
        {
            throw new InvalidDataException($"the header claims samples of {8 * layout.SampleBytes} bits, which its encoding cannot have");
        }

        (this.stream, this.layout) = (stream, layout);
        bytesLeft = layout.Seek(stream, out string? damage);
        Damage = damage;
    }

    public int SampleRate => (int)Math.Round(layout.SampleRate);

    public int Channels => layout.Channels;

    public string? Damage { get; }

    public int Read(Span<float> interleaved)
    {
        int width = layout.SampleBytes, frameBytes = width * Channels;
        Span<byte> bytes = buffer.AsSpan(0, frameBytes * (int)Math.Min(interleaved.Length / Channels, Math.Min(bytesLeft, buffer.Length) / frameBytes));
        int frames = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / frameBytes;
        bytesLeft -= bytes.Length;
        for (int at = 0; layout.IsBigEndian && at < bytes.Length; at += width)
        {
            bytes.Slice(at, width).Reverse();
        }

        Convert(bytes, interleaved[..(frames * Channels)]);
        return frames;
    }

    private static void ConvertShorts(ReadOnlySpan<short> shorts, Span<float> samples)
    {
        int at = 0;
        for (; at + 8 <= samples.Length; at += 8)
        {
            (Vector128<int> low, Vector128<int> high) = Vector128.Widen(Vector128.Create(shorts[at..]));
            (Vector128.ConvertToSingle(low) * (1f / 32768)).CopyTo(samples[at..]);
            (Vector128.ConvertToSingle(high) * (1f / 32768)).CopyTo(samples[(at + 4)..]);
        }

        for (; at < samples.Length; at++)
        {
            samples[at] = shorts[at] / 32768f;
        }
    }

    // ITU-T G.711, to 16 bits.
    private static int ExpandMuLaw(int code)
    {
        int size = ((((~code & 15) << 3) + 132) << ((~code >> 4) & 7)) - 132;
        return code < 128 ? -size : size;
    }

    private static int ExpandALaw(int code)
    {
        int segment = ((code ^ 0x55) >> 4) & 7, step = (((code ^ 0x55) & 15) << 4) + 8;
        int size = segment == 0 ? step : (step + 256) << (segment - 1);
        return code < 128 ? -size : size;
    }

    private void Convert(ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        int width = layout.SampleBytes;
        switch (layout.Encoding, width)
        {
            case (PcmEncoding.Signed, 2):
                ConvertShorts(MemoryMarshal.Cast<byte, short>(bytes), samples);
                break;
            case (PcmEncoding.Signed, >= 3):
                // Bytes below the top four are finer than a float.
                for (int at = 0, end = width; at < samples.Length; at++, end += width)
                {
                    samples[at] = ((bytes[end - 1] << 24) | (bytes[end - 2] << 16) | (bytes[end - 3] << 8) | (width > 3 ? bytes[end - 4] : 0)) * PerFullScale;
                }

                break;
            case (PcmEncoding.Float, 4):
                MemoryMarshal.Cast<byte, float>(bytes)[..samples.Length].CopyTo(samples);
                break;
            default:
                for (int at = 0; at < samples.Length; at++)
                {
                    samples[at] = ConvertRare(bytes.Slice(at * width, width));
                }

                break;
        }
    }

    private float ConvertRare(ReadOnlySpan<byte> sample) => layout.Encoding switch
    {
        PcmEncoding.Float => (float)BitConverter.ToDouble(sample),
        PcmEncoding.Low24 => (BitConverter.ToInt32(sample) << 8) * PerFullScale,
        PcmEncoding.MuLaw => ExpandMuLaw(sample[0]) / 32768f,
        PcmEncoding.ALaw => ExpandALaw(sample[0]) / 32768f,
        PcmEncoding.Unsigned => (sample[0] - 128) / 128f,
        _ => (sbyte)sample[0] / 128f,
    };
}
