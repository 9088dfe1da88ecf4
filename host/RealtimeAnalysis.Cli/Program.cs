using System.CommandLine;
using RealtimeAnalysis.Cli;
using RealtimeAnalysis.Cli.Commands;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Windows;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Live.Hosting;

if (args is [DecoderProcess.Argument, string recording])
{
    return DecoderProcess.Serve(recording);
}

if (args is [ProbeProcess.Argument, string folder])
{
    ProbeProcess.Serve(folder);
}

DecoderProcess.Offer();
InstrumentRack.ProbeCommand = DecoderProcess.CommandFor(ProbeProcess.Argument);
Terminal.UseUtf8();
RootCommand root = new("Roughness, Tonnetz topology and just intonation, live and on files.");
root.Add(DemoCommand.Create());
root.Add(LiveCommand.Create());
root.Add(MonitorCommand.Create());
root.Add(DevicesCommand.Create());
root.Add(CalibrateCommand.Create());
root.Add(InstallCommand.Create());
root.Add(AnalyzeCommand.Create());
root.Add(FingerprintCommand.Create());
root.Add(KeyCommand.Create());
root.Add(PatternsCommand.Create());
root.Add(StructureCommand.Create());
root.Add(SimilarityCommand.Create());
root.Add(TemperamentsCommand.Create());
root.Add(ScaleCommand.Create());
root.Add(RetuneCommand.Create());
root.Add(RenderCommand.Create());
if (OperatingSystem.IsWindows() && args.Length == 0 && DoubleClick.HasHappened)
{
    int exitCode = CommandRunner.Run(root, ["live"]);
    if (exitCode != 0)
    {
        DoubleClick.KeepErrorInSight();
    }

    return exitCode;
}

return CommandRunner.Run(root, OperatingSystem.IsWindows() ? Wildcards.Expand(args) : args);
