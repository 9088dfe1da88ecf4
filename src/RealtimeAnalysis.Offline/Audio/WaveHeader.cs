using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Reads the header of a RIFF, RIFX, RF64 or BW64 wave file.</summary>
internal static class WaveHeader
{
    private const ulong MostDataBytes = 1UL << 42;

    public static PcmLayout Read(Stream stream)
    {
        ChunkReader chunks = new(stream);
        PcmLayout? format = null;
        (long Start, long? Bytes, string? Damage)? data = null;
        ulong? longSize = null;
        while ((format is null || data is null) && chunks.MoveNext())
        {
            switch (chunks.Id)
            {
                case "ds64":
                    chunks.Require(16);
                    chunks.ReadNumber(8);
                    longSize = chunks.ReadNumber(8);
                    break;
                case "fmt ":
                    format = ReadFormat(chunks);
                    break;
                case "data" when chunks.Size == uint.MaxValue && longSize is null or ulong.MaxValue:
                    data = (chunks.Start, null, null);
                    break;
                case "data":
                    ulong size = chunks.Size == uint.MaxValue && longSize is ulong given ? given : (ulong)chunks.Size;
                    chunks.Size = size <= MostDataBytes ? (long)size : throw new InvalidDataException($"the header claims {size} bytes of samples, past the limit of 4 TB");

                    data = Extent(stream, chunks);
                    break;
            }
        }

        return format is not null && data is var (start, bytes, damage)
            ? format with { DataStart = start, DataBytes = bytes, Damage = damage }
            : throw new InvalidDataException($"the WAV file has no '{(format is null ? "fmt" : "data")}' chunk, or is cut off before it");
    }

    /// <summary>
    /// A recorder that died leaves the size at zero or as it was a while before, and past 4 GiB the size wraps. The samples then go on
    /// where the next chunk should start. A program that writes to a pipe claims the most that it can.
    /// </summary>
    private static (long Start, long? Bytes, string? Damage) Extent(Stream stream, ChunkReader data)
    {
        const long Wrap = 1L << 32, LeastStreamedBytes = 0x7FFF0000;
        if (data.Size is >= LeastStreamedBytes and <= int.MaxValue && data.Size > stream.Length - data.Start)
        {
            return (data.Start, null, null);
        }

        for (long size = data.Size; data.Start + size <= stream.Length; size += Wrap)
        {
            if (data.CanEndAt(data.Start + size, isEmpty: size == 0))
            {
                return (data.Start, size, size == data.Size ? null : "the header's size has wrapped past 4 GiB");
            }
        }

        return data.Size > stream.Length - data.Start ? (data.Start, data.Size, null) : (data.Start, null, "the recording was never closed, and goes on past its header's size");
    }

    private static PcmLayout ReadFormat(ChunkReader chunk)
    {
        const int Extensible = 0xFFFE, Gsm = 0x31, Mp2 = 0x50, Mp3 = 0x55;
        chunk.Require(16);
        int tag = (int)chunk.ReadNumber(2), channels = (int)chunk.ReadNumber(2);
        double sampleRate = chunk.ReadNumber(4);
        chunk.ReadNumber(4);
        int frameBytes = (int)chunk.ReadNumber(2), bits = (int)chunk.ReadNumber(2);
        AudioReader.CheckFormat(sampleRate, channels);
        int sampleBytes = Math.Max(frameBytes / channels, (bits + 7) / 8);
        bool isExtensible = tag == Extensible;
        if (isExtensible)
        {
            chunk.Require(40);
            chunk.ReadNumber(8);
            tag = (int)chunk.ReadNumber(4);
        }

        PcmEncoding encoding = tag switch
        {
            1 when sampleBytes == 1 => PcmEncoding.Unsigned,
            1 when sampleBytes == 4 && bits == 24 && !isExtensible => PcmEncoding.Low24,
            1 => PcmEncoding.Signed,
            3 => PcmEncoding.Float,
            6 => PcmEncoding.ALaw,
            7 => PcmEncoding.MuLaw,
            2 when bits == 4 => PcmEncoding.MicrosoftAdpcm,
            0x11 when bits == 4 => PcmEncoding.ImaAdpcm,
            Gsm or Mp2 or Mp3 => PcmEncoding.Other,
            _ => throw new InvalidDataException($"the WAV file is compressed (encoding 0x{tag:X4}); {FileKinds.HowToConvert}"),
        };
        return new PcmLayout(sampleRate, channels, encoding, bits == 4 && tag != 1 ? frameBytes : sampleBytes, chunk.IsBigEndian);
    }
}
