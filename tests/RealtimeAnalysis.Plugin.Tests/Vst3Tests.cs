using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Tests.Hosts;
using RealtimeAnalysis.Plugin.Vst3.Abi;

namespace RealtimeAnalysis.Plugin.Tests;

public class Vst3Tests() : FormatTests("VST3")
{
    [Theory]
    [InlineData(false, "E831FF31F2D54301928EBBEE25697802")]
    [InlineData(true, "31FF31E8D5F20143928EBBEE25697802")]
    public void AnIdLiesInEachSystemsByteOrder(bool isCom, string bytes) =>
        Assert.Equal(bytes, Convert.ToHexString(Iid.InMemory(new Guid("E831FF31F2D54301928EBBEE25697802"), isCom).ToByteArray()));

    [Fact]
    public void TheControllersCopyOfAChangeCountsOnlyWhileNoBlocksRun()
    {
        using Vst3Host plugin = (Vst3Host)HostedPlugin.Create("VST3");
        byte[] before = plugin.Save();
        plugin.Show(ParameterId.Depth, 25);
        Assert.Equal(25, plugin.Value(ParameterId.Depth));
        Assert.Equal(before, plugin.Save());
        plugin.Deactivate();
        plugin.Show(ParameterId.Depth, 25);
        Assert.NotEqual(before, plugin.Save());
    }
}
