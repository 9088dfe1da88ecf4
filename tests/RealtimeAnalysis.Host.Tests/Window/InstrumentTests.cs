using Avalonia.Controls;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Window;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The window choosing the instrument of a running <c>rta live</c>, and presets that hold one.</summary>
[Trait("Needs", "tools")]
public sealed class InstrumentTests : IDisposable
{
    private static readonly string Fixture = Repository.PathOf("tests/fixtures/preset-2.rtapreset");

    private readonly Studio studio = new();

    public InstrumentTests() => studio.Variables["CLAP_PATH"] = studio.PathOf("installed");

    public void Dispose() => studio.Dispose();

    [Fact]
    public Task ItIsChosenOverruledEditedKeptInAPresetAndThereAtTheNextStart() => Desk.Use(null, async desk =>
    {
        string plugin = TestPlugins.Install(studio.PathOf("installed"), "OneBend", "clap");
        TestPlugins.Install(desk.PathOf("downloads"), "Expression", "vst3");
        File.WriteAllText(desk.PathOf("broken.clap"), "no plugin");
        studio.StartScreen();
        TestPlugins.AskForMarks(studio);
        Tool host = await desk.StartHost(studio);
        await desk.Pick("Instrument", "Test OneBend (CLAP)");
        await desk.UntilItSays("so it runs as 12 copies");
        await desk.UntilItSays("It reports no latency.");
        await desk.Pick("Copies", "8 copies");
        desk.Click("Editor");
        await desk.Until(() => TestPlugins.CountMarks(studio, "edited") == 1, "the editor's change");
        desk.Open("settings");
        desk.Enter("Depth value", "60");
        await desk.Until(() => desk.Window.Session.Engine.Values[(int)ParameterId.Depth] == 60, "the echo");
        desk.Enter("Preset name", "Bright");
        await desk.UntilItSays("with the instrument");
        Assert.Equal("Bright", desk.Chosen("Preset"));
        Assert.Equal(0.5, BitConverter.ToDouble(StoredPreset.Read(desk.PathOf("presets/Bright.rtapreset")).State));

        desk.Enter("Depth value", "100");
        desk.Open(WindowOptions.SetupView);
        desk.Click("File…", "broken.clap");
        await desk.UntilItSays("broken.clap: ");
        Assert.Equal("Test OneBend (CLAP)", desk.Chosen("Instrument"));
        desk.Click("File…", "downloads/Expression.vst3/Contents/x86_64-linux/Expression.so");
        await desk.UntilItSays("Test Expression is tuned by note expression.");
        Assert.False(desk.Find<ComboBox>("Copies").IsEnabled);
        await desk.Pick("Way of tuning", "Nothing");
        await desk.UntilItSays("is not tuned, as you chose");

        desk.Open("settings");
        desk.Choose("Preset", "Bright");
        desk.Open(WindowOptions.SetupView);
        await desk.UntilItSays("runs as 8 copies");
        Assert.Equal(60, desk.Window.Session[ParameterId.Depth]);
        host.Stop();

        // As with a disk that is unplugged for one evening.
        File.Move(plugin, $"{plugin}.away");
        host = await desk.StartHost(studio);
        await desk.UntilItSays("The instrument of last time did not load.");
        host.Stop();
        File.Move($"{plugin}.away", plugin);
        host = await desk.StartHost(studio);
        await desk.UntilItSays("runs as 8 copies");
        await desk.Pick("Instrument", "Built-in voice");
        host.Stop();
        Assert.Null(StoredSetup.FileIn(studio.PathOf("config/RealtimeAnalysis")).Load().Instrument);
    });

    [Fact]
    public void TheVersion2FixtureFindsItsInstrumentWhereItIsInstalledHere()
    {
        TestPlugins.Install(studio.PathOf("installed"), "Expression", "clap");
        string take = studio.PathOf("take.wav"), piece = Pieces.Chord(studio.PathOf("a.mid"), 1, 69);

        studio.RunOnClock("--preset", Fixture, "--depth", "0", "--input", piece, "--record", take).Succeeded();

        // The fixture's concert pitch, and the third partial that only its state has.
        Assert.Equal(0.05, Signals.Amplitude(Sound.Read(take)[9600..43_200], 48_000, 3 * 432.5), 0.005);
    }

    [Fact]
    public void APresetDoesNotRunAPluginThatWasNeitherInstalledNorChosen()
    {
        string plugin = TestPlugins.Install(studio.PathOf("downloads"), "Expression", "clap");
        string preset = studio.PathOf("gift.rtapreset");
        File.WriteAllText(preset, File.ReadAllText(Fixture).Replace("/opt/elsewhere/Expression.clap", plugin));

        Assert.Contains("is not installed", studio.RunOnClock("--preset", preset, "--seconds", "0.1").Errors);
        studio.RunOnClock("--instrument", plugin, "--seconds", "0.1").Succeeded();
        Assert.Contains("is tuned by", studio.RunOnClock("--preset", preset, "--seconds", "0.1").Errors);
    }
}
