using RealtimeAnalysis.Engine;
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
        Tool host = await desk.StartHost(studio);
        await desk.UntilItSays("The synthesizer \"Rack Synth\" is not there.");
        Studio.Signal(host, "KILL");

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

    private void Leave(LiveOptions options, InstrumentChoice instrument)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        Memory.Save(StoredSetup.Of(options, engine, instrument));
    }
}
