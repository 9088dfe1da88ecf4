using Avalonia.Controls;
using Avalonia.Input;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The settings, the top and bottom bars, and the link behind them.</summary>
public sealed class ControlTests
{
    [Fact]
    public Task EverySavedParameterReachesTheEngineAsAnEdit() => Desk.Use("settings", async desk =>
    {
        using var receiver = new System.Net.Sockets.UdpClient(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        Dictionary<ParameterId, float> chosen = new()
        {
            [ParameterId.OscPort] = ((System.Net.IPEndPoint)receiver.Client.LocalEndPoint).Port,
            [ParameterId.OscControlPort] = Studio.FreeUdpPort(),
        };

        // Switches come last, so that OSC starts only once its ports are this test's.
        foreach (var parameter in Parameters.All.ToArray().Where(parameter => parameter.IsSaved).OrderBy(parameter => parameter.IsSwitch))
        {
            float value = chosen.GetValueOrDefault(parameter.Id, desk.Engine[parameter.Id] == parameter.Minimum + 1 ? parameter.Minimum : parameter.Minimum + 1);
            if (parameter.IsSwitch)
            {
                desk.Click(desk.Find<CheckBox>(parameter.Name));
            }
            else if (parameter.Choices.Length > 0)
            {
                desk.Choose(parameter.Name, parameter.Choices[(int)value]);
            }
            else
            {
                desk.Enter($"{parameter.Name} value", $"{value}".Replace('.', ','));
            }

            await desk.Until(() => desk.Engine[parameter.Id] == value, parameter.Name);
            Assert.Equal(1UL << (int)parameter.Id, desk.Engine.Engine.Settings.TakeEdited());
        }

        await desk.Until(() => receiver.Available > 0, "OSC");
    });

    [Fact]
    public Task AClickReachesTheFieldThatATipCovers() => Desk.Use("settings", async desk =>
    {
        desk.Enter("Concert pitch value", "432");
        await desk.Until(() => desk.Controls.OfType<ToolTip>().Any(), "the tip");
        desk.Enter("Depth value", "40");
        await desk.Until(() => desk.Engine[ParameterId.Depth] == 40, "the depth");
        Assert.Equal(432, desk.Engine[ParameterId.ConcertPitch]);
    });

    [Fact]
    public Task AutomationMovesTheControlsAndIsNotSentBack() => Desk.Use("settings", async desk =>
    {
        desk.Engine.Engine.SetParameter(ParameterId.Depth, 37.25f);
        desk.Engine.Engine.SetParameter(ParameterId.Mode, (int)TuningMode.Steady);
        await desk.Until(() => desk.Find<Slider>("Depth").Value == 37.25 && desk.Find<ComboBox>("Mode").SelectedIndex == 1, "the controls");
        await desk.Play(5, [[]]);
        Assert.Equal(0UL, desk.Engine.Engine.Settings.TakeEdited());

        desk.Find<Slider>("Depth").Focus();
        desk.Type(PhysicalKey.End);
        await desk.Until(() => desk.Engine[ParameterId.Depth] == 100, "the slider");
    });

    [Fact]
    public Task ANumberThatIsRefusedSaysWhyAndChangesNothing() => Desk.Use("settings", async desk =>
    {
        foreach (string typed in new[] { "loud", "44", "NaN" })
        {
            desk.Enter("Concert pitch value", typed);
            await desk.UntilItSays($"Concert pitch: expected a number from 380 to 500, but found '{typed}'");
            Assert.Equal(("440.0 Hz", 440), (desk.Find<TextBox>("Concert pitch value").Text, desk.Engine[ParameterId.ConcertPitch]));
        }
    });

    [Fact]
    public Task TheSwitchRetunesAHeldThirdAndPanicEndsIt() => Desk.Use("lattice", async desk =>
    {
        desk.Engine.Hold(60, 64, 67);
        await desk.UntilItSays("E4  5/4");
        desk.Click("Tempered");
        await desk.Until(() => Math.Abs(ThirdCents(desk) - 400) < 0.01, "a tempered third");
        desk.Type(PhysicalKey.F10);
        await desk.Until(() => Math.Abs(ThirdCents(desk) - Signals.Cents(1.25)) < 0.01, "a just third");
        desk.Click("Panic");
        await desk.Until(() => desk.Engine is { Keys: [], IsSilent: true }, "silence");
    });

    [Fact]
    public Task ItSaysHowToStartAnEngineThenFindsChoosesAndFindsAgain() => Desk.Use(null, async desk =>
    {
        await desk.UntilItSays("rta demo");
        var piano = desk.StartEngine("Piano");
        await desk.Until(() => desk.Window.Title == "Piano - RealtimeAnalysis", "the piano");
        var organ = desk.StartEngine("Organ");
        await desk.Until(() => desk.Find<ComboBox>("Engine").ItemCount == 2, "both engines");

        desk.Press(PhysicalKey.A);
        await desk.Until(() => piano.Keys is [60], "a note");
        desk.Choose("Engine", "2. Organ");
        await desk.Until(() => desk.Window.Title == "Organ - RealtimeAnalysis" && piano.Keys is [], "the organ, and the piano's note to end");
        desk.Click("Tempered");
        await desk.Until(() => organ[ParameterId.Depth] == 0, "the edit");
        Assert.Equal(100, piano[ParameterId.Depth]);

        piano.Dispose();
        organ.Dispose();
        await desk.UntilItSays("No engine is running");
        desk.StartEngine("Organ").Hold(57, 60, 64);
        await desk.UntilItSays("A minor");
    });

    [Fact]
    public Task NoticesAndLostFramesShow() => Desk.Use("stage", async desk =>
    {
        await desk.UntilItSays("lost 0");
        for (int second = 0; second < 20; second++)
        {
            // The window's thread is held up meanwhile.
            desk.Engine.Listen();
        }

        await desk.Until(() => System.Text.RegularExpressions.Regex.IsMatch(desk.Words, "lost [1-9]"), "lost frames");

        using var busy = new System.Net.Sockets.UdpClient(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        desk.Engine.Engine.SetParameter(ParameterId.OscControlPort, ((System.Net.IPEndPoint)busy.Client.LocalEndPoint).Port);
        desk.Engine.Engine.SetParameter(ParameterId.OscControl, 1);
        await desk.UntilItSays("Another program has the OSC control port.");
        desk.Engine.IsSuspended = true;
        await desk.UntilItSays("The engine gets no audio blocks.");
    });

    [Fact]
    [Trait("Needs", "tools")]
    public Task ItOffersToTakeOverFromAnotherMtsEspMaster() => Desk.Use("stage", async desk =>
    {
        string library = MtsEspStandIn.Build(desk.PathOf("libMTS.so"));
        MtsEspLibrary.TryLoad(library).Register("A master that crashed\0"u8);
        Assert.DoesNotContain("Take over", desk.Words, StringComparison.Ordinal);
        desk.Engine.Engine.MtsEsp.LibraryPath = library;
        desk.Engine.Engine.SetParameter(ParameterId.Output, (int)TuningOutput.MtsEsp);
        await desk.UntilItSays("Another MTS-ESP master");
        desk.Click("Take over");
        await desk.Until(() => desk.Engine.Engine.MtsEsp.IsMaster && !desk.Words.Contains("Take over", StringComparison.Ordinal), "the seat");
    });

    [Fact]
    public Task ItNamesAProjectsOscHostAndSendsThereOnlyWhenAllowed() => Desk.Use("stage", async desk =>
    {
        using var receiver = new System.Net.Sockets.UdpClient(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        desk.Engine.Engine.Settings.SetOscHost(new ShortText("desk.invalid"));
        desk.Engine.Engine.SetParameter(
            ParameterId.OscPort, ((System.Net.IPEndPoint)receiver.Client.LocalEndPoint).Port);
        desk.Engine.Engine.SetParameter(ParameterId.OscOutput, 1);
        await desk.UntilItSays("send OSC to desk.invalid. Nothing is sent");
        Assert.Equal(0, receiver.Available);
        desk.Click("Allow");
        await desk.Until(
            () => receiver.Available > 0 && !desk.Words.Contains("Allow", StringComparison.Ordinal), "OSC");
    });

    private static double ThirdCents(Desk desk) => Signals.Cents(desk.Engine.Notes[1].Hertz / desk.Engine.Notes[0].Hertz);
}
