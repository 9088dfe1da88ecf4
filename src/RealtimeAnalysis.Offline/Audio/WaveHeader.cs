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

                    // A recorder that died leaves the size at zero, with the samples after it.
                    bool isUnfinished = size == 0 && stream.Length > chunks.Start && !chunks.FitsAt(chunks.Start);
                    data = isUnfinished ? (chunks.Start, null, "the recording was never closed") : (chunks.Start, chunks.Size, null);
                    break;
            }
        }

        return format is not null && data is var (start, bytes, damage)
            ? format with { DataStart = start, DataBytes = bytes, Damage = damage }
            : throw new InvalidDataException($"the WAV file has no '{(format is null ? "fmt" : "data")}' chunk, or is cut off before it");
    }

    private static PcmLayout ReadFormat(ChunkReader chunk)
    {
        const int Extensible = 0xFFFE;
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
            _ => throw new InvalidDataException($"the WAV file is compressed (encoding 0x{tag:X4}); convert it to PCM or FLAC"),
        };
        return new PcmLayout(sampleRate, channels, encoding, sampleBytes, chunk.IsBigEndian);
    }
}
