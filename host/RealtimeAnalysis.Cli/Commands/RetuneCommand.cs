using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Pieces;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Cli.Commands;

internal static class RetuneCommand
{
    private static readonly string[] Outputs = ["mpe", "multichannel", "mts"];

    public static Command Create()
    {
        Argument<string[]> files = new("MIDI") { Description = "MIDI files, or folders of them.", Arity = ArgumentArity.OneOrMore };
        Option<string> target = new("--out") { Description = "The file to write or, for several inputs, the folder.", HelpName = "FILE_OR_FOLDER", Required = true };
        Option<string> output = Options.Choice("--output", "How the synthesizer is told the tuning. General MIDI players need multichannel.", Outputs);
        Option<int> range = Options.Number("--bend-range", "In semitones; 0 means 48 for MPE and 2 for multichannel, whose largest is 24.", 0, 0, 96);
        Option<bool> json = Options.Json(), replaces = ReplaceTuning();
        TuningOptions tuning = new();
        Command command = new("retune", "Retune MIDI files to just intonation.") { files, target, output, range, replaces, json };
        tuning.AddTo(command);
        command.SetAction(given =>
        {
            using AudioEngine settings = new();
            tuning.Apply(given, settings);
            SetOutput(settings, (TuningOutput)Array.IndexOf(Outputs, given.GetValue(output)), given.GetValue(range));
            var jobs = Plan(given.GetRequiredValue(files), given.GetRequiredValue(target), tuning.Files(given));
            int written = Run(jobs, settings, given.GetValue(replaces), given.GetValue(json));
            if (written > 0 && given.GetResult(output) is not { Implicit: false } && !given.GetValue(json))
            {
                Console.WriteLine("Tuned by MPE, which suits MPE synthesizers only. "
                    + "For a General MIDI player, such as FluidSynth, add --output multichannel.");
            }

            return written == jobs.Length ? 0 : CommandRunner.BadInput;
        });
        return command;
    }

    public static Option<bool> ReplaceTuning() => new("--replace-tuning")
    {
        Description = "Leave out the tuning that the notes have already. Bends of a semitone or more stay.",
    };

    /// <summary>Says what had to give for want of channels.</summary>
    public static void WarnOfShortage(string input, RetuneReport report, string advice)
    {
        if (report.MistunedNotes + report.MisvoicedNotes > 0)
        {
            Terminal.Warn($"{input}: channels ran short: of {report.Notes} notes, {report.MistunedNotes} share a pitch bend that is over a cent out"
                + $"{(report.MisvoicedNotes > 0 ? $" and {report.MisvoicedNotes} play on another part's instrument" : "")}{advice}");
        }
    }

    private static void SetOutput(AudioEngine settings, TuningOutput output, int bendSemitones)
    {
        settings.SetParameter(ParameterId.Output, (int)output);
        if (bendSemitones > 0)
        {
            ParameterId id = output == TuningOutput.Multichannel ? ParameterId.MultichannelBendRange : ParameterId.MpeBendRange;
            settings.SetParameter(id, bendSemitones);
            if (settings.GetParameter(id) != bendSemitones)
            {
                throw new InputException("--bend-range", $"is at most {settings.GetParameter(id)} for this output");
            }
        }
    }

    private static (string Input, string Output)[] Plan(string[] named, string target, IEnumerable<string> otherInputs)
    {
        string[] inputs = [.. PieceFiles.ExpandMidi(named).Distinct()];
        bool isFolder = named.Length > 1 || Directory.Exists(named[0]) || Directory.Exists(target) || Path.EndsInDirectorySeparator(target);
        (string Input, string Output)[] jobs = [.. inputs.Select(input => (input, isFolder ? Path.Combine(target, Path.GetFileName(input)) : target))];
        if (jobs.GroupBy(job => job.Output).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(clash.Key, $"would be written for both {clash.First().Input} and {clash.Last().Input}");
        }

        AtomicFile.CheckApart(jobs.Select(job => job.Output), [.. inputs, .. otherInputs]);
        Terminal.MakeWayFor(target);
        if (isFolder)
        {
            Directory.CreateDirectory(target.Length == 0 || File.Exists(target) ? throw new InputException($"'{target}'", "expected a folder, since there are several inputs") : target);
        }

        return jobs;
    }

    /// <summary>Returns how many files it wrote.</summary>
    private static int Run((string Input, string Output)[] jobs, AudioEngine settings, bool replaces, bool isJson)
    {
        List<(string Input, string Output, RetuneReport Report)> done = Terminal.WithProgress("Retuning", progress =>
        {
            List<(string, string, RetuneReport)> written = [];
            foreach ((int index, (string input, string output)) in jobs.Index())
            {
                try
                {
                    RetuneReport report = MidiRetuner.Retune(input, output, settings, Terminal.Warn, replaces);
                    WarnOfShortage(input, report, "; --output mts has no such limit");
                    written.Add((input, output, report));
                }
                catch (InputException failure)
                {
                    Terminal.Error(failure.Message);
                }

                progress((index + 1.0) / jobs.Length);
            }

            return written;
        });
        if (isJson)
        {
            Json.Print(json => json.Objects(done, job =>
            {
                json.WriteString("file", job.Input);
                json.WriteString("out", job.Output);
                json.WriteNumber("notes", job.Report.Notes);
                json.WriteNumber("mistuned", job.Report.MistunedNotes);
                json.WriteNumber("misvoiced", job.Report.MisvoicedNotes);
            }));
        }
        else
        {
            done.ForEach(job => Console.WriteLine($"{TextFile.Printable(job.Output)}: {job.Report.Notes} notes"));
        }

        return done.Count;
    }
}
