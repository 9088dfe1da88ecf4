using RealtimeAnalysis.Engine;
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

    // By then every glide has ended and the key has settled, so the rest of a rest can be skipped.
    private const double LongestRestSeconds = 4;

    /// <summary>Writes a retuned copy, whole or not at all.</summary>
    /// <param name="settings">An engine whose settings to use, with MPE, multichannel or MTS output; null for the defaults. It is left as it is.</param>
    /// <param name="warn">Told when the input is damaged.</param>
    /// <exception cref="InputException">The input cannot be read, or the output cannot be written or is the input.</exception>
    public static RetuneReport Retune(string inputPath, string outputPath, AudioEngine? settings = null, Action<string>? warn = null)
    {
        AtomicFile.Check(outputPath, inputPath);
        using AudioEngine engine = CopyOf(settings, EngineRole.Effect);
        (MidiFile retuned, RetuneReport report) = Retune(MidiFile.Read(inputPath, warn), inputPath, engine);
        AtomicFile.Write(outputPath, retuned.Write, inputPath);
        return report;
    }

    /// <summary>A fresh engine with another's settings, less those that need a live performance.</summary>
    internal static AudioEngine CopyOf(AudioEngine? settings, EngineRole role)
    {
        AudioEngine engine = new(role);
        engine.TryLoadState(settings?.SaveState());
        engine.SetParameter(ParameterId.Voice, role == EngineRole.Instrument ? 1 : 0);
        engine.SetParameter(ParameterId.FollowAudio, 0);
        engine.SetParameter(ParameterId.Window, 0);
        engine.SetParameter(ParameterId.Partials, (int)PartialMethod.Plain);
        return engine;
    }

    internal static (MidiFile File, RetuneReport Report) Retune(MidiFile file, string name, AudioEngine engine)
    {
        FileFeeder feeder = new(file, engine);
        CheckOutput((TuningOutput)engine.GetParameter(ParameterId.Output), feeder.DrumChannels, name);
        RetunedTracks tracks = new(file, feeder);
        using EventBuffer input = new(), output = new();
        engine.Prepare(SampleRate);
        while (!feeder.IsDone)
        {
            double seconds = feeder.Events[feeder.Position].Seconds;
            feeder.Feed(input, tracks.Keep);
            double restSamples = feeder.IsDone ? 0 : Math.Round(feeder.Events[feeder.Position].Seconds * SampleRate) - Math.Round(seconds * SampleRate);
            engine.Process(new AudioBlock((int)Math.Clamp(restSamples, 0, LongestRestSeconds * SampleRate)), input, output);
            if (feeder.IsDone)
            {
                // Notes that the file never released end with it.
                engine.Reset();
                engine.Process(default, null, output);
            }

            tracks.Take(output, SampleRate);
        }

        ThrowIfFaulty(engine);
        return (tracks.ToFile(), new RetuneReport(tracks.Notes, engine.MistunedNotes, engine.MisvoicedNotes));
    }

    /// <summary>Passing notes through is right on stage, but a file must not be written that way unannounced.</summary>
    internal static void ThrowIfFaulty(AudioEngine engine)
    {
        if (engine.Fault is { } fault)
        {
            throw new InvalidOperationException("The engine failed.", fault);
        }
    }

    private static void CheckOutput(TuningOutput output, int drumChannels, string name)
    {
        string? cause = output > TuningOutput.Mts ? "a MIDI file can hold only MPE, multichannel or MTS tuning"
            : output == TuningOutput.Mpe && (drumChannels & 0b11) != 0 ? "drums on channel 1 or 2 leave no room for an MPE zone; choose multichannel or MTS output"
            : output == TuningOutput.Multichannel && (drumChannels | (1 << 9)) == 0xFFFF ? "drums take every channel; choose MTS output"
            : null;
        if (cause is not null)
        {
            throw new InputException(name, cause);
        }
    }
}
