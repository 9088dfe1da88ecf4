using System.CommandLine;
using RealtimeAnalysis.Cli;
using RealtimeAnalysis.Cli.Commands;

RootCommand root = new("Roughness, Tonnetz topology and just intonation, live and on files.");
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
return CommandRunner.Run(root, args);
