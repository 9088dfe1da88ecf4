using RealtimeAnalysis.Benchmarks;
using RealtimeAnalysis.Offline;

Dictionary<string, Action<Corpus>> parts = new()
{
    ["hop"] = HopBenchmark.Run,
    ["diagrams"] = DiagramBenchmark.Run,
    ["blocks"] = BlockBenchmark.Run,
    ["events"] = EventBenchmark.Run,
    ["cable"] = CableBenchmark.Run,
    ["automation"] = AutomationBenchmark.Run,
    ["hosting"] = HostingBenchmark.Run,
    ["crowd"] = _ => SoakBenchmark.RunCrowd(),
    ["editor"] = _ => EditorBenchmark.Run(),
    ["soak"] = _ => SoakBenchmark.Run(hours: 1, "VST3", "CLAP"),
    ["day"] = _ => SoakBenchmark.Run(hours: 24, "VST3"),
};
if (args.Length == 0 || !Directory.Exists(args[0]) || !args.Skip(1).All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Usage: scripts/benchmark.sh FOLDER [{string.Join('|', parts.Keys)}]...");
    return 2;
}

try
{
    Corpus corpus = new(args[0]);
    Console.WriteLine($"{corpus.Recordings.Count} recordings and {corpus.Performances.Count} MIDI files.");
    foreach (string part in args.Length > 1 ? args[1..] : [.. parts.Keys.Except(["day"])])
    {
        Console.WriteLine($"\n{part}");
        parts[part](corpus);
    }
}
catch (InputException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 2;
}

return Report.Misses == 0 ? 0 : 1;
