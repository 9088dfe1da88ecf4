using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>Plays a MIDI file, retuned, into a stereo WAV file.</summary>
internal sealed class MidiRenderer
{
    private const int MostHours = 6;
    private const double TailSeconds = 1.5;
    private const int BlockFrames = 4096;

    public required AudioEngine Settings { get; init; }

    public int SampleRate { get; init; } = 48000;

    /// <summary>Null for the built-in voice.</summary>
    public string? SoundFontPath { get; init; }

    /// <summary>Puts a hosted plugin in the place of the built-in voice, whose engines feed it.</summary>
    public Func<VoiceInstrument, IInstrument>? Host { get; init; }

    /// <summary>Whether the tuning that the notes come with is left out.</summary>
    public bool DropsOldTuning { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>Returns the length in seconds, and for a SoundFont what retuning did.</summary>
    public (double Seconds, RetuneReport? Report) Render(string inputPath, string outputPath, Action<double>? progress = null)
    {
        MidiFile file = MidiFile.Read(inputPath, Warn);
        if (file.Seconds > MostHours * 3600)
        {
            throw new InputException(inputPath, $"lasts {file.Seconds / 3600:0.0} hours, and the limit for rendering is {MostHours}");
        }

        RetuneReport? report = null;
        using FileFeeder feeder = OpenFeeder(file, inputPath);
        NoteWarnings warnings = new(feeder, inputPath, Warn);
        using IInstrument instrument = SoundFontPath is null
            ? OpenVoice(feeder, inputPath)
            : OpenSoundFont(MidiRetuner.Retune(file, inputPath, feeder), SoundFontPath, warnings, out report);
        using AtomicFile output = new(outputPath, inputPath, SoundFontPath ?? inputPath);
        using (WaveWriter writer = new(output.Stream, SampleRate, 2))
        {
            if (Play(instrument, writer, (long)((file.Seconds + TailSeconds) * SampleRate), progress) is > 1 and float peak)
            {
                Warn?.Invoke($"{outputPath}: the loudest moment is {20 * Math.Log10(peak):0.0} dB over full scale, and is clipped; lower --level");
            }
        }

        output.Commit();
        warnings.ForRendering(DropsOldTuning);
        return (file.Seconds + TailSeconds, report);
    }

    private FileFeeder OpenFeeder(MidiFile file, string inputPath)
    {
        HostCapabilities host = new() { IsInProcess = true, DropsOldTuning = DropsOldTuning };
        return SoundFontPath is null
            ? new FileFeeder(file, inputPath, NewVoice, host, SampleRate)
            : MidiRetuner.FeederFor(file, inputPath, Settings, TuningOutput.Multichannel, host);

        // Under this output each part keeps its own pedal.
        AudioEngine NewVoice() => MidiRetuner.CopyOf(Settings, EngineRole.Instrument, TuningOutput.NoteExpression);
    }

    private IInstrument OpenVoice(FileFeeder feeder, string inputPath)
    {
        if (feeder.Ports.Any(port => port.Survey.Kits != 0))
        {
            string player = Host is null ? "the built-in voice" : "a pitched instrument";
            Warn?.Invoke($"{inputPath}: {player} leaves out the drums; a SoundFont plays them");
        }

        VoiceInstrument voice = new(feeder);
        return Host?.Invoke(voice) ?? voice;
    }

    private SoundFontInstrument OpenSoundFont(
        (MidiFile File, RetuneReport Report) retuned, string soundFontPath, NoteWarnings warnings, out RetuneReport report)
    {
        SoundFontInstrument instrument = new(retuned.File, soundFontPath, SampleRate);
        warnings.ForSpreading();
        report = retuned.Report;
        return instrument;
    }

    /// <summary>Returns the peak level.</summary>
    private float Play(IInstrument instrument, WaveWriter writer, long frames, Action<double>? progress)
    {
        float[] left = new float[BlockFrames], right = new float[BlockFrames], interleaved = new float[2 * BlockFrames];
        float peak = 0, gain = SoundFontPath is null && Host is null ? 1 : float.Exp10(
            Settings.GetParameter(ParameterId.VoiceLevel) / 20);
        while (writer.Frames < frames)
        {
            while (Math.Round(instrument.NextSeconds * SampleRate) <= writer.Frames)
            {
                instrument.PlayNext();
            }

            int count = (int)Math.Min(BlockFrames, Math.Min(Math.Round(instrument.NextSeconds * SampleRate), frames) - writer.Frames);
            instrument.Render(left.AsSpan(0, count), right.AsSpan(0, count));
            for (int at = 0; at < 2 * count; at++)
            {
                interleaved[at] = gain * (at % 2 == 0 ? left : right)[at / 2];
                peak = Math.Max(peak, Math.Abs(interleaved[at]));
            }

            writer.Write(interleaved.AsSpan(0, 2 * count));
            progress?.Invoke((double)writer.Frames / frames);
        }

        return peak;
    }
}
