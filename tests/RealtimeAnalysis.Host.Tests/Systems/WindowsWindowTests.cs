using System.Text.Json;
using Avalonia;
using Avalonia.Controls;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Host.Tests;

[Collection(WinePrefix.Collection)]
[Trait("Needs", "tools"), Trait("System", "windows")]
public sealed class WindowsWindowTests(WinePrefix prefix) : IDisposable
{
    private readonly Wine wine = new(prefix, hasScreen: true);

    public void Dispose() => wine.Dispose();

    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public async Task ThePluginsWindowStreamsDiagramsAndAClickRetunesWithNothingAllocated(string format)
    {
        Dictionary<string, Point> buttons = [];
        await Desk.Use("stage", desk =>
        {
            foreach (string name in (string[])["Tempered", "Just"])
            {
                Button button = desk.Find<Button>(name);
                buttons[name] = desk.OnWindow(button, new Rect(button.Bounds.Size).Center);
            }

            return Task.CompletedTask;
        });

        Tool host = wine.StartGuest("window", format);
        string window = wine.FindWindow("gel - RealtimeAnalysis");
        HashSet<int> first = [];
        Tool.WaitUntil(() => (first = Loops()).Count > 0, "the diagrams");
        Tool.WaitUntil(() => Loops().Except(first).Count() > 100, "the diagrams to move");

        // The window visits once more as it starts, for its list of engines, and each visit allocates.
        JsonElement settled = WaitForBlocks(host, 200);
        foreach ((string name, double cents) in new[] { ("Tempered", 400), ("Just", Signals.Cents(5 / 4.0)) })
        {
            wine.Studio.Run("xdotool", "mousemove", "--window", window, $"{buttons[name].X:0}", $"{buttons[name].Y:0}",
                "click", "1").Succeeded();
            Studio.NextFrame(host, status =>
                Math.Abs(status.GetProperty("thirdCents").GetDouble() - cents) < 0.6, $"a {name} third");
            WaitForBlocks(host, 100);
            new Screenshot(wine.Studio, window).Keep($"windows-{format}-{name}.png");
        }

        Assert.Equal(
            settled.GetProperty("allocated").GetInt64(), WaitForBlocks(host, 100).GetProperty("allocated").GetInt64());
        host.Finish().Succeeded();
        Tool.WaitUntil(() =>
            wine.Studio.Run("xdotool", "search", "--name", " - RealtimeAnalysis").ExitCode != 0, "the window to close");

        HashSet<int> Loops() => new Screenshot(wine.Studio, window).Find(Palette.Loop);
    }

    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public void AHostEmbedsTheEditorAndAClickInItIsAGesture(string format)
    {
        Tool host = wine.StartGuest("editor", format);
        string window = wine.FindWindow("Test DAW");
        Tool.WaitUntil(() => new Screenshot(wine.Studio, window).Find(Palette.Loop).Count > 0, "the diagrams");

        // Tempered, in an editor of 1280 x 720.
        wine.Studio.Run("xdotool", "mousemove", "--window", window, "1052", "26", "click", "1").Succeeded();
        JsonElement status = Studio.NextFrame(host, status => status.GetProperty("edits").GetArrayLength() >= 3
            && Math.Abs(status.GetProperty("thirdCents").GetDouble() - 400) < 0.6, "a tempered third");
        Assert.Equal(["begin Depth", "Depth 0", "end Depth"], status.GetProperty("edits").Deserialize<string[]>());
        JsonElement settled = WaitForBlocks(host, 100);
        new Screenshot(wine.Studio, window).Keep($"windows-{format}-editor.png");
        Assert.Equal(
            settled.GetProperty("allocated").GetInt64(), WaitForBlocks(host, 100).GetProperty("allocated").GetInt64());
        host.Finish().Succeeded();
    }

    [Fact]
    public void AnInstalledPluginFindsTheWindowOfAllUsers()
    {
        wine.RunRta("install", "--all-users").Succeeded();
        try
        {
            Tool host = wine.StartGuest("window", "VST3", Path.Combine(wine.Drive, "Program Files/Common Files/VST3"));
            wine.FindWindow("gel - RealtimeAnalysis");
            host.Finish().Succeeded();
        }
        finally
        {
            wine.RunRta("install", "--all-users", "--uninstall");
        }
    }

    [Fact]
    public void ADoubleClickStartsTheLiveHostWithItsWindow()
    {
        // As Explorer does, this gives the program a console of its own.
        wine.Start("start", "/wait", wine.PathThere(wine.Rta));
        wine.FindWindow("^rta - RealtimeAnalysis");
        Assert.Contains("Usage:", wine.RunRta().Succeeded());
    }

    [Fact]
    public void TheLiveHostAllocatesNothingWhileItsWindowIsOpen()
    {
        Tool host = wine.Start(wine.Rta, "demo", "--json", "--audio", "clock");
        string window = wine.FindWindow("^rta-demo - RealtimeAnalysis");
        Tool.WaitUntil(() => new Screenshot(wine.Studio, window).Find(Palette.Loop).Count > 0, "the diagrams");

        // The count moves in steps of 8 kB, and the demo's announcements take a few bytes now and then.
        Tool.WaitUntil(
            () => Allocated(afterSeconds: 0) == Allocated(afterSeconds: 5), "five seconds with nothing allocated");

        long Allocated(double afterSeconds)
        {
            double due = Studio.NextFrame(host, _ => true, "a frame").GetProperty("time").GetDouble() + afterSeconds;
            return Studio.NextFrame(host, frame => frame.GetProperty("time").GetDouble() >= due, "time")
                .GetProperty("allocated").GetInt64();
        }
    }

    [Fact]
    public void AMonitorFindsTheNewestEngineByItself()
    {
        wine.Start(wine.Rta, "demo", "--no-window", "--audio", "clock", "--seconds", "600");
        var shown =
            JsonSerializer.Deserialize<JsonElement>(wine.RunRta("monitor", "--snapshot", "shöt.png").Succeeded());
        Assert.Equal("rta-demo", shown.GetProperty("label").GetString());
        Assert.NotEmpty(shown.GetProperty("diagrams")[1].EnumerateArray());
    }

    [Fact]
    public void AMonitorOfAnEngineThatIsNotThereWaitsForIt()
    {
        Tool monitor = wine.Start(wine.Rta, "monitor", "--engine", @"C:\no such\1-00000000.sock");
        string window = wine.FindWindow("^RealtimeAnalysis$");
        Tool.WaitUntil(() => new Screenshot(wine.Studio, window).Find(Palette.Ink).Count > 100, "its words");
        Assert.False(monitor.HasExited, monitor.Errors);
    }

    private static JsonElement WaitForBlocks(Tool host, int blocks)
    {
        int end = Studio.NextFrame(host, _ => true, "a block").GetProperty("block").GetInt32() + blocks;
        return Studio.NextFrame(host, status => status.GetProperty("block").GetInt32() >= end, "more blocks");
    }
}
