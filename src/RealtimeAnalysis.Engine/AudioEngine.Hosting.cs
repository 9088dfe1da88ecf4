using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine;

// The rest of the contract: what the plugin, the live host, the file commands and the worker need beyond blocks.
public sealed partial class AudioEngine
{
    private volatile bool mustIntroduceOutput, mustSayFarewell, ignoresAnalysis;

    // The engine and its frame reader, of which the last to be disposed frees the queues between them.
    private int queueUsers = 1;

    /// <summary>The parameters and tables, with the edits of which a DAW must be told. Any thread.</summary>
    [Experimental("RTA001")]
    public EngineSettings Settings { get; }

    /// <summary>
    /// How sharp the synthesizer is by itself, within 100 cents. Each note from now on is sent that much lower, unless
    /// by MTS-ESP. It is not saved. Any thread.
    /// </summary>
    [Experimental("RTA001")]
    public float SynthesizerOffsetCents
    {
        get => Retuner.Router.Outbox.OffsetCents;
        set => Retuner.Router.Outbox.OffsetCents = float.IsFinite(value) ? Math.Clamp(value, -100, 100) : 0;
    }

    /// <summary>How many notes so far have had a trouble. Audio thread.</summary>
    [Experimental("RTA001")]
    public int CountNotesWith(NoteTrouble trouble) => Retuner.Router.Troubles[trouble];

    /// <summary>
    /// Has the notes go to a hosted instrument instead of the built-in voice, or back if null. Each block adds to the
    /// buffer: notes with ids and their whole pitch, their ends, each part's controllers, and a system reset for
    /// silence. Audio thread, between blocks.
    /// </summary>
    [Experimental("RTA001")]
    public void FeedInstrument(EventBuffer? notes)
    {
        if (notes != Retuner.Router.Feed.Buffer)
        {
            Retuner.Router.Feed.Buffer = notes;
            applied.Invalidate();
        }
    }

    /// <summary>Tells the engine what its host can do. Any thread, before the first block.</summary>
    [Experimental("RTA001")]
    public void Declare(HostCapabilities host)
    {
        ignoresAnalysis = host.IgnoresAnalysis;
        Retuner.Router.Declare(host);
    }

    /// <summary>
    /// Has engines with the same settings tune their notes as one chord, each for a MIDI port of its own. Before their
    /// first block; from then on one thread runs them all. For each moment, give each its events in a block of no
    /// frames, and only then let each run on.
    /// </summary>
    [Experimental("RTA001")]
    public static void TuneTogether(IReadOnlyList<AudioEngine> engines)
    {
        NoteTable[] tables = [.. engines.Select(engine => engine.Retuner.Table)];
        foreach (AudioEngine engine in engines)
        {
            engine.Retuner.Planner.Join(engines[0].Retuner.Planner, tables);
        }
    }

    /// <summary>
    /// Says that a synthesizer was just connected, and needs its set-up before the next note. Any thread.
    /// </summary>
    [Experimental("RTA001")]
    public void IntroduceOutput() => mustIntroduceOutput = true;

    /// <summary>
    /// Has the next block end every note and leave the synthesizer as it was found: bends centred, no MPE zone, and
    /// bend ranges and the MTS table at their defaults. A later note sets it up again. Any thread.
    /// </summary>
    [Experimental("RTA001")]
    public void SayFarewell() => mustSayFarewell = true;

    /// <summary>
    /// Plays an event, other than SysEx, at the start of the next block. False if it is not valid, or 1,024 are
    /// waiting. For the one thread that has the engine's <see cref="Frames.FrameReader"/>.
    /// </summary>
    [Experimental("RTA001")]
    public bool TryPlay(in EngineEvent message) =>
        Volatile.Read(ref queueUsers) > 0 && message.IsValid && message.Kind != EventKind.SysEx
            && played.TryWrite(message);

    /// <summary>
    /// Becomes the MTS-ESP master while that output is chosen, and else resigns. Not on the audio thread.
    /// </summary>
    /// <param name="takesOver">Clears the mark that a crashed master leaves behind.</param>
    [Experimental("RTA001")]
    public MtsEspStatus UpdateMtsEsp(bool takesOver = false)
    {
        if ((TuningOutput)Settings[ParameterId.Output] != TuningOutput.MtsEsp || Settings.IsOn(ParameterId.Bypass))
        {
            MtsEsp.Resign();
            return MtsEspStatus.Unused;
        }

        return MtsEsp.Claim(takesOver);
    }

    /// <summary>Stops being the MTS-ESP master. Not on the audio thread.</summary>
    [Experimental("RTA001")]
    public void ResignMtsEsp() => MtsEsp.Resign();

    internal void OpenFrames()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (!Frames.TryOpen())
        {
            throw new InvalidOperationException("An engine has one frame reader or worker at a time.");
        }

        Interlocked.Increment(ref queueUsers);
        Frames.Queue.Clear();
    }

    internal void CloseFrames()
    {
        Frames.Close();
        ReleaseQueues();
    }

    private void ReleaseQueues()
    {
        if (Interlocked.Decrement(ref queueUsers) == 0)
        {
            arena.Dispose();
        }
    }
}
