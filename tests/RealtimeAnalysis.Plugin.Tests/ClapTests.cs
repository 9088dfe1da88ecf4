using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

[Trait("Needs", "tools")]
public class ClapTests() : FormatTests("CLAP")
{
    [Fact]
    public void WithoutBlocksChangesStillPassBothWaysAndMarkTheProject()
    {
        using ClapTestHost plugin = new(EngineRole.Effect);
        using var window = LinkClient.TryConnect(LinkFolder.List(Published.Links).Single());
        plugin.Automate(ParameterId.Depth, 25);
        window.SetParameter(ParameterId.Glide, 125);
        Tool.WaitUntil(
            () =>
            {
                plugin.Idle();
                return plugin.IsDirty && plugin.Reported.Contains((ParameterId.Glide, 125));
            },
            "the edit");
        Assert.Equal(25, plugin.Value(ParameterId.Depth));
        Assert.True(plugin.Load(plugin.Save()) && plugin.Rescans == 1);
    }

    [Fact]
    public void QtractorListsBothPlugins()
    {
        using ScratchFolder home = new();
        string scanner = Tool.Run("dpkg", ["-L", "qtractor"]).Succeeded().Split('\n').First(path => path.EndsWith("/qtractor_plugin_scan", StringComparison.Ordinal));
        string listed = Tool.Run(scanner, [], $"CLAP:{Published.Clap}\n", new Dictionary<string, string> { [LinkFolder.Variable] = home.Root }).Succeeded();
        Assert.Contains("CLAP|RealtimeAnalysis|2:2|1:1|", listed);
        Assert.Contains("CLAP|RealtimeAnalysis Keys|0:2|1:1|", listed);
    }
}
