using RealtimeAnalysis.Offline.Audio.Compressed;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Chooses a recording's decoder by its content. FFmpeg gets only the formats named here, so it never follows a playlist.</summary>
internal static class Decoders
{
    // Encoders count their own delay and padding in different ways.
    private const int SlackFrames = 4096;

    /// <param name="isolation">The command that decodes compressed files in another process, if there is one.</param>
    public static IAudioDecoder Open(Stream stream, string[]? isolation)
    {
        FileKind kind = FileKinds.Of(stream);
        long start = stream.Position;
        PcmLayout? layout = kind == FileKind.Wave ? WaveHeader.Read(stream) : kind == FileKind.Aiff ? AiffHeader.Read(stream) : null;
        StreamPart whole = new(stream, start, stream.Length - start);
        return kind switch
        {
            FileKind.Midi => throw new InvalidDataException("this is a MIDI file, not a recording; 'rta render' makes one of it"),
            FileKind.Unknown or FileKind.Score => throw new InvalidDataException(FileKinds.Refusal(kind, FileKinds.Recordings)),
            FileKind.Flac => new FlacDecoder(stream),
            _ when layout is { IsAdpcm: true } => new AdpcmDecoder(stream, layout),
            _ when layout is { Encoding: not PcmEncoding.Other } => new PcmDecoder(stream, layout),
            _ when isolation is not null && stream is FileStream file
                && IsolatedDecoder.Start(isolation, file) is { } isolated => isolated,
            FileKind.Ogg => new JoinedDecoder(new OggLinks(stream)),
            FileKind.Mpeg => new JoinedDecoder(new MpegRuns(stream)),
            FileKind.Mp4 => new FfmpegDecoder(whole, "MP4", SlackFrames),
            FileKind.Caf => new FfmpegDecoder(whole, "CAF", SlackFrames),
            FileKind.Wave64 => new FfmpegDecoder(whole, "W64", SlackFrames),
            FileKind.Matroska => new FfmpegDecoder(
                whole, "WebM or Matroska", slackFrames: null, MatroskaElements.IsCutOff(stream, start)),
            _ => new FfmpegDecoder(
                whole, "compressed WAV", slackFrames: null, layout?.DataStart + layout?.DataBytes > stream.Length),
        };
    }
}
