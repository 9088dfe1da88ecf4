namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>The header of a frame of MPEG audio, or of AAC in ADTS.</summary>
/// <param name="Format">Equal for frames of one codec, rate and number of channels.</param>
/// <param name="Bytes">The whole frame's length; in free format, only its padding.</param>
internal readonly record struct MpegHeader(int Format, int Bytes, bool IsFreeFormat, bool IsAac)
{
    /// <summary>Enough to hold three of the longest frames.</summary>
    public const int LookAheadBytes = 3 * 8192;

    private const int LongestFreeFrame = 3500;

    public bool IsLayerOne => ((Format >> 17) & 3) == 3;

    public static MpegHeader? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [0xFF, >= 0xE0, _, _, _, _, ..])
        {
            return null;
        }

        int version = (bytes[1] >> 3) & 3, layer = 4 - ((bytes[1] >> 1) & 3), bitRate = bytes[2] >> 4, rate = (bytes[2] >> 2) & 3;
        if (layer == 4)
        {
            int length = ((bytes[3] & 3) << 11) | (bytes[4] << 3) | (bytes[5] >> 5);
            return bytes[1] >= 0xF0 && length > 7 ? new((bytes[1] << 16) | ((bytes[2] & 0xFD) << 8) | (bytes[3] & 0xC0), length, false, true) : null;
        }

        if (version == 1 || (layer == 1 && bitRate == 0) || bitRate == 15 || rate == 3)
        {
            return null;
        }

        ReadOnlySpan<int> kilobits = layer == 1 && version != 3 ? [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256]
            : layer == 1 ? [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448]
            : version != 3 ? [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160]
            : layer == 3 ? [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
            : [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
        ReadOnlySpan<int> hertz = [44100, 48000, 32000];
        int samples = layer == 1 ? 384 : version != 3 && layer == 3 ? 576 : 1152, slotBytes = layer == 1 ? 4 : 1;
        int slots = samples * 125 * kilobits[bitRate] / slotBytes / (hertz[rate] >> Math.Min(2, 3 - version));
        int size = (slots + ((bytes[2] >> 1) & 1)) * slotBytes;
        return new(((bytes[1] & 0xFE) << 16) | (rate << 8) | (bytes[3] >= 0xC0 ? 2 : 0) | (bitRate == 0 ? 1 : 0), size, bitRate == 0, false);
    }

    /// <summary>
    /// Whether a run of frames starts here. Three like headers in a row are no accident; a UTF-16 mark alone looks like one.
    /// </summary>
    /// <param name="freeBytes">The length of an unpadded frame in free format, and otherwise 0.</param>
    public static bool StartsRun(ReadOnlySpan<byte> bytes, out MpegHeader first, out int freeBytes)
    {
        (first, freeBytes) = (Read(bytes) ?? default, 0);
        for (int size = 24; first.IsFreeFormat && freeBytes == 0 && size < Math.Min(LongestFreeFrame, bytes.Length - 1); size++)
        {
            freeBytes = Read(bytes[(size + first.Bytes)..])?.Format == first.Format ? size : 0;
        }

        int at = 0, frames = 0;
        for (; frames < 3 && at < bytes.Length && Read(bytes[at..]) is { } next && next.Format == first.Format; frames++)
        {
            at += next.Bytes + freeBytes;
        }

        return frames == 3 && (freeBytes > 0 || !first.IsFreeFormat);
    }

    /// <summary>The length of an ID3v2 tag that starts here, or 0.</summary>
    public static int TagBytes(ReadOnlySpan<byte> bytes) => bytes is [(byte)'I', (byte)'D', (byte)'3', _, _, var flags, var a, var b, var c, var d, ..]
        ? ((flags & 0x10) == 0 ? 10 : 20) + ((a & 0x7F) << 21) + ((b & 0x7F) << 14) + ((c & 0x7F) << 7) + (d & 0x7F)
        : 0;
}
