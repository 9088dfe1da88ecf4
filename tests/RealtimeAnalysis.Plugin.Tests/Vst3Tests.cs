using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

[Trait("Needs", "tools")]
public class Vst3Tests() : FormatTests("VST3")
{
    [Theory]
    [InlineData(false, "E831FF31F2D54301928EBBEE25697802")]
    [InlineData(true, "31FF31E8D5F20143928EBBEE25697802")]
    public void AnIdLiesInEachSystemsByteOrder(bool isCom, string bytes) =>
        Assert.Equal(bytes, Convert.ToHexString(Iid.InMemory(new Guid("E831FF31F2D54301928EBBEE25697802"), isCom).ToByteArray()));

    [Fact]
    public void AChangeThatNoBlockHasBroughtIsSavedButNotYetPlayed()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3"), reopened = HostedPlugin.Create("VST3");
        ((Vst3Host)plugin).Show(ParameterId.Depth, 25);
        Assert.True(reopened.Load(plugin.Save()));
        Assert.Equal((25, 25), (plugin.Value(ParameterId.Depth), reopened.Value(ParameterId.Depth)));
        Play(plugin, true);
        Heard(plugin).AssertMajorTriad(60, 1);
    }

    [Fact]
    public void TheSetUpSurvivesAHostThatKeepsOneValueOfAControllerASample()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3");
        Play(plugin, true);
        Receiver synth = new();
        foreach (var messages in plugin.Sent.GroupBy(sent => (sent.Sample, sent.Bytes[0], sent.Bytes[1])))
        {
            synth.Take(messages.Last().Bytes);
        }

        synth.AssertMajorTriad(60, 1);
    }

    [Fact]
    public void AHostThatRestoresEveryControllerSendsTheSynthesizerNothing()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3"), undisturbed = HostedPlugin.Create("VST3");
        for (int index = 0; index < 16 * 128; index++)
        {
            plugin.Midi([(byte)(0xB0 + (index / 128)), (byte)(index % 128), 0]);
        }

        Play(plugin, true);
        Play(undisturbed, true);
        Assert.Equal(undisturbed.Sent.Select(sent => sent.Bytes), plugin.Sent.Select(sent => sent.Bytes));
    }
}
