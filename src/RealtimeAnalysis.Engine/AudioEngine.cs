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
/// Analyses audio and retunes notes, block by block, with no latency. <see cref="Prepare"/> allocates and
/// <see cref="Process"/> never does. It has no thread of its own: the audio thread is whichever one is in
/// <see cref="Process"/>, and may differ from block to block.
/// </summary>
/// <example>
/// <code>
/// using AudioEngine engine = new();
/// using EventBuffer input = new(), output = new();
/// engine.Prepare(sampleRate: 48000);
///
/// // For each block, on the audio thread:
/// input.AddMidi(sample: 0, [0x90, 60, 100]);
/// engine.Process(new AudioBlock(left.Length) { InLeft = left, OutLeft = left }, input, output);
/// </code>
/// </example>
public sealed partial class AudioEngine : IDisposable
{
    private readonly NativeArena arena = new();
    private readonly Listener listener;
    private readonly AppliedSettings applied;
    private readonly LockFreeQueue<EngineEvent> played;
    private AudioPath? path;
    private double sampleRate, secondsBeforePrepare;
    private long clock, glideStepSamples;
    private bool mustEndNotes, wasMtsEspMaster, isDisposed;
    private volatile Exception? fault;

    /// <summary>Makes an engine with default settings, which retunes to MPE. Not on the audio thread.</summary>
    public AudioEngine(EngineRole role = EngineRole.Effect)
    {
        StaticTables.Build();
        Settings = new EngineSettings(role);
        applied = new AppliedSettings(Settings);
        Retuner = new Retuner(MtsEsp) { NoteUpdated = note => path?.Voice.Follow(note, Retuner!.Router.Input) };
        listener = new Listener(Retuner, arena);
        Frames = new FrameSource(arena);
        played = new LockFreeQueue<EngineEvent>(1024, arena);
    }

    /// <summary>Vassilakis' roughness of the latest hop. Audio thread; others read frames.</summary>
    public float Roughness => path?.Analyzer.Roughness ?? 0;

    /// <summary>The latest hop's twelve pitch classes, C first and the largest 1. Audio thread.</summary>
    public ReadOnlySpan<float> Chroma => path is null ? default : path.Analyzer.Chroma;

    /// <summary>The Tonnetz's twelve heights, C first and the tallest 1. Audio thread.</summary>
    public ReadOnlySpan<float> Heights => listener.Heights;

    /// <summary>
    /// The pitch of A that notes are tuned around: the concert pitch, or the audio input's when that is followed. Audio
    /// thread.
    /// </summary>
    public float ReferenceHertz => Retuner.Planner.ReferenceHertz;

    /// <summary>
    /// What went wrong inside, or null. After a fault the engine has ended its notes, and passes audio and notes
    /// untouched until <see cref="ParameterId.Panic"/> or <see cref="Prepare"/>. Any thread.
    /// </summary>
    public Exception? Fault => fault;

    internal Retuner Retuner { get; }

    internal MtsEspMaster MtsEsp { get; } = new();

    internal FrameSource Frames { get; }

    private double Seconds => secondsBeforePrepare + (clock / sampleRate);

    /// <summary>
    /// Readies the engine for a sample rate from 1,000 to 1,536,000 Hz. Blocks may then be of any size. Not on the
    /// audio thread, and while no block runs.
    /// </summary>
    public void Prepare(double sampleRate)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        var prepared = new AudioPath(sampleRate, Settings.Role);
        secondsBeforePrepare = path is null ? 0 : Seconds;
        path?.Dispose();
        (path, this.sampleRate, clock, fault) = (prepared, sampleRate, 0, null);
        glideStepSamples = (long)Math.Ceiling(NoteTuner.GlideStepSeconds * sampleRate);
        applied.Synchronise();
        Reset();
    }

    /// <summary>
    /// Forgets what was heard, but for the key and the reference. Notes that still sound get their note-offs at the
    /// start of the next block, in which the built-in voice fades out. Any thread, while no block runs.
    /// </summary>
    public void Reset()
    {
        ConfigureAnalysis(Settings[ParameterId.Window], Settings[ParameterId.Partials]);
        path?.Analyzer.Reset();
        path?.Voice.FadeOut();
        listener.Reset();
        Settings.ShowRoughness(0);
        applied.Invalidate();
        mustEndNotes = true;
    }

    /// <summary>
    /// Runs one block. Each event of <paramref name="input"/> leaves on the sample on which it came, added to
    /// <paramref name="output"/>. Audio thread.
    /// </summary>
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
            fault = failure;
            applied.Invalidate();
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

    /// <summary>Reads a parameter, in its own unit. Any thread.</summary>
    public float GetParameter(ParameterId id) => Settings[Known(id)];

    /// <summary>Sets a parameter from the next block on, kept within its range. Any thread.</summary>
    public void SetParameter(ParameterId id, float value) => Settings.Set(Known(id), value);

    /// <summary>
    /// Makes a table of frequencies, such as a Scala file gives, the scale of <see cref="TuningMode.Scale"/>. Not on
    /// the audio thread: it locks.
    /// </summary>
    /// <param name="hertz">For each of the 128 keys; 0 or NaN leaves a key silent.</param>
    public void SetKeyFrequencies(string name, ReadOnlySpan<double> hertz)
    {
        using EngineSettings.WholeWrite write = Settings.BeginWrite();
        Settings.SetScala(new ShortText(name), Array.ConvertAll(hertz.ToArray(), value => (float)value));
        Settings.Set(ParameterId.Scale, (int)ScaleChoice.Scala);
    }

    /// <summary>
    /// All settings, in a versioned form that later releases read too. Not on the audio thread: it locks.
    /// </summary>
    public byte[] SaveState()
    {
        Span<byte> state = stackalloc byte[SavedState.MostBytes];
        return state[..SavedState.Write(Settings, state)].ToArray();
    }

    /// <summary>
    /// Restores saved settings, which reach a running engine together. If they are damaged or from a newer release, it
    /// returns false and changes nothing. Not on the audio thread: it locks.
    /// </summary>
    public bool TryLoadState(ReadOnlySpan<byte> state) => SavedState.TryRead(state, Settings);

    /// <summary>Frees the engine's memory. Not on the audio thread, and while no block runs.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            path?.Dispose();
            (path, isDisposed) = (null, true);
            Retuner.Dispose();
            ReleaseQueues();
        }
    }

    private static ParameterId Known(ParameterId id) => Parameters.Find((int)id)?.Id ?? throw new ArgumentOutOfRangeException(nameof(id), id, "There is no such parameter.");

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
            if (Retuner.NeedsSteps && clock % glideStepSamples == 0)
            {
                Retuner.Step();
            }

            for (; next < events.Length && Math.Min(events[next].Sample, lastSample) <= at; next++)
            {
                Take(audio, events[next], events[next].Kind == EventKind.SysEx ? input!.DataOf(events[next]) : default);
            }

            TakeUpSettings(audio, mayWait: block.Frames > 0);
            Retuner.Flush();
            progress.Event = next;
            int end = NextCut(events[next..], at, block.Frames);
            long untilStep = Retuner.NeedsSteps ? glideStepSamples - (clock % glideStepSamples) : int.MaxValue;
            int run = (int)Math.Min(Math.Min(end - at, audio.LongestRun), untilStep);
            bool isHop = run > 0 && audio.Run(block.Slice(at, run), hearsVoice: !listener.FollowsAudio);
            (clock, progress.Sample) = (clock + run, at + run);
            if (isHop)
            {
                EndHop(audio.Analyzer);
            }
        }
        while (progress.Sample < block.Frames);

        foreach (ref readonly EngineEvent waiting in events[next..])
        {
            applied.Automate(waiting);
        }

        if (input is { HasLostRelease: true })
        {
            Retuner.EndAll(isPanic: false);
        }
    }

    /// <summary>The next sample on which an event must act. Automation in a pause does not cut the block.</summary>
    private int NextCut(ReadOnlySpan<EngineEvent> events, int at, int frames)
    {
        long pauseLeft = applied.PauseLeft(clock);
        int end = pauseLeft > 0 ? (int)Math.Min(at + pauseLeft, frames) : frames;
        foreach (ref readonly EngineEvent each in events)
        {
            int sample = Math.Min(each.Sample, frames - 1);
            if (pauseLeft <= 0 || each.Kind != EventKind.Parameter || sample >= end)
            {
                return Math.Min(sample, end);
            }
        }

        return end;
    }

    private void BeginBlock(AudioPath audio)
    {
        if (mustEndNotes)
        {
            mustEndNotes = false;
            Retuner.EndAll(isPanic: false);
        }

        if (wasMtsEspMaster != MtsEsp.IsMaster)
        {
            wasMtsEspMaster = !wasMtsEspMaster;
            applied.Invalidate();
        }

        MtsEsp.Restore();
        if (mustSayFarewell)
        {
            mustSayFarewell = false;
            Retuner.EndAll(isPanic: false);
            Retuner.Router.Output.Close(isForGood: true);
        }

        if (mustIntroduceOutput)
        {
            mustIntroduceOutput = false;
            Retuner.Router.Output.Forget();
        }

        EngineEvent next = default;
        for (int taken = 0; taken < 256 && played.TryRead(ref next); taken++)
        {
            Take(audio, next, default);
        }
    }

    private void Take(AudioPath audio, in EngineEvent taken, ReadOnlySpan<byte> sysEx)
    {
        if (taken.Kind == EventKind.Parameter)
        {
            applied.Automate(taken);
        }
        else if (taken.Kind == EventKind.Touch)
        {
            TakeUpSettings(audio);
            audio.Voice.Touch(taken.Number, taken.Cents, applied.Values.IsOn(ParameterId.Bypass) ? 0 : taken.Value);
        }
        else
        {
            TakeUpSettings(audio);
            Retuner.Take(taken, sysEx);
        }
    }

    private void EndHop(AudioAnalyzer analyzer)
    {
        // A new key leaves the notes alone unless the tuning reads it, so they are the same with no analysis.
        if (listener.Hear(analyzer, Seconds) && Retuner.Planner.Configure(applied.Values, applied.Tables, listener.Key))
        {
            Retuner.Refresh(solvesChord: true);
        }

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
