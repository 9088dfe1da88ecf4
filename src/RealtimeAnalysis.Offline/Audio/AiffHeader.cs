using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Reads the header of an AIFF or AIFF-C file.</summary>
internal static class AiffHeader
{
    public static PcmLayout Read(Stream stream)
    {
        ChunkReader chunks = new(stream);
        PcmLayout? format = null;
        long? start = null;
        long storedBytes = 0;
        while ((format is null || start is null) && chunks.MoveNext())
        {
            if (chunks.Id == "COMM")
            {
                format = ReadFormat(chunks);
            }
            else if (chunks.Id == "SSND")
            {
                long skipped = 8 + (long)chunks.ReadNumber(4);
                (start, storedBytes) = (chunks.Start + skipped, chunks.Size - skipped);
            }
        }

        if (format is null || start is null)
        {
            throw new InvalidDataException($"the AIFF file has no '{(format is null ? "COMM" : "SSND")}' chunk, or is cut off before it");
        }

        // A writer that cannot seek leaves the sizes at zero.
        return format with { DataStart = start.Value, DataBytes = storedBytes < 0 ? null : format.DataBytes > 0 ? Math.Min(format.DataBytes.Value, storedBytes) : storedBytes };
    }

    private static PcmLayout ReadFormat(ChunkReader chunk)
    {
        chunk.Require(18);
        int channels = (int)chunk.ReadNumber(2);
        long frames = (long)chunk.ReadNumber(4);
        int sampleBytes = ((int)chunk.ReadNumber(2) + 7) / 8;

        // An 80-bit float.
        int exponent = (int)chunk.ReadNumber(2) - 16383 - 63;
        double sampleRate = Math.ScaleB(chunk.ReadNumber(8), exponent);
        AudioReader.CheckFormat(sampleRate, channels);
        string compression = chunk.Form == "AIFC" && chunk.Size >= 22 ? chunk.ReadId() : "none";
        (PcmEncoding encoding, sampleBytes) = compression.ToLowerInvariant() switch
        {
            "none" or "twos" or "sowt" => (PcmEncoding.Signed, sampleBytes),
            "in24" => (PcmEncoding.Signed, 3),
            "in32" => (PcmEncoding.Signed, 4),
            "raw " => (PcmEncoding.Unsigned, 1),
            "fl32" => (PcmEncoding.Float, 4),
            "fl64" => (PcmEncoding.Float, 8),
            "ulaw" => (PcmEncoding.MuLaw, 1),
            "alaw" => (PcmEncoding.ALaw, 1),
            "ima4" => (PcmEncoding.AppleAdpcm, 34 * channels),
            _ => throw new InvalidDataException($"the AIFF file is compressed as {TextFile.Quote(compression)}; {FileKinds.HowToConvert}"),
        };
        return new PcmLayout(sampleRate, channels, encoding, sampleBytes, IsBigEndian: compression != "sowt", DataBytes: encoding == PcmEncoding.AppleAdpcm ? 0 : frames * channels * sampleBytes);
    }
}
