namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>Walks a WebM or Matroska file (RFC 8794), whose duration may be a video's and so says little.</summary>
internal static class MatroskaElements
{
    /// <summary>Whether the file ends within an element.</summary>
    public static bool IsCutOff(Stream stream, long start)
    {
        const long SegmentId = 0x08538067;
        long length = stream.Length;
        for (stream.Position = start; stream.Position < length;)
        {
            if (ReadNumber(stream, out _) is not long id || ReadNumber(stream, out bool isUnknown) is not long size)
            {
                return stream.Position >= length;
            }

            // A recorder that streams gives no size for the segment and its clusters, so the walk goes into them.
            if (!isUnknown && (size > length - stream.Position || id == SegmentId))
            {
                return size > length - stream.Position;
            }

            stream.Position += isUnknown ? 0 : size;
        }

        return false;
    }

    /// <summary>A number whose leading zeros count its further bytes. Null if there is none.</summary>
    private static long? ReadNumber(Stream stream, out bool isAllOnes)
    {
        isAllOnes = false;
        if (stream.ReadByte() is not (> 0 and int first))
        {
            return null;
        }

        int more = byte.LeadingZeroCount((byte)first);
        long value = first & (0x7F >> more);
        for (int count = 0; count < more; count++)
        {
            if (stream.ReadByte() is not (>= 0 and int next))
            {
                return null;
            }

            value = (value << 8) | (uint)next;
        }

        isAllOnes = value == (1L << (7 * (more + 1))) - 1;
        return value;
    }
}
