using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Rendering;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Cli.Commands;

internal static class RenderCommand
{
    public static Command Create()
    {
        Argument<string> file = new("MIDI") { Description = "A MIDI file." };
        Option<string> target = new("--out") { Description = "The WAV file to write.", HelpName = "WAV", Required = true };
        Option<string?> soundFont = Options.File("--soundfont", "An SF2 SoundFont, in place of the built-in voice.");
        Option<int> rate = Options.Number("--rate", "The sample rate, in hertz.", 48000, 16000, 192000);
        Option<float> level = TuningOptions.For(ParameterId.VoiceLevel, "--level", "The gain, in decibels.");
        TuningOptions tuning = new();
        Command command = new("render", "Play a MIDI file, retuned, into a WAV file.") { file, target, soundFont, rate, level };
        tuning.AddTo(command);
        command.SetAction(given =>
        {
            (string input, string output) = (given.GetRequiredValue(file), given.GetRequiredValue(target));
            Options.CheckOutputs([input, given.GetValue(soundFont) ?? input, .. tuning.Files(given)], output);
            if (Path.GetExtension(output).ToLowerInvariant() is ".mp3" or ".flac" or ".ogg" or ".aif" or ".aiff" or ".m4a" or ".opus")
            {
                throw new InputException(output, "render writes only WAV; end the name in .wav");
            }

            using AudioEngine settings = new();
            tuning.Apply(given, settings);
            settings.SetParameter(ParameterId.VoiceLevel, given.GetValue(level));
            MidiRenderer renderer = new() { Settings = settings, SampleRate = given.GetValue(rate), SoundFontPath = given.GetValue(soundFont), Warn = Terminal.Warn };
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
