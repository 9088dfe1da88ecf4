using System.Buffers.Binary;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Four-bit ADPCM, as dictaphones and old samplers write it: IMA's and Microsoft's in WAV, and Apple's IMA in AIFF-C.</summary>
internal sealed class AdpcmDecoder : IAudioDecoder
{
    private const int AppleBlockBytes = 34;

    private readonly Stream stream;
    private readonly PcmLayout layout;
    private readonly byte[] block;
    private readonly float[] decoded;
    private readonly int headerBytes;
    private long bytesLeft;
    private int frames, given;

    public AdpcmDecoder(Stream stream, PcmLayout layout)
    {
        (this.stream, this.layout) = (stream, layout);
        headerBytes = Channels * (layout.Encoding switch { PcmEncoding.MicrosoftAdpcm => 7, PcmEncoding.ImaAdpcm => 4, _ => AppleBlockBytes - 1 });
        block = layout.SampleBytes > headerBytes ? new byte[layout.SampleBytes] : throw new InvalidDataException($"the header claims ADPCM blocks of {layout.SampleBytes} bytes");
        decoded = new float[2 * (block.Length + Channels)];
        bytesLeft = layout.Seek(stream, out string? damage);
        Damage = damage;
    }

    public int SampleRate => (int)Math.Round(layout.SampleRate);

    public int Channels => layout.Channels;

    public string? Damage { get; }

    private static ReadOnlySpan<short> ImaSteps =>
    [
        7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118, 130, 143,
        157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552,
        1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
        12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
    ];

    public int Read(Span<float> interleaved)
    {
        while (given == frames && bytesLeft > headerBytes)
        {
            Span<byte> bytes = block.AsSpan(0, (int)Math.Min(block.Length, bytesLeft));
            stream.ReadExactly(bytes);
            (bytesLeft, given) = (bytesLeft - bytes.Length, 0);
            for (int channel = 0; channel < Channels; channel++)
            {
                frames = layout.Encoding == PcmEncoding.MicrosoftAdpcm ? Microsoft(bytes, channel)
                    : layout.Encoding == PcmEncoding.ImaAdpcm ? Ima(bytes, channel)
                    : Apple(block, channel);
            }
        }

        int count = Math.Min(frames - given, interleaved.Length / Channels);
        decoded.AsSpan(given * Channels, count * Channels).CopyTo(interleaved);
        given += count;
        return count;
    }

    private static void ImaStep(int code, ref int sample, ref int index)
    {
        index = Math.Clamp(index, 0, ImaSteps.Length - 1);
        int step = ImaSteps[index], change = (step >> 3) + ((code & 4) != 0 ? step : 0) + ((code & 2) != 0 ? step >> 1 : 0) + ((code & 1) != 0 ? step >> 2 : 0);
        sample = Math.Clamp(code < 8 ? sample + change : sample - change, short.MinValue, short.MaxValue);
        index += (code & 4) == 0 ? -1 : 2 * ((code & 3) + 1);
    }

    private void Put(int frame, int channel, int sample) => decoded[(frame * Channels) + channel] = sample / 32768f;

    /// <summary>The channels take turns of four bytes, the first turn being their headers.</summary>
    private int Ima(ReadOnlySpan<byte> bytes, int channel)
    {
        int sample = BinaryPrimitives.ReadInt16LittleEndian(bytes[(4 * channel)..]), index = bytes[(4 * channel) + 2];
        int codes = 8 * ((bytes.Length / (4 * Channels)) - 1);
        Put(0, channel, sample);
        for (int at = 0; at < codes; at++)
        {
            ImaStep((bytes[(4 * (((1 + (at / 8)) * Channels) + channel)) + (at % 8 / 2)] >> (4 * (at % 2))) & 15, ref sample, ref index);
            Put(at + 1, channel, sample);
        }

        return codes + 1;
    }

    private int Apple(ReadOnlySpan<byte> bytes, int channel)
    {
        const int Codes = 64;
        bytes = bytes[(channel * AppleBlockBytes)..];
        int sample = BinaryPrimitives.ReadInt16BigEndian(bytes) & ~127, index = bytes[1] & 127;
        for (int at = 0; at < Codes; at++)
        {
            ImaStep((bytes[2 + (at / 2)] >> (4 * (at % 2))) & 15, ref sample, ref index);
            Put(at, channel, sample);
        }

        return Codes;
    }

    /// <summary>Predicts each sample from the two before, by one of the seven standard pairs of weights.</summary>
    private int Microsoft(ReadOnlySpan<byte> bytes, int channel)
    {
        ReadOnlySpan<int> lastWeights = [256, 512, 0, 192, 240, 460, 392], earlierWeights = [0, -256, 0, 64, 0, -208, -232];
        ReadOnlySpan<int> growth = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
        int pair = Math.Min((int)bytes[channel], 6), step = BinaryPrimitives.ReadInt16LittleEndian(bytes[(Channels + (2 * channel))..]);
        int last = BinaryPrimitives.ReadInt16LittleEndian(bytes[((3 * Channels) + (2 * channel))..]);
        int earlier = BinaryPrimitives.ReadInt16LittleEndian(bytes[((5 * Channels) + (2 * channel))..]);
        int codes = 2 * (bytes.Length - headerBytes) / Channels;
        Put(0, channel, earlier);
        Put(1, channel, last);
        for (int at = 0, nibble = channel; at < codes; at++, nibble += Channels)
        {
            int code = (bytes[headerBytes + (nibble / 2)] >> (nibble % 2 == 0 ? 4 : 0)) & 15;
            int predicted = ((last * lastWeights[pair]) + (earlier * earlierWeights[pair])) / 256;
            (earlier, last) = (last, Math.Clamp(predicted + ((code < 8 ? code : code - 16) * step), short.MinValue, short.MaxValue));
            step = Math.Clamp((step * growth[code]) >> 8, 16, 1 << 20);
            Put(at + 2, channel, last);
        }

        return codes + 2;
    }
}
