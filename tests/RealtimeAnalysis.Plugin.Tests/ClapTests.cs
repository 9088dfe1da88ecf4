using RealtimeAnalysis.Abi.Clap;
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

    [Theory]
    [InlineData(TuningOutput.Mpe, 0)]
    [InlineData(TuningOutput.Mpe, 1)]
    [InlineData(TuningOutput.Multichannel, 0)]
    [InlineData(TuningOutput.Mts, 0)]
    [InlineData(TuningOutput.MtsEsp, 0)]
    [InlineData(TuningOutput.NoteExpression, 0)]
    public void NoteExpressionsLeaveOnlyIfThatOutputIsChosen(TuningOutput output, int bypass)
    {
        using HostedPlugin plugin = HostedPlugin.Create("CLAP");
        plugin.Automate(ParameterId.Output, (int)output);
        plugin.Automate(ParameterId.Bypass, bypass);
        Play(plugin, true);
        Array.ForEach(Enum.GetValues<Expression>(), kind => plugin.Express(64, kind, 0.25));
        plugin.Process(64);
        Assert.Equal(output == TuningOutput.NoteExpression, plugin.Expressions > 0);
    }

    [Fact]
    public void PanicActsReadsOffAndMarksNothing()
    {
        using var plugin = (ClapTestHost)HostedPlugin.Create("CLAP");
        Play(plugin, true);
        plugin.Automate(ParameterId.Panic, 1);
        plugin.Idle();
        Assert.Equal(0, plugin.Value(ParameterId.Panic));
        plugin.Process(64);
        Assert.Empty(Heard(plugin).Down);
        Tool.WaitUntil(
            () =>
            {
                plugin.Idle();
                return plugin.Rescans > 0;
            },
            "the button to spring back");
        Assert.False(plugin.IsDirty);
        Assert.Empty(plugin.Reported);
    }

    [Fact]
    public void ANoteEndsWhenThePedalLetsItGoUnderTheHostsOwnName()
    {
        using var plugin = (ClapTestHost)HostedPlugin.Create("CLAP");
        plugin.Midi([0xB0, 64, 127]);
        plugin.Note(true, 0, 60, noteId: 7);
        plugin.Note(true, 0, 62);
        plugin.Midi([0x90, 65, 100]);
        plugin.Note(true, 0, 62, sample: 1);
        plugin.Note(false, -1, -1, sample: 2);
        plugin.Process(64);
        Assert.Empty(plugin.Ends);
        plugin.Midi([0xB0, 64, 0]);
        plugin.Process(64);
        Assert.Equal([(EventType.NoteEnd, 0, 60, 7), (EventType.NoteEnd, 0, 62, -1)], plugin.Ends);
    }

    [Theory]
    [InlineData(TuningOutput.Mpe, true)]
    [InlineData(TuningOutput.Mpe, false)]
    [InlineData(TuningOutput.NoteExpression, true)]
    public void AChokeSilencesANoteThatThePedalWouldHold(TuningOutput output, bool isKeyDown)
    {
        using var plugin = (ClapTestHost)HostedPlugin.Create("CLAP", EngineRole.Instrument);
        float[] sound = new float[24000];
        plugin.Automate(ParameterId.Output, (int)output);
        plugin.Midi([0xB0, 64, 127]);
        plugin.Note(true, 0, 60, noteId: 7);
        plugin.Note(false, 0, isKeyDown ? 61 : 60, sample: 100);
        plugin.Process(sound.Length, default, sound);
        Assert.InRange(sound[^2400..].Max(), 0.02, 1);
        plugin.Choke(60);
        plugin.Process(sound.Length, default, sound);
        Assert.Equal(0, sound[^2400..].Max());
        Assert.Empty(Heard(plugin).Down);
        Assert.Equal((EventType.NoteEnd, 0, 60, 7), plugin.Ends[^1]);
        Assert.True(output == TuningOutput.Mpe
            ? plugin.Sent[^1].Bytes is [0xB1, 120, 0]
            : plugin.Ends[0] == (EventType.NoteChoke, 0, 60, 7));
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
