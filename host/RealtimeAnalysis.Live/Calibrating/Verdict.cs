using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Live.Calibrating;

/// <summary>
/// What a trial means for the host's MIDI output: the settings that work, or what the user must change.
/// </summary>
/// <param name="Found">Null if nothing pitched was heard.</param>
/// <param name="Peak">The audio input's largest sample in the trial.</param>
internal sealed record Verdict(Finding? Found, float Peak)
{
    // More than a quarter tone is a transposition or an old pitch standard, which the player has chosen.
    private const double MostOffsetCents = 50;

    // A sampled piano's keys differ by a few cents. More is vibrato or chorus, whose middle a few readings can miss.
    private const double MostSpreadCents = 8;

    // The outputs bend by one whole range both ways. That may miss a natural seventh by this much.
    private const double SeventhCents = 31, MostMissCents = 3;

    private const float SilentPeak = 0.0003f;

    /// <summary>Null if none works as the synthesizer is set.</summary>
    public TuningOutput? Output => Found?.Way switch
    {
        TuningWay.Mpe when HasUsableRange => TuningOutput.Mpe,
        TuningWay.Channels when HasUsableRange => TuningOutput.Multichannel,
        TuningWay.Mts => TuningOutput.Mts,
        _ => null,
    };

    /// <summary>The parameter that holds <see cref="RangeSemitones"/>, for a way that bends each note.</summary>
    public Parameter? RangeParameter => Found?.Way switch
    {
        TuningWay.Mpe => Parameters.Of(ParameterId.MpeBendRange),
        TuningWay.Channels => Parameters.Of(ParameterId.MultichannelBendRange),
        _ => null,
    };

    public int RangeSemitones => (int)Math.Max(1, Math.Round(Found?.Curve.RangeSemitones ?? 0));

    /// <summary>The part of the synthesizer's offset that is to be corrected.</summary>
    public float CorrectedCents =>
        OffsetCents is >= -MostOffsetCents and <= MostOffsetCents and double cents ? (float)cents : 0;

    /// <summary>Null if nothing was heard, or no steady pitch.</summary>
    public double? OffsetCents =>
        Found?.OffsetSpreadCents <= MostSpreadCents ? Math.Round(Found.OffsetCents, 1) + 0 : null;

    /// <summary>A few sentences for the user.</summary>
    public string Text =>
        Found is null ? Unheard : $"{(Output is null ? Advice(Found) : Success(Found))} {Offset(Found)}";

    private bool HasUsableRange =>
        RangeSemitones <= RangeParameter!.Maximum && Math.Max(Miss(SeventhCents), Miss(-SeventhCents)) <= MostMissCents;

    private string Unheard => Peak < SilentPeak
        ? "Nothing was heard. Check that the synthesizer plays on channel 1, and that it reaches the audio input."
        : "Nothing was heard that follows the keys. Choose a plain sound such as an organ, turn it up, and check that "
            + "the synthesizer plays on channel 1 and reaches the audio input.";

    /// <summary>Changes nothing unless an <see cref="Output"/> works.</summary>
    public void ApplyTo(AudioEngine engine)
    {
        if (Output is { } output)
        {
            engine.SetParameter(ParameterId.Output, (int)output);
            engine.SynthesizerOffsetCents = CorrectedCents;
            if (RangeParameter is { } range)
            {
                engine.SetParameter(range.Id, RangeSemitones);
            }
        }
    }

    private string Success(Finding found) =>
        $"The {Parameters.Of(ParameterId.Output).Choices[(int)Output!]} output works: the synthesizer is tuned by "
        + $"{(found with { Curve = BendCurve.Even(RangeSemitones) }).Means}, and "
        + $"the test notes were within {Math.Max(found.ErrorCents, 0.1):0.0} cents."
        + (found.KeepsFirstPitch ? " It keeps the pitch on which a note starts, so use the Steady mode." : "");

    private string Advice(Finding found) => found switch
    {
        { Way: TuningWay.Mpe or TuningWay.Channels } =>
            $"The synthesizer bends each channel, but by {Reach(SeventhCents):0.#} semitones up and "
            + $"{Reach(-SeventhCents):0.#} down. Set its bend range to 2 both ways.",
        { IsMonophonic: true } =>
            "No output works, since the synthesizer plays one note at a time. Switch it to polyphonic.",
        { Way: TuningWay.Copies, LacksChannels: true } =>
            "No output works: the synthesizer bends, but does not play on all channels, and ignores MPE and MTS. "
            + "Switch one of those on, or switch on a part with the same sound for each of channels 1 to 16.",
        { Way: TuningWay.Copies } =>
            "No output works: the synthesizer has one bend for all channels, and ignores MPE and MTS. "
            + "Switch on one of those, MTS-ESP or a multitimbral mode, or load its plugin as the instrument.",
        _ => "No output works: the synthesizer ignores pitch bend, MPE and MTS. "
            + "Switch on its reception of one of those, and check that its bend range is not 0.",
    };

    private string Offset(Finding found)
    {
        if (OffsetCents is not { } cents)
        {
            return $"Its pitch wavers by {found.OffsetSpreadCents:0} cents, so an offset needs a plainer sound.";
        }

        string lies = $"By itself it is {Math.Abs(cents):0.0} cents {(cents < 0 ? "flat" : "sharp")}";
        return cents == 0 ? "No offset of its own was found."
            : Output is null ? $"{lies}."
            : CorrectedCents == 0 ? $"{lies}, which looks meant and is not corrected."
            : $"{lies}, which is corrected.";
    }

    /// <summary>The range that the synthesizer has on the side of these cents.</summary>
    private double Reach(double cents) => 2 * cents * -BendCurve.Lowest / Found!.Curve.BendFor(2 * cents) / 100;

    private double Miss(double cents) => Math.Abs(cents * ((Reach(cents) / RangeSemitones) - 1));
}
