using RealtimeAnalysis.Offline.Audio.Compressed;

namespace RealtimeAnalysis.Offline.Files;

internal enum FileKind
{
    Unknown,

    /// <summary>Notation, which is only ever refused.</summary>
    Score,
    Midi,
    Wave,
    Wave64,
    Aiff,
    Caf,
    Flac,
    Ogg,

    /// <summary>Bare frames of MP3, MP2 or AAC.</summary>
    Mpeg,
    Mp4,
    Matroska,
}

/// <summary>Tells formats by content, since names lie.</summary>
internal static class FileKinds
{
    public const string Recordings = "a WAV, W64, AIFF, CAF, FLAC, Ogg, Opus, MP3, AAC, MP4 or WebM file";
    public const string HowToConvert = "convert it, as with 'ffmpeg -i FILE out.flac'";

    // A captured stream may start within a frame, or after a recorder's zeros.
    private const int MostLeadingBytes = 1 << 16;

    public static FileKind Of(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Of(stream);
    }

    /// <summary>Leaves the stream where the format starts, after any ID3 tags.</summary>
    public static FileKind Of(Stream stream)
    {
        byte[] buffer = new byte[Math.Clamp(stream.Length, 16, MostLeadingBytes + MpegHeader.LookAheadBytes)];
        for (long start = 0; start < stream.Length;)
        {
            Array.Clear(buffer);
            stream.Position = start;
            stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            stream.Position = start;
            if (MpegHeader.TagBytes(buffer) is not (> 0 and int tag))
            {
                FileKind kind = Of(buffer);
                return kind == FileKind.Unknown && start > 0 ? FileKind.Mpeg : kind;
            }

            start += tag;
        }

        return FileKind.Unknown;
    }

    /// <summary>Why a file is not what a command takes, and what to do about it.</summary>
    public static string Refusal(FileKind kind, string wanted) => kind switch
    {
        FileKind.Score => "this is a score; export it as MIDI from your notation program, as with 'musescore -o out.mid FILE'",
        FileKind.Unknown when wanted.Contains(Recordings, StringComparison.Ordinal) => $"not {wanted}; if it is a recording, {HowToConvert}",
        _ => $"not {wanted}",
    };

    /// <summary>Where a MIDI header starts: first, or after a wrapper such as RMID or MacBinary. Negative if there is none.</summary>
    public static int MidiHeaderAt(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("MThd"u8) ? 0 : bytes[..Math.Min(bytes.Length, 4096)].IndexOf("MThd\0\0\0\x06"u8);

    /// <summary>MusicXML, MEI and MuseScore's files, bare or zipped.</summary>
    public static bool IsScore(ReadOnlySpan<byte> bytes)
    {
        string head = TextFile.Decode(bytes[..Math.Min(bytes.Length, 4096)]);
        string[] marks = bytes.StartsWith("PK\x03\x04"u8) ? ["musicxml", "META-INF/container.xml", ".mscx", "score_style"]
            : ["<score-partwise", "<score-timewise", "<museScore", "<mei"];
        return marks.Any(mark => head.Contains(mark, StringComparison.Ordinal));
    }

    private static FileKind Of(ReadOnlySpan<byte> head) => head switch
    {
        _ when head[8..].StartsWith("WAVE"u8) => FileKind.Wave,
        [(byte)'r', (byte)'i', (byte)'f', (byte)'f', 0x2E, 0x91, ..] => FileKind.Wave64,
        _ when head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8) => FileKind.Aiff,
        _ when head.StartsWith("caff\0\x01"u8) => FileKind.Caf,
        _ when head.StartsWith("fLaC"u8) => FileKind.Flac,
        _ when head.StartsWith("OggS"u8) => FileKind.Ogg,
        _ when IsMovie(head) => FileKind.Mp4,
        [0x1A, 0x45, 0xDF, 0xA3, ..] => FileKind.Matroska,
        _ when MidiHeaderAt(head) >= 0 => FileKind.Midi,
        _ when IsScore(head) => FileKind.Score,
        _ => HasMpegFrames(head) ? FileKind.Mpeg : FileKind.Unknown,
    };

    // A phone's photographs are in the same container, under brands of their own.
    private static bool IsMovie(ReadOnlySpan<byte> head) => head[4..].StartsWith("moov"u8) || head[4..].StartsWith("mdat"u8) || head[4..].StartsWith("wide"u8)
        || (head[4..].StartsWith("ftyp"u8) && !head[8..].StartsWith("hei"u8) && !head[8..].StartsWith("avi"u8) && !head[8..].StartsWith("mif1"u8));

    private static bool HasMpegFrames(ReadOnlySpan<byte> head)
    {
        // Among other data than zeros, only the length of one frame is searched: any large file holds three like headers somewhere.
        int first = Math.Max(0, head.IndexOfAnyExcept((byte)0));
        for (int start = first; start < Math.Min(first + 2048, head.Length); start++)
        {
            // Quiet raw samples look like Layer I, and like free format, whose frames may have any length.
            if (MpegHeader.StartsRun(head[start..], out MpegHeader header, out _)
                && (start == first || header is { IsFreeFormat: false, IsLayerOne: false }))
            {
                return true;
            }
        }

        return false;
    }
}
