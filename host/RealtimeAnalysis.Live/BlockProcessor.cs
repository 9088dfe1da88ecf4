using System.Diagnostics;
using System.Runtime;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live.Files;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live;

/// <summary>
/// What the audio thread does in a block, whichever driver calls: it gathers audio and MIDI from ports and files, runs the
/// engine, and hands the result to ports and the recorder. Nothing here allocates, locks or waits.
/// </summary>
internal sealed class BlockProcessor : IDisposable
{
    /// <summary>JACK's longest period. A longer block comes out silent.</summary>
    public const int MaxBlockFrames = 8192;

    // A flood is spread over blocks, so that one block's work is bounded.
    private const int MostDeviceMessages = 1024, MostDeviceBytes = 8192;

    private readonly AudioEngine engine;
    private readonly bool passesInput;
    private readonly EventBuffer received = new();
    private readonly ReleaseKeeper toDevices = new();
    private readonly byte[] message = new byte[MidiRing.LongestMessage];
    private readonly float[] heardLeft = new float[MaxBlockFrames], heardRight = new float[MaxBlockFrames];
    private readonly MidiInbox sysExPieces = new();
    private volatile bool isBridged, isDeaf, mustStop, hasDroppedSysEx;
    private bool hasStopped;
    private double seconds;
    private long blocks, compiledMethods;
    private int sampleRateHertz;

    public BlockProcessor(AudioEngine engine, bool passesInput) =>
        (this.engine, this.passesInput, Outlet) = (engine, passesInput, new MidiOutlet(engine, Loops, Meters));

    /// <summary>Takes the place of the audio input.</summary>
    public AudioFilePlayer? AudioFile { get; init; }

    public Sequence? Sequence { get; init; }

    public Recorder? Recorder { get; init; }

    /// <summary>Hosts an instrument in place of the built-in voice.</summary>
    public InstrumentRack? Rack { get; init; }

    public MidiRing FromDevices { get; } = new();

    public MidiRing ToDevices { get; } = new();

    public ActivityMeters Meters { get; } = new();

    public LoopGuard Loops { get; } = new();

    public MidiOutlet Outlet { get; }

    /// <summary>From any thread. While it is, ports and files do not reach the engine.</summary>
    public bool IsDeaf
    {
        get => isDeaf;
        set => isDeaf = value;
    }

    /// <summary>Whether anyone reads <see cref="ToDevices"/>.</summary>
    public bool IsBridged
    {
        get => isBridged;
        set => isBridged = value;
    }

    /// <summary>Whether a SysEx has ever found no room on its way through.</summary>
    public bool HasDroppedSysEx => hasDroppedSysEx || Outlet.HasDroppedSysEx || sysExPieces.HasDroppedOverlong;

    /// <summary>How much audio has been processed.</summary>
    public double Seconds => Volatile.Read(ref seconds);

    public long Blocks => Volatile.Read(ref blocks);

    /// <summary>How many methods the runtime has compiled on the audio thread. Native code has none.</summary>
    public long CompiledMethods => Volatile.Read(ref compiledMethods);

    /// <summary>While no driver runs.</summary>
    public void Prepare(int hertz)
    {
        if (hertz != sampleRateHertz)
        {
            sampleRateHertz = hertz;
            engine.Prepare(hertz);
            Rack?.Prepare(hertz);
            AudioFile?.Prepare(hertz);
            Recorder?.Prepare(hertz);
        }
    }

    /// <summary>From any thread, when a source of notes has gone and its note-offs will never come.</summary>
    public void ReleaseAllNotes() => engine.SetParameter(ParameterId.Panic, 1);

    /// <summary>
    /// Not on the audio thread: ends every note, returns the synthesizer to its defaults, and leaves the
    /// <see cref="Outlet"/> closed.
    /// </summary>
    public void SayFarewell(double moreSeconds)
    {
        ReleaseAllNotes();
        Outlet.Close();
        WaitUntilSent(moreSeconds);
    }

    /// <summary>From any thread: a synthesizer was just connected, and needs its bend ranges before the next note.</summary>
    public void IntroduceOutput()
    {
        engine.IntroduceOutput();
        Loops.NoteConnection();
    }

    /// <summary>
    /// Not on the audio thread: waits until what was asked for so far has left through the ports, or three seconds.
    /// </summary>
    public void WaitUntilSent(double moreSeconds = 0)
    {
        (double dueSeconds, long dueBlocks, long start) = (Seconds + moreSeconds, Blocks + 4, Stopwatch.GetTimestamp());
        while ((Seconds < dueSeconds || Blocks < dueBlocks || (isBridged && !ToDevices.IsEmpty))
            && Stopwatch.GetElapsedTime(start).TotalSeconds < 3)
        {
            Thread.Sleep(5);
        }
    }

    /// <summary>From any thread: ends every note, and takes no more from ports or files.</summary>
    public void StopListening() => mustStop = true;

    /// <summary>
    /// Before <see cref="Process"/>, for each message. If a release finds no room, the engine ends all notes.
    /// </summary>
    public void Receive(int frame, ReadOnlySpan<byte> midi)
    {
        // JACK's bridges to ALSA hand over a long SysEx in pieces.
        if (midi is [0xF0] or [0xF0, .., not 0xF7] or [< 0x80 or 0xF7, ..])
        {
            sysExPieces.Add(midi);
            while (sysExPieces.Receive(message) is > 0 and int length)
            {
                Admit(frame, message.AsSpan(0, length));
            }
        }
        else
        {
            Admit(frame, midi);
        }
    }

    /// <summary>From any thread: whether a port or queue took a message.</summary>
    public void NoteOutcome(ReadOnlySpan<byte> midi, bool isTaken)
    {
        if (!isTaken && midi is [0xF0, ..])
        {
            hasDroppedSysEx = true;
        }
    }

    public void Process(ReadOnlySpan<float> inLeft, ReadOnlySpan<float> inRight, Span<float> outLeft, Span<float> outRight)
    {
        int frames = outLeft.Length;
        if (frames > MaxBlockFrames)
        {
            Outlet.Clear();
            outLeft.Clear();
            outRight.Clear();
            return;
        }

        // A copy, because JACK hands over one buffer for both ends of a cable from an output back to an input.
        Span<float> left = heardLeft.AsSpan(0, frames), right = heardRight.AsSpan(0, frames);
        inLeft.CopyTo(left);
        inRight.CopyTo(right);
        AudioFile?.Play(left, right);
        Meters.Hear(left, right);
        Outlet.Begin();
        GatherMidi(frames);
        AudioBlock block = new(frames) { InLeft = left, InRight = right, OutLeft = outLeft, OutRight = outRight };
        if (Rack is null)
        {
            engine.Process(block, received, Outlet.FromEngine);
        }
        else
        {
            Rack.Bay.Run(engine, block, received, Outlet.FromEngine);
        }

        received.Clear();
        Outlet.End(left, right, seconds);
        SendMidi();

        Add(outLeft, left);
        Add(outRight, right);
        Recorder?.TakeAudio(left, right);
        if (passesInput || AudioFile is not null)
        {
            left.CopyTo(outLeft);
            right.CopyTo(outRight);
        }

        Volatile.Write(ref seconds, seconds + ((double)frames / sampleRateHertz));
        Volatile.Write(ref blocks, blocks + 1);
        if (RuntimeFeature.IsDynamicCodeCompiled)
        {
            Volatile.Write(
                ref compiledMethods, Math.Max(compiledMethods, JitInfo.GetCompiledMethodCount(currentThread: true)));
        }
    }

    public void Dispose()
    {
        received.Dispose();
        Outlet.Dispose();
    }

    private static void Add(ReadOnlySpan<float> voice, Span<float> input)
    {
        for (int frame = 0; frame < input.Length; frame++)
        {
            input[frame] = (float.IsFinite(input[frame]) ? input[frame] : 0) + voice[frame];
        }
    }

    private void Admit(int frame, ReadOnlySpan<byte> midi)
    {
        if (Loops.Admits(midi))
        {
            Meters.CountIn(midi);
            NoteOutcome(midi, received.AddMidi(frame, midi));
        }
    }

    private void GatherMidi(int frames)
    {
        for (int count = 0, bytes = 0;
            count < MostDeviceMessages && bytes < MostDeviceBytes && !FromDevices.IsEmpty;
            count++)
        {
            ReadOnlySpan<byte> midi = FromDevices.Read(message, out _);
            bytes += midi.Length;
            Admit(0, midi);
        }

        Sequence?.Play(seconds, frames, sampleRateHertz, received);
        if (isDeaf || Outlet.IsClosing)
        {
            received.Clear();
        }

        if (Loops.TakeMustEndNotes())
        {
            received.AddParameter(0, ParameterId.Panic, 1);
        }

        if (mustStop)
        {
            received.Clear();
            received.AddParameter(0, ParameterId.Panic, hasStopped ? 0 : 1);
            hasStopped = true;
        }
    }

    private void SendMidi()
    {
        for (int index = 0; Recorder is not null && index < Outlet.FromEngine.Count; index++)
        {
            var midi = Outlet.FromEngine.GetMidi(index, out int frame);
            Recorder.TakeMidi(midi, seconds + ((double)frame / sampleRateHertz));
        }

        if (isBridged)
        {
            Outlet.SendTo(ToDevices, toDevices);
        }
    }
}
