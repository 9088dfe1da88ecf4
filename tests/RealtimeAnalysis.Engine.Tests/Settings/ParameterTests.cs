using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests.Settings;

public class ParameterTests
{
    /// <summary>DAW projects hold these ids, and automation as shares of these ranges.</summary>
    [Fact]
    public void ReleasedIdsKeysAndRangesStay() => Assert.Equal(
        "bypass 0 1, mode 0 2, output 0 4, prime-limit 0 4, concert-pitch 380 500, depth 0 100, tonic 0 12, scale 0 8, follow-audio 0 1, glide 0 500, "
        + "mpe-bend-range 1 96, multichannel-bend-range 1 24, mpe-input 0 1, drums 0 1, panic 0 1, open-window 0 1, window 0 5, memory 0.5 120, "
        + "height-source 0 2, voice 0 1, voice-level -60 12, strip-delay 0 100, osc-output 0 1, osc-port 1 65535, osc-rate 1 60, osc-form 0 1, "
        + "osc-control 0 1, osc-control-port 1 65535, roughness 0 20",
        string.Join(", ", Enumerable.Range(0, 29).Select(id => Parameters.Of((ParameterId)id)).Select(each => $"{each.Key} {each.Minimum} {each.Maximum}")));

    [Fact]
    public void EachRowIsAtItsIdAndEveryStepSurvivesNormalizing() => Assert.All(Parameters.All.ToArray().Index(), row =>
    {
        Parameter parameter = row.Item;
        Assert.Equal(row.Index, (int)parameter.Id);
        Assert.DoesNotContain(Enumerable.Range((int)Math.Ceiling(parameter.Minimum), parameter.Steps + 1), value => parameter.FromNormalized(parameter.ToNormalized(value)) != value);
    });

    [Theory]
    [InlineData(ParameterId.ConcertPitch, " 432,5 hz", 432.5)]
    [InlineData(ParameterId.ConcertPitch, "9999", 500.0)]
    [InlineData(ParameterId.PrimeLimit, "7", 2.0)]
    [InlineData(ParameterId.Output, "mts-esp", 4.0)]
    [InlineData(ParameterId.PrimeLimit, "4", null)]
    [InlineData(ParameterId.Depth, "NaN", null)]
    public void TextIsReadAsPeopleTypeIt(ParameterId id, string text, double? expected) => Assert.Equal(expected, Parameters.Of(id).TryParse(text, out float value) ? value : null);
}
