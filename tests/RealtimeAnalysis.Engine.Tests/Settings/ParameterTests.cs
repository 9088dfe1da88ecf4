using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests.Settings;

public class ParameterTests
{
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
