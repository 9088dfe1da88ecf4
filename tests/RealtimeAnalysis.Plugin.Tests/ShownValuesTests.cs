using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Vst3;

namespace RealtimeAnalysis.Plugin.Tests;

public class ShownValuesTests
{
    [Fact]
    public void AValueIsShownUntilABlockBringsOneOrTheSettingChanges()
    {
        using AudioEngine engine = new();
        ShownValues shown = new(engine.Settings) { [ParameterId.Depth] = 0.25, [ParameterId.Glide] = 0.5 };
        Assert.Equal((0.25, 0.5), (shown[ParameterId.Depth], shown[ParameterId.Glide]));
        shown.Outdate(ParameterId.Depth);
        engine.SetParameter(ParameterId.Glide, 1);
        Assert.Equal((double.NaN, double.NaN), (shown[ParameterId.Depth], shown[ParameterId.Glide]));
        shown[ParameterId.Depth] = 0.75;
        Assert.Equal(0.75, shown[ParameterId.Depth]);
    }
}
