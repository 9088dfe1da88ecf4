using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live.Calibrating;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>What calibration sets and says for synthesizers of each habit.</summary>
public sealed class VerdictTests
{
    [Fact]
    public void ASlowVibratoIsNoOffset()
    {
        ModelSynthesizer wavering = new(TuningWay.Mts, 1) { IsPlugin = false, VibratoCents = 13, VibratoHertz = 0.7 };
        Verdict verdict = new(TuningTrial.Run(wavering), Peak: 1);
        Assert.Equal((TuningOutput.Mts, null, 0), (verdict.Output, verdict.OffsetCents, verdict.CorrectedCents));
        Assert.Contains("wavers", verdict.Text);
    }

    [Theory]
    [InlineData("Mpe", 24, 24, 12, TuningOutput.Mpe, 12, "range of 24 semitones")]
    [InlineData("Channels", 7, 7, -31, TuningOutput.Multichannel, -31, "31.0 cents flat, which is corrected")]
    [InlineData("Mts", 2, 2, -101, TuningOutput.Mts, 0, "is not corrected")]
    [InlineData("Mts", 2, 2, 500, TuningOutput.Mts, 0, "No offset of its own")]
    [InlineData("Channels", 2, 12, 5, null, 0, "by 2 semitones up and 12 down")]
    [InlineData("Channels", 48, 48, 5, null, 0, "Set its bend range to 2")]
    [InlineData("Copies", 2, 2, 5, null, 0, "one bend for all channels")]
    [InlineData("None", 2, 2, 5, null, 0, "ignores pitch bend")]
    public void ItSetsWhatWorksOrSaysWhatToChange(
        string way, int up, int down, int offset, TuningOutput? output, int corrected, string said)
    {
        ModelSynthesizer synthesizer = new(Enum.Parse<TuningWay>(way), 1)
        {
            IsPlugin = false,
            UpSemitones = up,
            DownSemitones = down,
            OffsetCents = offset,
        };
        Verdict verdict = new(TuningTrial.Run(synthesizer), Peak: 1);
        using AudioEngine engine = new();
        engine.SetParameter(ParameterId.Output, (int)TuningOutput.MtsEsp);
        verdict.ApplyTo(engine);
        Assert.Contains(said, verdict.Text);
        Assert.Equal(output ?? TuningOutput.MtsEsp, (TuningOutput)engine.GetParameter(ParameterId.Output));
        Assert.Equal(corrected, engine.SynthesizerOffsetCents, 0.3);
        Assert.Equal(output == TuningOutput.Mpe ? up : 48, engine.GetParameter(ParameterId.MpeBendRange));
        Assert.Equal(
            output == TuningOutput.Multichannel ? up : 2, engine.GetParameter(ParameterId.MultichannelBendRange));
    }
}
