using System.Globalization;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Editing;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

/// <summary>The editor in a test host's X11 window, under a real pointer and keyboard.</summary>
[Trait("Needs", "tools")]
public sealed class EditorTests(EditorScreen screen) : IClassFixture<EditorScreen>, IDisposable
{
    // Places in an editor of 1280 x 720.
    private static readonly (int X, int Y) SettingsTab = (736, 26), Tempered = (1060, 26), TypeNotes = (1130, 70);
    private static readonly (int X, int Y) OwnWindow = (1230, 70), PresetName = (300, 70), DepthThumb = (280, 280);

    private readonly ScratchFolder home = screen.Home;
    private readonly DawWindow daw = new();
    private HostedPlugin plugin;

    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public void WithNoBlocksADragIsOneGestureAndAutomationMovesTheControl(string format)
    {
        Open(format);
        Click(SettingsTab);
        Until(() => IsLit(DepthThumb), "the settings");
        Hand($"mousemove {DepthThumb.X} {DepthThumb.Y} mousedown 1");
        foreach (int moves in (int[])[1, 2, 3])
        {
            int edits = plugin.Edits.Count;
            Hand($"mousemove {DepthThumb.X - (30 * moves)} {DepthThumb.Y}");
            Until(() => plugin.Edits.Count > edits, "an edit");
        }

        Hand("mouseup 1 mousemove 640 700");
        Until(() => plugin.Edits[^1] == "end Depth", "the gesture's end");
        Assert.Equal(["begin Depth", "end Depth"], plugin.Edits.Where(edit => !edit.StartsWith('D')));
        Assert.Equal($"Depth {plugin.Value(ParameterId.Depth)}", plugin.Edits[^2]);
        Assert.InRange(plugin.Value(ParameterId.Depth), 1, 70);

        // The thumb's place is in the accent colour only while the slider reaches it.
        int count = plugin.Edits.Count;
        Until(() => !IsLit(DepthThumb), "the thumb to leave");
        plugin.Automate(ParameterId.Depth, 100);
        plugin.Process(0);
        Until(() => IsLit(DepthThumb), "the thumb to come back");
        Assert.Equal(count, plugin.Edits.Count);

        plugin.ResizeEditor(700, 400);
        Until(() => daw.ChildSize == (700, 400), "the size");
        plugin.ScaleEditor(1.5);
        Until(() => daw.ChildSize == (1050, 600) && plugin.RequestedSize == (1050, 600), "the scale");
    }

    [Fact]
    public void TheDawKeepsItsKeysUnlessAFieldOrThePianoIsChosen()
    {
        Open("CLAP");
        Click(Tempered);
        Until(() => plugin.Edits.Contains("Depth 0"), "the click");
        Hand("key space");
        Until(() => daw.KeyPresses == 1, "the space bar");

        Click(PresetName);
        Until(() => !daw.HasFocus, "the field to take the keys");
        Hand("key M y space 7 x BackSpace Return");
        Until(() => daw.HasFocus && File.Exists(home.PathOf("RealtimeAnalysis/presets/My 7.rtapreset")), "the preset");

        Click(TypeNotes);
        Until(() => !daw.HasFocus, "the piano to take the keys");
        Hand("keydown a");
        Until(() => Hears(0x90), "a note");

        // A window manager gives the DAW the keyboard at each click, also at one in the editor.
        Hand($"mousemove {Tempered.X} {Tempered.Y} mousedown 1 windowfocus {daw.Handle}");
        Until(() => !daw.HasFocus, "the piano to take the keys back");
        Hand("mouseup 1");
        Assert.False(Hears(0x80));
        Assert.Equal(1, daw.KeyPresses);

        // The DAW takes the keyboard back, too late to be part of the click, so the key's release never comes.
        long clickEnd = Environment.TickCount64 + X11Keyboard.ClickMilliseconds;
        Until(() => Environment.TickCount64 > clickEnd, "the click to be over");
        Hand($"windowfocus {daw.Handle}");
        Until(() => Hears(0x80), "the note's end");
        Hand("keyup a");

        bool Hears(int command)
        {
            plugin.Process(64);
            return plugin.Sent.Exists(sent => (sent.Bytes[0] & 0xF0) == command && sent.Bytes[1] == 60);
        }
    }

    [Fact]
    public void AStoppedOrKilledEditorSaysSoLeavesTheHostAloneAndComesBack()
    {
        Open("VST3");
        int first = DawWindow.EditorProcesses().Single();
        Signal("STOP", first);
        plugin.ResizeEditor(1200, 700);
        Until(() => daw.ShowsWords && PassesAudio(), "words");
        Until(() => daw.ShowsEditor && PassesAudio(), "a new editor");
        int second = DawWindow.EditorProcesses().Single();
        Signal("KILL", second);
        Until(() => DawWindow.EditorProcesses() is [int third] && third != second && daw.ShowsEditor, "a third editor");
        Assert.True(PassesAudio());

        Signal("STOP", DawWindow.EditorProcesses().Single());
        plugin.CloseEditor();
        Assert.Equal((0, 0), (DawWindow.EditorProcesses().Count, daw.Children));

        bool PassesAudio()
        {
            float[] input = Signals.Noise(64, 1), output = new float[64];
            plugin.Process(64, input, output);
            return input.SequenceEqual(output);
        }
    }

    [Fact]
    public void OneButtonMovesItToTheSeparateWindowAndItComesBack()
    {
        Open("CLAP");
        Click(OwnWindow);
        string id = "";
        string[] search = ["search", "--onlyvisible", "--name", "RealtimeAnalysis", "getwindowpid"];
        Until(() => (id = Tool.Run("xdotool", search).Output.Trim()) != "", "the window");
        Assert.Empty(DawWindow.EditorProcesses());
        Signal("KILL", int.Parse(id, CultureInfo.InvariantCulture));
        Until(() => DawWindow.EditorProcesses().Count == 1 && daw.ShowsEditor, "the editor");
    }

    [Fact]
    public void WithoutItsProgramTheFrameHasWordsAndAClickTriesAgain()
    {
        File.Copy(Published.Clap, home.PathOf("lone.clap"));
        string guest = Repository.PathOf("artifacts/bin/RealtimeAnalysis.Guest/release/guest");
        string[] arguments =
            [typeof(EditorTests).Assembly.Location, "editor", "CLAP", home.PathOf("lone.clap"), $"{daw.Handle}"];
        Dictionary<string, string> variables = new() { ["PATH"] = home.PathOf("bin"), ["XDG_DATA_HOME"] = home.Root };
        using var host = Tool.Start(guest, arguments, variables);
        Tool.WaitUntil(() => host.Output.Count('\n') > 5 && daw.ShowsWords, "words");
        Directory.CreateSymbolicLink(home.PathOf("bin"), Repository.PathOf("dist/rta"));
        Click((600, 400));
        Tool.WaitUntil(() => daw.ShowsEditor, "the editor");
        host.Finish().Succeeded();
    }

    [Fact]
    public void OpeningAndClosingLeavesNothing()
    {
        var openings = Openings.Run(times: 2);
        Assert.Equal((0, 0, 0, 0), (openings.Processes, openings.Windows, openings.Files, openings.Collections));

        // 200 of them must stay far below the 128 MB at which a collection comes.
        Assert.InRange(openings.Bytes / openings.Seconds.Count, 1, 200_000);
    }

    public void Dispose()
    {
        plugin?.Dispose();
        daw.Dispose();
    }

    private static void Hand(string actions) => Tool.Run("xdotool", actions.Split(' ')).Succeeded();

    private static void Click((int X, int Y) place) => Hand($"mousemove {place.X} {place.Y} click 1");

    private static void Signal(string name, int id) => Tool.Run("sh", ["-c", $"kill -{name} {id}"]).Succeeded();

    private bool IsLit((int X, int Y) place) => (daw.Pixels((short)place.X, (short)place.Y, 1, 1)[0] & 0xFF) > 0x90;

    private void Open(string format)
    {
        plugin = HostedPlugin.Create(format);
        plugin.ResizeEditor(1280, 720);
        Assert.True(plugin.OpenEditor(daw.Handle));
        Until(() => daw.ShowsEditor, "the editor");
    }

    private void Until(Func<bool> condition, string what) => Tool.WaitUntil(
        () =>
        {
            plugin.Idle();
            return condition();
        },
        what);
}
