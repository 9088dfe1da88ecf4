using System.CommandLine;
using System.Diagnostics;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Calibrating;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Cli.Commands;

internal sealed class CalibrateCommand
{
    private const int PollMilliseconds = 40;

    // A program that has just started may take a moment to show its ports.
    private const double ConnectingSeconds = 3;

    private readonly Option<string[]> midiOut = HostOptions.Ports("--midi-out", "The synthesizer");
    private readonly Option<string[]> audioIn = HostOptions.Ports("--audio-in", "Where its sound comes in");
    private readonly Option<string> audio =
        Options.Choice("--audio", "JACK, or the system's devices.", HostOptions.Drivers[..^1]);
    private readonly Option<string> midi = Options.Choice(
        "--midi", "JACK's MIDI ports, or RtMidi on the system's service or on JACK.", LiveCommand.MidiServices[..^1]);
    private readonly Option<bool> noSave =
        new("--no-save") { Description = "Leave the set-up of 'rta live' as it is." };
    private readonly Option<bool> json = Options.Json();

    public static Command Create()
    {
        CalibrateCommand own = new();
        Command command = new(
            "calibrate", "Find out by listening how a synthesizer is tuned, and set 'rta live' up for it.")
        {
            own.midiOut, own.audioIn, own.audio, own.midi, own.noSave, own.json,
        };
        command.SetAction(own.Run);
        return command;
    }

    private static Verdict Listen(LiveOptions ports)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        using BlockProcessor processor = new(engine, passesInput: false);
        using Connections connections = new(ports, processor, HostOptions.Log);
        connections.Start();
        for (long start = Stopwatch.GetTimestamp(); FindObstacle(connections) is { } obstacle; Poll())
        {
            if (Stopwatch.GetElapsedTime(start).TotalSeconds > ConnectingSeconds)
            {
                throw obstacle;
            }
        }

        HostOptions.Log.Say(Calibration.Notice);
        using Calibration calibration = new(processor, connections);
        using PosixSignalRegistration interrupt = StopOn(PosixSignal.SIGINT), terminate = StopOn(PosixSignal.SIGTERM);
        while (calibration.Poll())
        {
            Poll();
        }

        return calibration.Verdict ?? throw new InputException("calibration", calibration.Interruption);

        void Poll()
        {
            Thread.Sleep(PollMilliseconds);
            connections.Poll();
        }

        PosixSignalRegistration StopOn(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            calibration.Stop();
        });
    }

    private static InputException? FindObstacle(Connections connections) =>
        !connections.HasAudioInput
            ? new InputException("--audio-in", "no such input is there; 'rta devices' lists those that are")
        : connections.MidiTargets.Connected.Count == 0
            ? new InputException("--midi-out", "no such synthesizer is there; 'rta devices' lists those that are")
        : null;

    private static string[] OptionsOf(Verdict verdict) => verdict.Output is not { } output ? [] :
    [
        "--output",
        SettingOptions.NameOf(output),
        .. verdict.RangeParameter is { } range ? ["--set", $"{range.Key}={verdict.RangeSemitones}"] : (string[])[],
        FormattableString.Invariant($"{SettingOptions.OffsetName}={verdict.CorrectedCents:0.0}"),
    ];

    private static void PrintJson(Verdict verdict) => Json.PrintObject(writer =>
    {
        bool works = verdict.Output is not null;
        writer.WriteString("output", verdict.Output is { } output ? SettingOptions.NameOf(output) : null);
        writer.Key("bend_range")
            .Number(works && verdict.RangeParameter is not null ? verdict.RangeSemitones : double.NaN);
        writer.Key("offset_cents").Number(verdict.OffsetCents ?? double.NaN);
        writer.Key("error_cents").Number(works ? Math.Round(verdict.Found!.ErrorCents, 1) : double.NaN);
        writer.Key("options").List(OptionsOf(verdict), writer.WriteStringValue);
        writer.WriteString("text", verdict.Text);
    });

    private static void Keep(Verdict verdict, LiveOptions ports, StoredFile<StoredSetup> memory)
    {
        using SetupLock? held = SetupLock.TryTake(StoredSetup.UsualFolder);
        if (held is null)
        {
            Terminal.Warn("This is not kept, since 'rta live' is running. Stop it first, or press Calibrate there.");
            return;
        }

        // Read again: a host may have been used and stopped while the test notes played.
        using AudioEngine settings = new(EngineRole.Instrument);
        StoredSetup? left = memory.Load();
        left?.ApplyTo(settings);
        if (memory.IsWritable)
        {
            verdict.ApplyTo(settings);
            settings.SetParameter(ParameterId.Voice, 0);
            memory.Save(StoredSetup.Of(ports, settings, left?.Instrument));
            string beside = left?.Instrument is null ? "" : ", beside its instrument";
            HostOptions.Log.Say(
                $"'rta live' with no options now plays this synthesizer{beside}. That is kept in {memory.Path}.");
        }
    }

    private int Run(ParseResult given)
    {
        StoredFile<StoredSetup> memory = StoredSetup.FileIn(StoredSetup.UsualFolder);
        LiveOptions ports = PortsOf(given, memory.Load()?.DevicesIn(new LiveOptions()) ?? new LiveOptions());
        if (memory.Trouble is { } trouble)
        {
            Terminal.Warn(trouble);
        }

        Verdict verdict = Listen(
            ports with { Name = "rta-calibrate", AudioOut = PortChoice.None, MidiIn = PortChoice.None });
        if (given.GetValue(json))
        {
            PrintJson(verdict);
        }
        else
        {
            Console.WriteLine(verdict.Text);
            if (verdict.Output is not null)
            {
                Console.WriteLine($"As options of 'rta live': {string.Join(' ', OptionsOf(verdict))}");
            }
        }

        if (verdict.Output is not null && !given.GetValue(noSave))
        {
            Keep(verdict, ports, memory);
        }

        return verdict.Output is null ? CommandRunner.BadInput : 0;
    }

    /// <summary>What is not given is as <c>rta live</c> was left.</summary>
    private LiveOptions PortsOf(ParseResult given, LiveOptions left)
    {
        LiveOptions ports = given.GetResult(audio) is { Implicit: false }
            ? left.OnService((AudioChoice)Array.IndexOf(HostOptions.Drivers, given.GetValue(audio)))
            : left.Audio == AudioChoice.Clock ? left.OnService(AudioChoice.Auto) : left;
        ports = ports with
        {
            Midi = (MidiChoice)Array.IndexOf(LiveCommand.MidiServices, given.GetValue(midi)),
            AudioIn = given.GetValue(audioIn) is [_, ..] inputs ? new PortChoice(inputs) : ports.AudioIn,
            MidiOut = given.GetValue(midiOut) is [_, ..] outputs ? new PortChoice(outputs) : ports.MidiOut,
        };
        return !ports.MidiOut.IsNamed
            ? throw new InputException(midiOut.Name, "must name the synthesizer; 'rta devices' lists the names")
            : ports.AudioIn.IsNone ? throw new InputException(audioIn.Name, "must name where the synthesizer is heard")
            : ports;
    }
}
