using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Benchmarks;

internal sealed record Recording(string Name, float[] Left, float[] Right);

internal sealed record Performance(string Name, (double Seconds, byte[] Message)[] Events);

/// <summary>The music in a folder and its subfolders. Every recording is played at 48 kHz, whatever its own rate.</summary>
internal sealed class Corpus
{
    public const int Rate = 48000;

    private const int ShortestSeconds = 3, LongestSeconds = 30;

    public Corpus(string folder)
    {
        string[] files = [.. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        Recordings = [.. With(".wav", ".flac", ".ogg", ".mp3", ".aiff").Select(ReadRecording).Where(recording => recording.Left.Length >= ShortestSeconds * Rate)];
        Performances = [.. With(".mid", ".midi").Select(ReadPerformance).Where(performance => performance.Events.Length > 0)];
        if (Recordings.Count == 0 || Performances.Count == 0)
        {
            throw new InputException(folder, $"needs a MIDI file and a recording of at least {ShortestSeconds} seconds");
        }

        IEnumerable<string> With(params string[] endings) => files.Where(file => endings.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase));
    }

    public List<Recording> Recordings { get; }

    public List<Performance> Performances { get; }

    /// <summary>Of those that last a minute, if any does, the one with the most events a second.</summary>
    public Performance Densest => Performances.MaxBy(performance => performance.Events.Length / Math.Max(60, performance.Events[^1].Seconds));

    private static Recording ReadRecording(string path)
    {
        using var reader = AudioReader.Open(path);
        float[] left = new float[LongestSeconds * Rate], right = new float[LongestSeconds * Rate];
        int length = 0;
        for (int read = -1; read != 0 && length < left.Length; length += read)
        {
            int wanted = Math.Min(1024, left.Length - length);
            read = reader.ReadStereo(left.AsSpan(length, wanted), right.AsSpan(length, wanted));
        }

        return new Recording(Path.GetFileName(path), left[..length], right[..length]);
    }

    private static Performance ReadPerformance(string path) => new(
        Path.GetFileName(path),
        [.. MidiFile.Read(path).InPlayingOrder().Where(timed => timed.Event.IsChannelMessage).Select(timed => (timed.Seconds, new[] { timed.Event.Status, timed.Event.Data1, timed.Event.Data2 }))]);
}
