using System.CommandLine;
using System.Numerics;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Cli.Plots;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Recordings;

namespace RealtimeAnalysis.Cli.Commands;

internal static class AnalyzeCommand
{
    private static readonly Argument<string> FileArgument = new("AUDIO") { Description = "A recording or a video, or - for standard input." };
    private static readonly Option<int> WindowOption = Options.Number(
        "--window", "Samples in a window at 44.1 or 48 kHz: a power of two.", AudioAnalyzer.DefaultWindow, AudioAnalyzer.SmallestWindow, AudioAnalyzer.LargestWindow);

    private static readonly Option<int> HopOption = Options.Number("--hop", "Samples from one frame to the next.", AudioAnalyzer.DefaultHop, 16, 1 << 20);
    private static readonly Option<string> PartialsOption = PieceOptions.Partials();
    private static readonly Option<int> SmoothOption = Options.Number("--smooth", "Frames in the moving average.", 20, 1, 100_000);
    private static readonly Option<double> ShortestOption = Options.Number("--shortest", "The shortest section, in seconds.", 1.0, 0, 86_400);
    private static readonly Option<string> HeightsOption = PieceOptions.Heights();
    private static readonly Option<string?> CsvOption = Options.File("--csv", "Write every frame as CSV.");
    private static readonly Option<string?> LabelsOption = Options.File("--labels", "Write the sections as labels for Audacity.");
    private static readonly Option<string?> PlotOption = PieceOptions.Plot("the roughness over a spectrogram");
    private static readonly Option<bool> JsonOption = Options.Json();

    public static Command Create()
    {
        Command command = new("analyze", "Measure a recording's roughness, beats and chroma, and cut it into sections.")
        {
            FileArgument, WindowOption, HopOption, PartialsOption, SmoothOption, ShortestOption, HeightsOption, CsvOption, LabelsOption, PlotOption, JsonOption,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult given)
    {
        string path = given.GetRequiredValue(FileArgument);
        if (!BitOperations.IsPow2(given.GetValue(WindowOption)))
        {
            throw new InputException("--window", $"{given.GetValue(WindowOption)} is not a power of two; try {BitOperations.RoundUpToPowerOf2((uint)given.GetValue(WindowOption))}");
        }

        Options.CheckOutputs([path], given.GetValue(CsvOption), given.GetValue(LabelsOption), given.GetValue(PlotOption));
        Spectrogram spectrogram = new();
        RecordingAnalysis analysis = Terminal.WithProgress("Analysing", progress => RecordingAnalysis.Of(
            new RecordingStream(path, PieceOptions.MethodOf(given.GetValue(PartialsOption)), Terminal.Warn, progress)
            {
                Window = given.GetValue(WindowOption),
                Hop = given.GetValue(HopOption),
            },
            given.GetValue(PlotOption) is null ? null : spectrogram.Add));
        float[] smoothed = RoughnessCurve.MovingAverage(analysis.Roughness, given.GetValue(SmoothOption));
        AnalysisReport report = new(analysis, smoothed, analysis.Segments(smoothed, given.GetValue(ShortestOption)), PieceOptions.Scaled(analysis.Heights, given.GetRequiredValue(HeightsOption)));
        TextOutput.WriteIfNamed(given.GetValue(CsvOption), report.WriteCsv);
        TextOutput.WriteIfNamed(given.GetValue(LabelsOption), report.WriteLabels);
        if (given.GetValue(PlotOption) is string picture)
        {
            AnalysisPlot.Save(picture, path, report, spectrogram);
        }

        (given.GetValue(JsonOption) ? report.PrintJson : (Action)report.PrintTables)();
    }
}
