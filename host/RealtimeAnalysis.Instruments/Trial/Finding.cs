using System.Text.Json.Serialization;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>The ways to tell an instrument a pitch, the best first. Their names are stored.</summary>
internal enum TuningWay
{
    Expression,
    Mpe,

    /// <summary>A bend on each channel.</summary>
    Channels,
    Mts,

    /// <summary>One bend for all notes, so that each offset needs a copy of the instrument.</summary>
    Copies,
    None,
}

/// <summary>How an instrument is tuned.</summary>
/// <param name="Curve">What its bends do. Without meaning for a way that uses none.</param>
internal sealed record Finding(TuningWay Way, BendCurve Curve)
{
    /// <summary>False if nothing pitched was heard, or nothing was tried.</summary>
    public bool WasHeard { get; init; }

    public bool IsMonophonic { get; init; }

    /// <summary>Whether it reads the tuning only when a note starts.</summary>
    public bool KeepsFirstPitch { get; init; }

    /// <summary>Whether it was silent on the last channel, as one that listens to the first alone is.</summary>
    public bool LacksChannels { get; init; }

    /// <summary>How far its untuned notes lie above equal temperament at the standard pitch.</summary>
    public double OffsetCents { get; init; }

    /// <summary>How far apart the readings of that offset lie, in time and between keys. 0 for a plugin.</summary>
    [JsonIgnore]
    public double OffsetSpreadCents { get; init; }

    /// <summary>How far the test notes missed their pitches, that offset aside.</summary>
    public double ErrorCents { get; init; }

    /// <summary>The way as a phrase that follows "tuned by".</summary>
    [JsonIgnore]
    public string Means => Way switch
    {
        TuningWay.Expression => "note expression",
        TuningWay.Mpe => $"MPE, with {Range}",
        TuningWay.Channels => $"a bend on each channel, with {Range}",
        TuningWay.Mts => "MTS messages",
        TuningWay.Copies => $"its one pitch bend, with {Range}",
        _ => "nothing",
    };

    private string Range => $"a range of {Curve.RangeSemitones:0.#} semitone{(Curve.RangeSemitones is > 0.95 and < 1.05 ? "" : "s")}";

    /// <summary>What the way is if the instrument is taken at its word.</summary>
    public static Finding Assumed(TuningWay way, double? rangeSemitones = null) =>
        new(way, BendCurve.Even(rangeSemitones ?? TuningMessages.RangeAskedFor(way)));
}
