using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Live.Setup;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A start with no options, when all is not as it was left.</summary>
[Trait("Needs", "tools")]
public sealed class RestartTests : IDisposable
{
    private static readonly LiveOptions Silent = new() { Audio = AudioChoice.Clock };

    private readonly Studio studio = new();

    private StoredFile<StoredSetup> Memory => StoredSetup.FileIn(studio.PathOf("config/RealtimeAnalysis"));

    public void Dispose() => studio.Dispose();

    [Fact]
    public void ASecondStartKeepsNothingOrElseOpensTheFirstOnesWindow()
    {
        Leave(Silent with { BlockFrames = 128 }, null);
        Studio.WaitToHear(studio.StartRta("live"), "Running on a clock");
        Tool second = studio.StartRta("live");
        Studio.WaitToHear(second, "Running on a clock");
        Assert.Contains("keeps nothing", second.Stop());
        Assert.Equal(128, Memory.Load().Block);

        studio.StartScreen();
        Studio.WaitToHear(studio.StartRta("live"), "this opens its window");
        Tool.WaitUntil(() => studio.Run("xdotool", "search", "--name", "^rta - ").ExitCode == 0, "the window");
        Assert.Single(LinkFolder.List(studio.LinkFolder));
    }

    [Fact]
    public Task AnInstrumentWhoseLoadingEndedTheHostIsLeftOutAndCanBeGivenUp() => Desk.Use(null, async desk =>
    {
        string plugin = TestPlugins.Install(studio.PathOf("plugins"), "Slow", "clap");
        Leave(Silent with { MidiOut = new PortChoice(["Rack Synth"]) }, new InstrumentChoice(plugin));
        string gate = studio.Variables["TEST_PLUGIN_GATE"] = studio.PathOf("gate");
        studio.Variables["RTA_PLUGIN_SECONDS"] = "3600";
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("The synthesizer \"Rack Synth\" is not there.");
        await desk.Until(() => File.Exists(gate), "the plugin to hold its first note up");
        Studio.Signal(host, "KILL");
        host.Finish();

        host = await desk.StartHost(studio);
        await desk.UntilItSays("Slow did not finish loading last time");
        Assert.Equal("Slow (not loaded)", desk.Chosen("Instrument"));
        await desk.Pick("Instrument", "Built-in voice");
        host.Stop();
        Assert.Null(Memory.Load().Instrument);
        using var held = SetupLock.TryTake(Path.GetDirectoryName(Memory.Path));
        Assert.False(held.IsLoading);
    });

    [Fact]
    public Task DrumsAreOnOnlyForAsLongAsASoundFontPlays() => Desk.Use(null, async desk =>
    {
        PlainSoundFont.Write(desk.PathOf("plain.sf2"));
        Leave(Silent, null);
        Tool host = await desk.StartHost(studio);
        foreach (bool restarts in (bool[])[false, true])
        {
            desk.Click("File…", "plain.sf2");
            await desk.Until(() => desk.Window.Session[ParameterId.Drums] == 1, "drums");
            if (restarts)
            {
                host.Stop();
                await desk.StartHost(studio);
            }

            await desk.UntilItSays("plain is tuned by");
            await desk.Pick("Instrument", "Built-in voice");
            await desk.Until(() => desk.Window.Session[ParameterId.Drums] == 0, "all channels for notes");
        }
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public Task TheUsersOwnDrumsOutlastAStartWithASoundFontAndOneWithout(int own) => Desk.Use(null, async desk =>
    {
        string font = PlainSoundFont.Write(desk.PathOf("plain.sf2"));
        Leave(Silent, new InstrumentChoice(font), drums: own);
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("plain is tuned by");
        await desk.Until(() => desk.Window.Session[ParameterId.Drums] == 1, "drums");
        host.Stop();
        if (own == 0)
        {
            File.Delete(font);
        }

        host = await desk.StartHost(studio);
        await desk.UntilItSays(own == 0 ? "did not load" : "plain is tuned by");
        await desk.Until(() => desk.Window.Session[ParameterId.Drums] == own, "the user's own drums");
        await desk.Pick("Instrument", "Built-in voice");
        host.Stop();
        Assert.Equal(own, LeftDrums());
    });

    [Fact]
    public Task DrumsThatTheUserSwitchesOffUnderASoundFontStayOff() => Desk.Use(null, async desk =>
    {
        Leave(Silent, new InstrumentChoice(PlainSoundFont.Write(desk.PathOf("plain.sf2"))), drums: 1);
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("plain is tuned by");
        await desk.Until(() => desk.Window.Session[ParameterId.Drums] == 1, "drums");
        desk.Window.Session[ParameterId.Drums] = 0;
        await desk.Pick("Instrument", "Built-in voice");
        host.Stop();
        Assert.Equal(0, LeftDrums());
    });

    [Fact]
    public Task AnInstrumentThatWasLeftOutComesBackAsItWasOverruled() => Desk.Use(null, async desk =>
    {
        string folder = studio.Variables["CLAP_PATH"] = studio.PathOf("plugins");
        InstrumentChoice left = new(Path.Combine(folder, "OneBend.clap"), "test.OneBend", TuningWay.Copies, 3, 4);
        Leave(Silent, left);
        using (var held = SetupLock.TryTake(Path.GetDirectoryName(Memory.Path)))
        {
            held.IsLoading = true;
        }

        TestPlugins.Install(folder, "OneBend", "clap");
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("did not finish loading last time");
        await desk.Pick("Instrument", "Test OneBend (CLAP)");
        host.Stop();
        Assert.Equal(left, Memory.Load().Instrument);
    });

    private float LeftDrums()
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        Memory.Load().ApplyTo(engine);
        return engine.GetParameter(ParameterId.Drums);
    }

    private void Leave(LiveOptions options, InstrumentChoice instrument, float drums = 0)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        engine.SetParameter(ParameterId.Drums, drums);
        Memory.Save(StoredSetup.Of(options, engine, instrument));
    }
}
