using System.Globalization;
using System.Text.Json;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Plugin.Tests.Ardour;

[Trait("Needs", "tools")]
public class ArdourTests
{
    private static readonly int[] TriadDown = [0x903C64, 0x904064, 0x904364];

    [Fact]
    public void TheEffectPassesAudioRetunesMeasuresAndKeepsItsSettings()
    {
        using ArdourDesk desk = new("RealtimeAnalysis");
        desk.Do("sines (440, 880)");
        float octave = desk.Numbers("get ('Roughness')")[0];
        desk.Do("sines (440, 470)");
        Assert.InRange(desk.Numbers("get ('Roughness')")[0], (100 * octave) + 0.001, 1);
        AssertUnchanged(desk);

        desk.Send(TriadDown);
        desk.Synthesizer().AssertMajorTriad(60, 1);
        desk.Send(0x803C00, 0x804000, 0x804300);
        Assert.Empty(desk.Synthesizer().Down);

        desk.Do("set ('Depth', 25)");
        desk.Do("reload ()");
        using var window = LinkClient.TryConnect(LinkFolder.List(desk.Home.PathOf("link"))[^1]);
        Tool.WaitUntil(() => window.TryReadFrame() && window.Engine.SettingsVersion > 0, "the settings");
        Assert.Equal(25, window.Engine[ParameterId.Depth]);

        window.SetParameter(ParameterId.Glide, 250);
        Tool.WaitUntil(() => desk.Numbers("get ('Glide')") is [250], "Ardour to show the window's edit");
        desk.Do("reload ()");
        Assert.Equal([250], desk.Numbers("get ('Glide')"));
        desk.Quit();
    }

    [Fact]
    public void KeysSoundsAJustTriadOfWhichThePedalHoldsTwoNotes()
    {
        using ArdourDesk desk = new("RealtimeAnalysis Keys");
        desk.Send(0xB0407F, 0x903C64, 0x803C00, 0x904364, 0x804300, 0x904064);
        float[] sound = desk.Numbers("record ()");
        double root = Signals.CentsNear(sound, 48000, 60);
        Assert.Equal(Signals.Cents(5 / 4.0) - 400, Signals.CentsNear(sound, 48000, 64) - root, 0.3);
        Assert.Equal(Signals.Cents(3 / 2.0) - 700, Signals.CentsNear(sound, 48000, 67) - root, 0.3);

        desk.Send(0x804000);
        Assert.InRange(desk.Numbers("record ()")[^4800..].Max(), 0.02, 1);
        desk.Send(0xB04000);
        Assert.InRange(desk.Numbers("record ()")[^4800..].Max(), 0, 0.001);
        desk.Quit();
    }

    [Fact]
    public void TheWindowShowsThePluginsDiagramsOpensFromTheDawAndDiesAlone()
    {
        using var screen = Tool.Start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x720x24"]);
        Tool.WaitUntil(() => screen.Output.EndsWith('\n'), "the screen");
        using ArdourDesk desk = new("RealtimeAnalysis", ":" + screen.Output.Trim());
        desk.Send(TriadDown);
        using var shown = JsonDocument.Parse(Tool.Run(ArdourDesk.Rta, ["monitor", "--snapshot", desk.Home.PathOf("window.png")], environment: desk.Variables).Succeeded());
        Assert.Equal("Piano", shown.RootElement.GetProperty("label").GetString());
        Assert.Equal([0, 4, 7], shown.RootElement.GetProperty("heights").EnumerateArray().Index().Where(height => height.Item.GetDouble() > 0).Select(height => height.Index));
        Assert.Equal([1, 2, 1], shown.RootElement.GetProperty("diagrams").EnumerateArray().Select(diagram => diagram.EnumerateArray().Count(point => point[1].ValueKind == JsonValueKind.Null)));

        desk.Do("sines (440, 470)");
        int first = OpenWindow(desk);
        System.Diagnostics.Process.GetProcessById(first).Kill();
        AssertUnchanged(desk);
        int second = OpenWindow(desk);
        desk.Quit();
        Assert.DoesNotContain([first, second], id => Directory.Exists($"/proc/{id}"));
    }

    /// <summary>Returns the id of the process whose window then appears on this test's screen.</summary>
    private static int OpenWindow(ArdourDesk desk)
    {
        string id = "";
        desk.Do("set ('Open window', 1)");
        Tool.WaitUntil(() => (id = Tool.Run("xdotool", ["search", "--onlyvisible", "--name", "RealtimeAnalysis", "getwindowpid"], environment: desk.Variables).Output) != "", "the window");
        return int.Parse(id, CultureInfo.InvariantCulture);
    }

    private static void AssertUnchanged(ArdourDesk desk)
    {
        float[] heard = desk.Numbers("record ()");
        float[] sent = [.. Enumerable.Range(0, 48000 + 4800).Select(at => (float)Math.Floor((2000 * (Math.Sin(Math.Tau * 440 * at / 48000) + Math.Sin(Math.Tau * 470 * at / 48000))) + 0.5) / 8192)];
        Assert.Contains(Enumerable.Range(0, 4800), start => sent.AsSpan(start, 48000).SequenceEqual(heard));
    }
}
