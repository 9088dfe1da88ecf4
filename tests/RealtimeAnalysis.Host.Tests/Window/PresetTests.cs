using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window;
using RealtimeAnalysis.Window.Files;

namespace RealtimeAnalysis.Host.Tests;

public sealed class PresetTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public Task APresetOfOnesOwnBringsBackTuningAndScaleAndLeavesTheRig() => Desk.Use("settings", async desk =>
    {
        desk.Window.Session.SetScala("Mine", [.. Enumerable.Range(0, 128).Select(key => 100f + key)]);
        desk.Choose("Output", "MTS SysEx");
        desk.Enter("Concert pitch value", "415");
        desk.Enter("Depth value", "60");
        await desk.Settle();
        desk.Enter("Preset name", "Für Elise");
        await desk.UntilItSays("Saved");
        desk.Enter("Preset name", "für elise");
        await desk.UntilItSays("Save again to replace it");

        // Once the question is out of sight, it is asked anew.
        desk.Choose("Preset", "Organ");
        await desk.UntilItSays("Loaded the preset Organ");
        desk.Enter("Preset name", "für elise");
        await desk.UntilItSays("Save again to replace it");

        desk.Window.Session.SetScala("Other", new float[128]);
        desk.Choose("Preset", "Barbershop sevenths");
        await desk.Until(() =>
            desk.Engine[ParameterId.PrimeLimit] == 2 && desk.Engine[ParameterId.Depth] == 100, "sevenths");
        Assert.Equal((415, 2), (desk.Engine[ParameterId.ConcertPitch], desk.Engine[ParameterId.Output]));

        desk.Choose("Preset", "Für Elise");
        await desk.Until(() =>
            desk.Engine[ParameterId.PrimeLimit] == 1 && desk.Engine[ParameterId.Depth] == 60, "my own");
        UserTables tables = desk.Engine.Engine.Settings.Tables;
        Assert.Equal(("Mine", 160), (tables.ScalaName.ToString(), tables.ScalaHertz[60]));
        desk.Enter("Depth value", "10");
        await desk.Until(() => desk.Find<ComboBox>("Preset").SelectedIndex < 0, "the list to let go");
    });

    [Fact]
    public Task EveryControlOfEveryViewExplainsItself() => Desk.Use("stage", async desk =>
    {
        foreach (string view in WindowOptions.Views)
        {
            desk.Open(view);
            await desk.Settle();
            desk.Window.UpdateLayout();
            var controls =
                desk.Controls.Where(control => control is Button or ComboBox or Slider or TextBox or ToggleButton);
            Assert.All(
                controls.Where(control => control.TemplatedParent is null),
                control => Assert.InRange((ToolTip.GetTip(control) as string ?? "").Length, 12, 120));
        }
    });

    [Theory]
    [InlineData("")]
    [InlineData("../up")]
    [InlineData("a:b")]
    [InlineData("follow-the-BAND")]
    public void ANameThatCannotBeIsRefused(string name)
    {
        Assert.Throws<InputException>(() => Preset.Take(name, _ => 0, UserTables.Initial).Save(folder.Root));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void TheVersion1FixtureOpensAndADamagedFileIsRefused()
    {
        string fixture = Repository.PathOf("tests/fixtures/preset-1.rtapreset");
        using AudioEngine engine = new();
        Preset.Find(fixture, folder.Root).ApplyTo(engine);
        Assert.Equal([0, 2, 0, 2, 432.5f, 75, 4, 8, 1, 35],
            Enumerable.Range(0, 10).Select(id => engine.GetParameter((ParameterId)id)));
        Assert.Equal("Überlauf 19", engine.Settings.Tables.ScalaName.ToString());

        File.WriteAllBytes(folder.PathOf("cut.rtapreset"), File.ReadAllBytes(fixture)[..^1]);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Preset.Find("cut", folder.Root)).Message);
    }

    [Theory]
    [InlineData("retune", "--preset barbershop-sevenths", "--prime-limit 7 --glide 40")]
    [InlineData("retune", "--preset Drone --tonic G", "--mode scale --tonic G")]
    [InlineData("render", "--preset barbershop-sevenths --depth 50", "--prime-limit 7 --glide 40 --depth 50")]
    public void ACommandStartsFromAPresetAndWhatIsTypedOutranksIt(string command, string withPreset, string spelledOut)
    {
        byte[] track = [0, 0x90, 55, 90, 0, 59, 90, 0, 62, 90, 0, 65, 90, 96, 0xB0, 123, 0, 0, 0xFF, 0x2F, 0];
        File.WriteAllBytes(
            folder.PathOf("in.mid"),
            [.. "MThd"u8, 0, 0, 0, 6, 0, 0, 0, 1, 0, 96, .. "MTrk"u8, 0, 0, 0, (byte)track.Length, .. track]);
        Assert.Equal(Run(spelledOut), Run(withPreset));
        Assert.NotEqual(Run("--depth 100"), Run(withPreset));

        byte[] Run(string options)
        {
            string output = folder.PathOf(command == "render" ? "out.wav" : "out.mid");
            Tool.Run(Repository.Rta, [command, folder.PathOf("in.mid"), "--out", output, .. options.Split(' ')])
                .Succeeded();
            return File.ReadAllBytes(output);
        }
    }

    [Fact]
    public void AnUnknownPresetIsRefusedWithTheNames()
    {
        ToolResult refused = Tool.Run(Repository.Rta, ["live", "--audio", "clock", "--no-window", "--preset", "kazoo"]);
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains("Barbershop sevenths, Drone", refused.Errors);
    }

    public void Dispose() => folder.Dispose();
}
