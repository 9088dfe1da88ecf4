using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>What retuning a file did.</summary>
/// <param name="Notes">The notes written, drums aside.</param>
/// <param name="MistunedNotes">Notes that had to share a channel's bend, and so are over a cent out or put pedalled notes out.</param>
/// <param name="MisvoicedNotes">Notes that had to play on another part's instrument.</param>
/// <remarks>A plain value, which any thread may keep.</remarks>
public sealed record RetuneReport(int Notes, int MistunedNotes, int MisvoicedNotes);

/// <summary>Retunes MIDI files with the engine that retunes live playing.</summary>
/// <remarks>Any thread but an audio thread.</remarks>
/// <example>
/// <code>
/// using AudioEngine settings = new();
/// settings.SetParameter(ParameterId.Output, (int)TuningOutput.Mts);
/// int notes = MidiRetuner.Retune("chorale.mid", "just.mid", settings).Notes;
/// </code>
/// </example>
public static class MidiRetuner
{
    private const double SampleRate = 48000;

    // An engine's output buffer refuses messages a little past this.
    private const int MostMessagesAtOnce = 7000;

    // By then every glide has ended and the key has settled, so the rest of a rest can be skipped.
    private const double LongestRestSeconds = 4;

    /// <summary>Writes a retuned copy, whole or not at all.</summary>
    /// <param name="settings">An engine whose settings to use, with MPE, multichannel or MTS output; null for the defaults. It is left as it is.</param>
    /// <param name="warn">Told when the input is damaged, or notes lose something other than the report counts.</param>
    /// <exception cref="InputException">The input cannot be read, or the output cannot be written or is the input.</exception>
    public static RetuneReport Retune(string inputPath, string outputPath, AudioEngine? settings = null, Action<string>? warn = null) =>
        Retune(inputPath, outputPath, settings, warn, dropsOldTuning: false);

    /// <param name="dropsOldTuning">Leaves out the tuning that the notes come with.</param>
    internal static RetuneReport Retune(
        string inputPath, string outputPath, AudioEngine? settings, Action<string>? warn, bool dropsOldTuning)
    {
        AtomicFile.Check(outputPath, inputPath);
        var output = (TuningOutput)(settings?.GetParameter(ParameterId.Output) ?? (int)TuningOutput.Mpe);
        if (output > TuningOutput.Mts)
        {
            throw new InputException(inputPath, "a MIDI file can hold only MPE, multichannel or MTS tuning");
        }

        MidiFile file = MidiFile.Read(inputPath, warn);
        using FileFeeder feeder = FeederFor(file, inputPath, settings, output, new() { DropsOldTuning = dropsOldTuning });
        (MidiFile retuned, RetuneReport report) = Retune(file, inputPath, feeder);
        AtomicFile.Write(outputPath, retuned.Write, inputPath);
        new NoteWarnings(feeder, inputPath, warn).ForFile(output, dropsOldTuning);
        return report;
    }

    internal static FileFeeder FeederFor(
        MidiFile file, string name, AudioEngine? settings, TuningOutput output, HostCapabilities host) =>
        new(file, name, () => CopyOf(settings, EngineRole.Effect, output), host, SampleRate);

    /// <summary>A fresh engine with another's settings, less those that need a live performance.</summary>
    internal static AudioEngine CopyOf(AudioEngine? settings, EngineRole role, TuningOutput output)
    {
        AudioEngine engine = new(role);
        engine.TryLoadState(settings?.SaveState());
        engine.SetParameter(ParameterId.Output, (int)output);
        engine.SetParameter(ParameterId.Voice, role == EngineRole.Instrument ? 1 : 0);
        engine.SetParameter(ParameterId.FollowAudio, 0);
        engine.SetParameter(ParameterId.Window, 0);
        engine.SetParameter(ParameterId.Partials, (int)PartialMethod.Plain);
        return engine;
    }

    /// <param name="feeder">From <see cref="FeederFor"/>.</param>
    internal static (MidiFile File, RetuneReport Report) Retune(MidiFile file, string name, FileFeeder feeder)
    {
        RetunedTracks tracks = new(file, feeder);
        using EventBuffer output = new();
        Action<TimedMidiEvent> keep = tracks.Keep;
        while (!feeder.IsDone)
        {
            double start = Math.Round(feeder.NextSeconds * SampleRate);
            feeder.Feed(keep);
            if (feeder.Ports.Length > 1)
            {
                Run(frames: 0);
            }

            double rest = feeder.IsDone ? 0 : Math.Round(feeder.NextSeconds * SampleRate) - start;
            Run((int)Math.Clamp(rest, 0, LongestRestSeconds * SampleRate));
            if (feeder.IsDone)
            {
                // Notes that the file never released end with it.
                Array.ForEach(feeder.Ports, port => port.Engine.Reset());
                Run(frames: 0);
            }
        }

        int mistuned = feeder.CountNotesWith(NoteTrouble.Mistuned);
        return (tracks.ToFile(), new RetuneReport(feeder.Notes, mistuned, feeder.CountNotesWith(NoteTrouble.Misvoiced)));

        void Run(int frames)
        {
            foreach (PortEngine port in feeder.Ports)
            {
                port.Process(new AudioBlock(frames), output);
                if (output.Count > MostMessagesAtOnce)
                {
                    throw new InputException(name, $"needs over {MostMessagesAtOnce} messages at "
                        + $"{feeder.Moment[0].Seconds:0.0} s to spread its notes over channels; choose MTS output");
                }

                tracks.Take(port.Survey.Port, output, SampleRate);
            }
        }
    }
}
