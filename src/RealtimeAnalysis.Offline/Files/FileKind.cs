namespace RealtimeAnalysis.Offline.Files;

internal enum FileKind
{
    Unknown,
    Midi,
    Wave,
    Aiff,
    Flac,
    Ogg,
    Mp3,
}

/// <summary>Tells formats by content, since names lie.</summary>
internal static class FileKinds
{
    public static FileKind Of(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Of(stream);
    }

    /// <summary>Leaves the stream where the format starts, after any ID3 tags.</summary>
    public static FileKind Of(Stream stream)
    {
        Span<byte> head = stackalloc byte[4096];
        for (long start = 0; start < stream.Length;)
        {
            head.Clear();
            stream.Position = start;
            stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            stream.Position = start;
            if (!head.StartsWith("ID3"u8))
            {
                FileKind kind = Of(head);
                return kind == FileKind.Unknown && start > 0 ? FileKind.Mp3 : kind;
            }

            int footer = (head[5] & 0x10) == 0 ? 0 : 10;
            start += 10 + footer + ((head[6] & 0x7F) << 21) + ((head[7] & 0x7F) << 14) + ((head[8] & 0x7F) << 7) + (head[9] & 0x7F);
        }

        return FileKind.Unknown;
    }

    /// <summary>Where a MIDI header starts: first, or after a wrapper such as RMID or MacBinary. Negative if there is none.</summary>
    public static int MidiHeaderAt(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("MThd"u8) ? 0 : bytes[..Math.Min(bytes.Length, 4096)].IndexOf("MThd\0\0\0\x06"u8);

    private static FileKind Of(ReadOnlySpan<byte> head) => head switch
    {
        _ when head[8..].StartsWith("WAVE"u8) => FileKind.Wave,
        _ when head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8) => FileKind.Aiff,
        _ when head.StartsWith("fLaC"u8) => FileKind.Flac,
        _ when head.StartsWith("OggS"u8) => FileKind.Ogg,
        _ when MidiHeaderAt(head) >= 0 => FileKind.Midi,
        _ => HasMp3Frames(head) ? FileKind.Mp3 : FileKind.Unknown,
    };

    // A captured stream may start within a frame. Three like headers in a row are no accident; a UTF-16 mark alone looks like one.
    private static bool HasMp3Frames(ReadOnlySpan<byte> head)
    {
        for (int start = 0; start < head.Length / 2; start++)
        {
            int at = start, frames = 0;
            while (frames < 3 && at + 3 < head.Length && head[at + 1] == head[start + 1] && Mp3FrameBytes(head[at..]) is > 0 and int bytes)
            {
                at += bytes;
                frames++;
            }

            if (frames == 3)
            {
                return true;
            }
        }

        return false;
    }

    private static int Mp3FrameBytes(ReadOnlySpan<byte> header)
    {
        int version = (header[1] >> 3) & 3, layer = 4 - ((header[1] >> 1) & 3), bitRate = header[2] >> 4, sampleRate = (header[2] >> 2) & 3;
        if (header[0] != 0xFF || header[1] < 0xE0 || version == 1 || layer is not (2 or 3) || bitRate is 0 or 15 || sampleRate == 3)
        {
            return 0;
        }

        ReadOnlySpan<int> kilobits = version != 3 ? [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160]
            : layer == 3 ? [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
            : [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
        ReadOnlySpan<int> hertz = [44100, 48000, 32000];
        int samples = version != 3 && layer == 3 ? 576 : 1152;
        return (samples * 125 * kilobits[bitRate - 1] / (hertz[sampleRate] >> Math.Min(2, 3 - version))) + ((header[2] >> 1) & 1);
    }
}
