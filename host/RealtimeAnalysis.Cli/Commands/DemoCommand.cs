using System.CommandLine;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Files;

namespace RealtimeAnalysis.Cli.Commands;

internal static class DemoCommand
{
    public static Command Create()
    {
        HostOptions host = new();
        TuningOptions tuning = new();
        Command command = new("demo", "Play a progression tempered and then just, with the window.");
        host.AddTo(command);
        tuning.AddTo(command);
        command.SetAction(given =>
        {
            using AudioEngine engine = new(EngineRole.Instrument);
            tuning.Apply(given, engine);
            Run(engine, host.PortsOf(given), host.ShowOf(given));
        });
        return command;
    }

    private static void Run(AudioEngine engine, LiveOptions ports, ShowOptions show)
    {
        // With no window to close, it plays once.
        var piece = DemoPiece.Create(loops: show.OpensWindow || show.Seconds is not null, engine.GetParameter(ParameterId.Depth));
        show = show with { Seconds = show.Seconds ?? (show.OpensWindow ? null : piece.LengthSeconds), EndsWithWindow = true };
        using BlockProcessor processor = new(engine, passesInput: false) { Sequence = piece };
        bool? wasJust = null;
        new LiveHost(engine, processor, ports with { Name = "rta-demo", AudioIn = PortChoice.None, Midi = MidiChoice.None }, show, HostOptions.Log) { Progressed = Announce }.Run();

        void Announce(double seconds)
        {
            if (wasJust != DemoPiece.IsJustAt(seconds))
            {
                wasJust = DemoPiece.IsJustAt(seconds);
                HostOptions.Log.Say(wasJust.Value ? "Just intonation: the same chords, and the beating stops." : "Equal temperament: listen for the beating in each chord.");
            }
        }
    }
}
