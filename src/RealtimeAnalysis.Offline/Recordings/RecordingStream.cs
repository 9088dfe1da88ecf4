using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Offline.Recordings;

/// <summary>Streams a recording through the analysis, and keeps nothing.</summary>
/// <param name="Warn">Told when the recording is cut off, damaged or too short.</param>
/// <param name="Progress">Told the share that is done.</param>
internal sealed record RecordingStream(string Path, PartialMethod Partials, Action<string>? Warn, Action<double>? Progress)
{
    public int Window { get; init; } = AudioAnalyzer.DefaultWindow;

    public int Hop { get; init; } = AudioAnalyzer.DefaultHop;

    public float ConcertHertz { get; init; } = Pitch.ConcertHertz;

    /// <summary>Shows the analyzer at every hop and then at every reading. Returns the recording's length in seconds.</summary>
    public double Run(Action<AudioAnalyzer>? atHop, Action<AudioAnalyzer> atReading)
    {
        using var reader = AudioReader.Open(Path, Warn);
        using AudioAnalyzer analyzer = new(reader.SampleRate, Window, Hop) { Method = Partials, ConcertHertz = ConcertHertz };
        analyzer.Reset();
        float[] left = new float[4096], right = new float[left.Length];
        long readings = 0;
        for (int frames; (frames = reader.ReadStereo(left, right)) > 0; Progress?.Invoke(reader.Progress))
        {
            for (int done = 0, count; done < frames; done += count)
            {
                count = Math.Min(frames - done, analyzer.SamplesUntilWork);
                if (analyzer.Push(left.AsSpan(done, count), reader.Channels == 1 ? [] : right.AsSpan(done, count), count) && analyzer.IsWindowFull)
                {
                    atHop?.Invoke(analyzer);
                }

                ShowNewReading();
            }
        }

        while (analyzer.TryReadTail())
        {
            ShowNewReading();
        }

        if (!analyzer.IsWindowFull)
        {
            Warn?.Invoke($"{Path}: the recording is shorter than one window of {analyzer.WindowSamples} samples");
        }

        return reader.SecondsRead;

        void ShowNewReading()
        {
            if (readings != analyzer.ReadingCount)
            {
                readings = analyzer.ReadingCount;
                atReading(analyzer);
            }
        }
    }
}
