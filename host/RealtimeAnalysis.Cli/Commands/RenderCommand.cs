using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Rendering;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Cli.Commands;

internal static class RenderCommand
{
    public static Command Create()
    {
        Argument<string> file = new("MIDI") { Description = "A MIDI file." };
        Option<string> target = new("--out") { Description = "The WAV file to write.", HelpName = "WAV", Required = true };
        InstrumentOptions instruments = new();
        Option<int> rate = Options.Number("--rate", "The sample rate, in hertz.", 48000, 16000, 192000);
        Option<float> level = TuningOptions.For(ParameterId.VoiceLevel, "--level", "The gain, in decibels.");
        Option<bool> replaces = RetuneCommand.ReplaceTuning();
        TuningOptions tuning = new();
        Command command = new("render", "Play a MIDI file, retuned, into a WAV file.") { file, target, rate, level };
        instruments.AddTo(command);
        tuning.AddTo(command);
        command.Add(replaces);
        command.SetAction(given =>
        {
            (string input, string output) = (given.GetRequiredValue(file), given.GetRequiredValue(target));
            (InstrumentChoice? choice, string? soundFont) =
                (instruments.PluginOf(given), instruments.SoundFontOf(given));
            Options.CheckOutputs([input, soundFont ?? choice?.Path ?? input, .. tuning.Files(given)], output);
            if (Path.GetExtension(output).ToLowerInvariant() is ".mp3" or ".flac" or ".ogg" or ".aif" or ".aiff" or ".m4a" or ".opus")
            {
                throw new InputException(output, "render writes only WAV; end the name in .wav");
            }

            using AudioEngine settings = new();
            tuning.Apply(given, settings);
            settings.SetParameter(ParameterId.VoiceLevel, given.GetValue(level));
            if (choice is not null)
            {
                // Loading and trying a plugin can take long, so a file that is no piece is refused first.
                _ = MidiFile.Read(input);
            }

            using InstrumentRack rack = new(given.GetValue(rate), HostOptions.Log.Say) { KeepsState = false };
            InstrumentStatus? hosted = choice is null ? null : rack.Choose(choice).GetAwaiter().GetResult();
            MidiRenderer renderer = new()
            {
                Settings = settings,
                SampleRate = given.GetValue(rate),
                SoundFontPath = hosted is { IsPlugin: false } ? hosted.Info.Path : soundFont,
                Host = hosted is not { IsPlugin: true } ? null : voice =>
                    new RenderedPlugin(voice, voice.Engines, rack.Bay, hosted.LatencyFrames, hosted.SampleRateHertz),
                DropsOldTuning = given.GetValue(replaces),
                Warn = Terminal.Warn,
            };
            (double seconds, RetuneReport? report) = Terminal.WithProgress("Rendering", progress => renderer.Render(input, output, progress));
            if (report is not null)
            {
                RetuneCommand.WarnOfShortage(input, report, "; the built-in voice has no such limit");
            }

            Console.WriteLine($"{TextFile.Printable(output)}: {Table.Clock(seconds)}");
        });
        return command;
    }
}
