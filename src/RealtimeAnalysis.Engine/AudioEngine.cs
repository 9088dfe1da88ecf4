using System.Diagnostics;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Following;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Engine.Sound;
using RealtimeAnalysis.Engine.Threading;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine;

/// <summary>What an engine's audio output carries.</summary>
public enum EngineRole
{
    /// <summary>The input, bit for bit, and the built-in voice if that is switched on.</summary>
    Effect = 0,

    /// <summary>The built-in voice alone. The input is only listened to.</summary>
    Instrument = 1,
}

/// <summary>
/// Analyses audio and retunes notes, block by block, with no latency. <see cref="Prepare"/> allocates and <see cref="Process"/> never does.
/// Parameters and state may be set from any thread; everything else belongs to one thread at a time.
/// </summary>
public sealed class AudioEngine : IDisposable
{
    private readonly NativeArena arena = new();
    private readonly Listener listener;
    private AudioPath? path;
    private UserTables tables;
    private int tablesVersion;
    private double sampleRate, secondsBeforePrepare;
    private long clock, glideStepSamples;
    private bool mustConfigure, mustEndNotes, wasMtsEspMaster;
    private volatile Exception? fault;

    /// <summary>Makes an engine with default settings, which retunes to MPE.</summary>
    public AudioEngine(EngineRole role = EngineRole.Effect)
    {
        StaticTables.Build();
        Settings = new EngineSettings(role);
        Retuner = new Retuner(MtsEsp) { NoteUpdated = note => path?.Voice.Follow(note, Retuner!.Router.Input.WheelCents(note)) };
        listener = new Listener(Retuner);
        Frames = new FrameSource(arena);
        Played = new LockFreeQueue<EngineEvent>(1024, arena);
    }

    /// <summary>Vassilakis' roughness of the latest hop.</summary>
    public float Roughness => path?.Analyzer.Roughness ?? 0;

    /// <summary>The latest hop's twelve pitch classes, C first and the largest 1.</summary>
    public ReadOnlySpan<float> Chroma => path is null ? default : path.Analyzer.Chroma;

    /// <summary>The Tonnetz's twelve heights, C first and the tallest 1.</summary>
    public ReadOnlySpan<float> Heights => listener.Heights;

    /// <summary>The pitch of A that notes are tuned around: the concert pitch, or the audio input's when that is followed.</summary>
    public float ReferenceHertz => Retuner.Planner.ReferenceHertz;

    internal EngineSettings Settings { get; }

    internal Retuner Retuner { get; }

    internal MtsEspMaster MtsEsp { get; } = new();

    internal FrameSource Frames { get; }

    /// <summary>Notes and touches from the window, which the worker writes.</summary>
    internal LockFreeQueue<EngineEvent> Played { get; }

    /// <summary>What went wrong inside, after which audio and notes pass untouched until a panic or <see cref="Prepare"/>.</summary>
    internal Exception? Fault => fault;

    private double Seconds => secondsBeforePrepare + (clock / sampleRate);

    /// <summary>Readies the engine for a sample rate from 1,000 to 1,536,000 Hz. Blocks may then be of any size.</summary>
    public void Prepare(double sampleRate)
    {
        var prepared = new AudioPath(sampleRate, Settings.Role);
        secondsBeforePrepare = path is null ? 0 : Seconds;
        path?.Dispose();
        (path, this.sampleRate, clock, fault) = (prepared, sampleRate, 0, null);
        glideStepSamples = (long)Math.Ceiling(NoteTuner.GlideStepSeconds * sampleRate);
        Reset();
    }

    /// <summary>Forgets what was heard, but for the key and the reference. Notes that still sound get their note-offs at the start of the next block.</summary>
    public void Reset()
    {
        path?.Analyzer.SelectWindow(WindowSamples());
        path?.Analyzer.Reset();
        path?.Voice.Reset();
        listener.Reset();
        Settings.ShowRoughness(0);
        mustConfigure = mustEndNotes = true;
    }

    /// <summary>Runs one block. Each event of <paramref name="input"/> leaves on the sample on which it came, added to <paramref name="output"/>.</summary>
    public void Process(in AudioBlock block, EventBuffer? input = null, EventBuffer? output = null)
    {
        long started = Frames.IsWatched && block.Frames > 0 ? Stopwatch.GetTimestamp() : 0;
        Progress progress = default;
        Retuner.Router.Outbox.Buffer = output;
        if (fault is not null && Settings.IsPressed(ParameterId.Panic))
        {
            fault = null;
            path?.Voice.Reset();
        }

        try
        {
            if (fault is null && path is not null)
            {
                Run(path, block, input, ref progress);
            }
        }
        catch (Exception failure)
        {
            (fault, mustConfigure) = (failure, true);
            Retuner.Abandon();
        }

        if (fault is not null || path is null)
        {
            PassThrough(block, input, output, progress);
        }
        else if (started != 0)
        {
            Frames.NoteLoad(started, block.Frames / sampleRate);
        }
    }

    /// <summary>Reads a parameter, in its own unit.</summary>
    public float GetParameter(ParameterId id) => Settings[Known(id)];

    /// <summary>Sets a parameter from the next block on, kept within its range.</summary>
    public void SetParameter(ParameterId id, float value) => Settings.Set(Known(id), value);

    /// <summary>Makes a table of frequencies, such as a Scala file gives, the scale of <see cref="TuningMode.Scale"/>.</summary>
    /// <param name="hertz">For each of the 128 keys; 0 or NaN leaves a key silent.</param>
    public void SetKeyFrequencies(string name, ReadOnlySpan<double> hertz)
    {
        UserTables changed = Settings.Tables.Read();
        changed.SetScala(new ShortText(name), Array.ConvertAll(hertz.ToArray(), value => (float)value));
        Settings.Tables.Write(changed);
        Settings.Set(ParameterId.Scale, (int)ScaleChoice.Scala);
    }

    /// <summary>All settings, in a versioned form that later releases read too.</summary>
    public byte[] SaveState()
    {
        Span<byte> state = stackalloc byte[SavedState.MostBytes];
        return state[..SavedState.Write(Settings, state)].ToArray();
    }

    /// <summary>Restores saved settings. If they are damaged or from a newer release, it returns false and changes nothing.</summary>
    public bool TryLoadState(ReadOnlySpan<byte> state) => SavedState.TryRead(state, Settings);

    /// <summary>Frees the engine's memory. No block may be running.</summary>
    public void Dispose()
    {
        path?.Dispose();
        path = null;
        arena.Dispose();
    }

    private static ParameterId Known(ParameterId id) => Parameters.Find((int)id)?.Id ?? throw new ArgumentOutOfRangeException(nameof(id), id, "There is no such parameter.");

    private int WindowSamples() => AudioAnalyzer.SmallestWindow << (int)Settings[ParameterId.Window];

    private void Run(AudioPath audio, in AudioBlock block, EventBuffer? input, ref Progress progress)
    {
        ReadOnlySpan<EngineEvent> events = input is null ? default : input.Events;
        int lastSample = Math.Max(block.Frames - 1, 0), next = 0;
        Retuner.MoveTo(0, Seconds);
        BeginBlock(audio);
        do
        {
            int at = progress.Sample;
            Retuner.MoveTo(at, Seconds);
            if (Retuner.IsGliding && clock % glideStepSamples == 0)
            {
                Retuner.Glide();
            }

            for (; next < events.Length && Math.Min(events[next].Sample, lastSample) <= at; next++)
            {
                Take(audio, events[next], events[next].Kind == EventKind.SysEx ? input!.DataOf(events[next]) : default);
            }

            TakeUpSettings(audio);
            Retuner.Flush();
            progress.Event = next;
            int end = next < events.Length ? Math.Min(events[next].Sample, lastSample) : block.Frames;
            int run = (int)Math.Min(Math.Min(end - at, audio.LongestRun), Retuner.IsGliding ? glideStepSamples - (clock % glideStepSamples) : int.MaxValue);
            bool isHop = run > 0 && audio.Run(block.Slice(at, run), hearsVoice: !listener.FollowsAudio);
            (clock, progress.Sample) = (clock + run, at + run);
            if (isHop)
            {
                EndHop(audio.Analyzer);
            }
        }
        while (progress.Sample < block.Frames);

        if (input is { HasLostRelease: true })
        {
            Retuner.EndAll(isPanic: false);
        }
    }

    private void BeginBlock(AudioPath audio)
    {
        if (mustEndNotes)
        {
            mustEndNotes = false;
            Retuner.EndAll(isPanic: false);
        }

        mustConfigure |= Settings.Tables.TryRefresh(ref tables, ref tablesVersion) | (wasMtsEspMaster != MtsEsp.IsMaster);
        wasMtsEspMaster = MtsEsp.IsMaster;
        EngineEvent played = default;
        for (int taken = 0; taken < 256 && Played.TryRead(ref played); taken++)
        {
            Take(audio, played, default);
        }
    }

    private void Take(AudioPath audio, in EngineEvent taken, ReadOnlySpan<byte> sysEx)
    {
        if (taken.Kind == EventKind.Parameter)
        {
            Settings.Apply(taken);
        }
        else if (taken.Kind == EventKind.Touch)
        {
            TakeUpSettings(audio);
            audio.Voice.Touch(taken.Number, taken.Cents, Settings.IsOn(ParameterId.Bypass) ? 0 : taken.Value);
        }
        else
        {
            TakeUpSettings(audio);
            Retuner.Take(taken, sysEx);
        }
    }

    private void TakeUpSettings(AudioPath audio)
    {
        if (!Settings.TakeUnapplied() && !mustConfigure)
        {
            return;
        }

        mustConfigure = false;
        Retuner.Flush();
        if (Settings.TakePress(ParameterId.Panic))
        {
            Retuner.EndAll(isPanic: true);
            audio.Voice.ReleaseFingers();
        }

        if (Settings.IsOn(ParameterId.Bypass))
        {
            audio.Voice.ReleaseFingers();
        }

        listener.Configure(Settings);
        Retuner.Planner.ReferenceCents = listener.ReferenceCents;
        Retuner.Planner.Configure(Settings, tables, listener.Key);
        Retuner.Configure(Routing.Of(Settings), Settings[ParameterId.Glide] / 1000);
        audio.Voice.Configure(Settings.IsOn(ParameterId.Voice), Settings[ParameterId.VoiceLevel], Settings[ParameterId.StripDelay] / 100);
        audio.Analyzer.SelectWindow(WindowSamples());
        audio.Analyzer.ConcertHertz = ReferenceHertz;
    }

    private void EndHop(AudioAnalyzer analyzer)
    {
        mustConfigure |= listener.Hear(analyzer, Seconds);
        if (Retuner.Planner.ReferenceCents != listener.ReferenceCents)
        {
            Retuner.Planner.ReferenceCents = listener.ReferenceCents;
            analyzer.ConcertHertz = ReferenceHertz;
            Retuner.Refresh();
        }

        Settings.ShowRoughness(analyzer.Roughness);
        Frames.Publish(analyzer, listener, Retuner, Seconds);
    }

    private void PassThrough(in AudioBlock block, EventBuffer? input, EventBuffer? output, Progress done)
    {
        block.Slice(done.Sample, block.Frames - done.Sample).Pass(Settings.Role == EngineRole.Effect);
        foreach (ref readonly EngineEvent passed in input is null ? default : input.Events[done.Event..])
        {
            Settings.Apply(passed);
            if (passed.Kind < EventKind.Parameter)
            {
                output?.AddFrom(input!, passed with { Sample = Math.Min(passed.Sample, Math.Max(block.Frames - 1, 0)) });
            }
        }
    }

    /// <summary>How far a block has come, so that the rest can pass through after a fault.</summary>
    private struct Progress
    {
        public int Sample, Event;
    }
}
