using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>An instrument as the user asks for it.</summary>
/// <param name="Path">A CLAP, VST3 or SF2 file, or the name of an installed instrument.</param>
/// <param name="Name">The name or id of one of several in the file. Null for the first.</param>
/// <param name="Way">Null to find it out.</param>
/// <param name="RangeSemitones">Null to measure it.</param>
/// <param name="Copies">How many to run, if it needs copies.</param>
internal sealed record InstrumentChoice(
    string Path,
    string? Name = null,
    TuningWay? Way = null,
    double? RangeSemitones = null,
    int Copies = InstrumentChoice.UsualCopies)
{
    /// <summary>One for each pitch class.</summary>
    public const int UsualCopies = 12;

    public const int MostCopies = 32;

    public const double LeastRange = 0.5, MostRange = 96;

    /// <summary>What makes it unusable, or null.</summary>
    public string? FindFlaw() =>
        string.IsNullOrEmpty(Path) ? "an instrument with no name"
        : Way is { } way && !Enum.IsDefined(way) ? "no such way of tuning"
        : RangeSemitones is not (null or (>= LeastRange and <= MostRange)) ? $"a bend range of {RangeSemitones}"
        : Copies is < 1 or > MostCopies ? $"{Copies} copies"
        : null;
}

/// <summary>The instrument that plays.</summary>
/// <param name="Choice">With its file's full path and its id, so that it can be chosen again.</param>
internal sealed record InstrumentStatus(InstrumentChoice Choice, InstrumentInfo Info, Finding Finding)
{
    public int Copies { get; init; } = 1;

    public int LatencyFrames { get; init; }

    public int SampleRateHertz { get; init; }

    public bool IsPlugin => Info.Format != InstrumentInfo.SoundFont;

    /// <summary>How it is tuned, in one sentence.</summary>
    public string Tuning => Finding switch
    {
        { Way: TuningWay.None } when Choice.Way is not null => $"{Info.Name} is not tuned, as you chose.",
        { WasHeard: false, Way: TuningWay.None } =>
            $"Nothing pitched was heard from {Info.Name}, and it declares no way of tuning, so it is not tuned.",
        { WasHeard: false } when Choice.Way is null =>
            $"Nothing pitched was heard from {Info.Name}, so it is tuned by what it declares: {Finding.Means}{Cost}.",
        { Way: TuningWay.None } =>
            $"{Info.Name} obeyed no way of tuning, so it plays in equal temperament; "
            + "if its editor offers MPE or a pitch bend range, switch that on.",
        _ => $"{Info.Name} is tuned by {Finding.Means}{Overruled}{Cost}{Limits}.",
    };

    public string Latency => LatencyFrames == 0
        ? "It reports no latency."
        : $"It reports a latency of {1000.0 * LatencyFrames / SampleRateHertz:0.#} ms ({LatencyFrames} frames).";

    private string Overruled =>
        Choice.Way is null && Choice.RangeSemitones is null ? ""
        : Finding.ErrorCents > 8 ? ", as you chose, though the test notes did not follow"
        : ", as you chose";

    private string Cost => Copies == 1
        ? ""
        : $", so it runs as {Copies} copies, which takes {Copies} times the memory and more of the processor";

    private string Limits => Finding switch
    {
        { IsMonophonic: true } => "; it plays one note at a time",
        { KeepsFirstPitch: true } => "; a held note keeps its first pitch",
        _ => "",
    };
}
