using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Window.Model;

/// <summary>
/// Records what is played in the window. No audio crosses the link, so a second engine with the same settings
/// renders it here; that also leaves out the rest of a DAW's track.
/// </summary>
internal sealed class Take : IDisposable
{
    private const int SampleRateHertz = 48_000;
    private const int BlockFrames = 1024;

    // Lets the release and the echo die away.
    private const int LongestTailFrames = 6 * SampleRateHertz;

    private readonly Session session;
    private readonly FileStream file;
    private readonly WaveWriter wave;
    private readonly AudioEngine engine = new(EngineRole.Instrument);
    private readonly EventBuffer events = new();
    private readonly float[] block = new float[BlockFrames];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<(long Frame, EngineEvent Event)> waiting = [];
    private int settingsVersion = -1;

    /// <summary>Starts a file named after the time.</summary>
    public Take(Session session, string folder)
    {
        this.session = session;
        Directory.CreateDirectory(folder);
        string stem = System.IO.Path.Combine(folder, $"take-{DateTime.Now:yyyy-MM-dd-HHmmss}");
        Path = Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? $"{stem}.wav" : $"{stem}-{number}.wav").First(path => !File.Exists(path));
        file = new FileStream(Path, FileMode.CreateNew, FileAccess.Write, FileShare.Read);
        wave = new WaveWriter(file, SampleRateHertz, channels: 1);
        engine.Prepare(SampleRateHertz);
    }

    public string Path { get; }

    public TimeSpan Length => clock.Elapsed;

    private long DueFrames => (long)(clock.Elapsed.TotalSeconds * SampleRateHertz);

    public void Play(in EngineEvent played) => waiting.Add((DueFrames, played));

    /// <summary>Renders up to now, and leaves the file playable.</summary>
    public void CatchUp()
    {
        CopySettings();
        foreach (var (frame, played) in waiting)
        {
            RenderUntil(frame);
            events.Add(played);
        }

        waiting.Clear();
        RenderUntil(DueFrames);
        wave.Flush();
    }

    public void Finish()
    {
        Play(EngineEvent.Parameter(ParameterId.Panic, 1));
        CatchUp();
        for (long end = wave.Frames + LongestTailFrames, quietSince = wave.Frames; wave.Frames < end && wave.Frames - quietSince < SampleRateHertz / 2;)
        {
            RenderUntil(wave.Frames + BlockFrames);
            quietSince = block.Any(sample => Math.Abs(sample) > 1e-4f) ? wave.Frames : quietSince;
        }

        wave.Dispose();
    }

    public void Dispose()
    {
        engine.Dispose();
        events.Dispose();
        file.Dispose();
    }

    private void CopySettings()
    {
        if (settingsVersion != session.SettingsVersion)
        {
            settingsVersion = session.SettingsVersion;
            engine.Settings.Tables = session.Tables;
            foreach (var parameter in Parameters.All)
            {
                if (parameter.Use == ParameterUse.Automatable && parameter.Id is not (ParameterId.Voice or ParameterId.Bypass or ParameterId.Output or ParameterId.FollowAudio))
                {
                    engine.SetParameter(parameter.Id, session[parameter.Id]);
                }
            }
        }

        engine.SetParameter(ParameterId.ConcertPitch, (float)session.Now.ReferenceHertz);
    }

    private void RenderUntil(long frame)
    {
        while (wave.Frames < frame)
        {
            var samples = block.AsSpan(0, (int)Math.Min(BlockFrames, frame - wave.Frames));
            engine.Process(new AudioBlock(samples.Length) { OutLeft = samples }, events);
            events.Clear();
            wave.Write(samples);
        }
    }
}
