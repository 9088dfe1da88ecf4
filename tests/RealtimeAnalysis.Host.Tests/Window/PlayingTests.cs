using Avalonia;
using Avalonia.Headless;
using Avalonia.Input;
using RealtimeAnalysis.Window.Views;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The strip and the typing piano, by the sound that the engine makes.</summary>
public sealed class PlayingTests
{
    private static readonly double MiddleC = Signals.Hertz(60);

    [Fact]
    public Task ASwipeSnapsToTheSetAndNeverClicks() => Desk.Use("play", async desk =>
    {
        await StartOnRyukyu(desk);
        desk.Window.MouseDown(PlaceOf(desk, 62.6), MouseButton.Left);
        Sound.AssertPitch(MiddleC * 1.25, desk.Engine.Listen());
        for (double key = 62.6; key < 70; key += 0.3)
        {
            desk.Window.MouseMove(PlaceOf(desk, key), RawInputModifiers.LeftMouseButton);
            desk.Engine.Pump();
        }

        float[] highest = desk.Engine.Listen();
        Sound.AssertPitch(MiddleC * 1.875, highest);
        desk.Window.MouseUp(PlaceOf(desk, 70), MouseButton.Left);
        await desk.Until(() => desk.Engine.IsSilent, "silence");

        // A jump in phase or level would be a sharper corner than the highest tone's own.
        Assert.InRange(SharpestCorner([.. desk.Engine.Played]), 0, 1.1 * SharpestCorner(highest));
    });

    [Fact]
    public Task EachFingerPlaysAndLiftsItsOwnNote() => Desk.Use("play", async desk =>
    {
        await StartOnRyukyu(desk);
        var fingers = new[] { 60.3, 63.5, 67.4 }.Select(key => desk.Window.TouchBegin(PlaceOf(desk, key))).ToList();
        float[] triad = desk.Engine.Listen();
        Assert.All([1, 1.25, 1.5], ratio => Sound.AssertPitch(MiddleC * ratio, triad));

        desk.Window.TouchEnd(fingers[1], PlaceOf(desk, 63.5));
        desk.Window.TouchMove(fingers[2], PlaceOf(desk, 65.2));
        float[] fourth = desk.Engine.Listen();
        Assert.All([1, 4 / 3.0], ratio => Sound.AssertPitch(MiddleC * ratio, fourth));
        Assert.All([1.25, 1.5], ratio => Assert.InRange(Signals.Amplitude(fourth, 48_000, MiddleC * ratio), 0, 0.001));

        desk.Window.Close();
        await desk.Until(() => desk.Engine.IsSilent, "the fingers to go with the window");
    });

    [Theory]
    [InlineData("0", false)]
    [InlineData("80", true)]
    public Task TheDelayEchoesANote(string percent, bool echoes) => Desk.Use("play", async desk =>
    {
        await StartOnRyukyu(desk);
        desk.Enter("Strip delay value", percent);
        desk.Window.MouseDown(PlaceOf(desk, 60), MouseButton.Left);
        desk.Engine.Listen();
        desk.Window.MouseUp(PlaceOf(desk, 60), MouseButton.Left);
        Assert.Equal(echoes, Sound.Peak(desk.Engine.Listen()) > 0.005);
    });

    [Fact]
    public Task ATakeHoldsWhatWasPlayedOnTheStrip() => Desk.Use("play", async desk =>
    {
        await StartOnRyukyu(desk);
        desk.Find<StripView>().Focus();
        desk.Type(PhysicalKey.ArrowRight);
        desk.Click("Record");
        desk.Find<StripView>().Focus();
        desk.Press(PhysicalKey.Space);
        var started = desk.Window.Session.Player.Take.Length;
        await desk.Until(() => (desk.Window.Session.Player.Take.Length - started).TotalSeconds > 1, "a second");
        desk.Click("Record");
        await desk.UntilItSays("Saved");

        float[] take = Sound.Read(Assert.Single(Directory.GetFiles(desk.PathOf("takes"))));
        Sound.AssertPitch(MiddleC * 1.25, take[Array.FindIndex(take, sample => sample != 0)..][..40_000]);
        Assert.InRange(Sound.Peak(take[^1000..]), 0, 0.001);
    });

    [Fact]
    public Task LettersPlayAJustTriadAndNoNoteIsLeftDown() => Desk.Use("play", async desk =>
    {
        desk.Press(PhysicalKey.A, PhysicalKey.D, PhysicalKey.G, PhysicalKey.G);
        await desk.Until(() => desk.Engine.Keys is [60, 64, 67], "a triad");
        desk.Engine.Listen();
        Assert.Equal(1.25, desk.Engine.Notes[1].Hertz / desk.Engine.Notes[0].Hertz, 4);

        // Keys that come up after a change of octave end the notes that they began.
        desk.Type(PhysicalKey.X);
        desk.Release(PhysicalKey.A, PhysicalKey.D, PhysicalKey.G);
        desk.Press(PhysicalKey.ShiftLeft);
        desk.Type(PhysicalKey.W);
        desk.Engine.Listen();
        Assert.Equal([73], desk.Engine.Keys);
        desk.Release(PhysicalKey.ShiftLeft);
        await desk.Until(() => desk.Engine.Keys is [], "the pedal to come up");

        var piano = desk.Find<PianoView>();
        desk.Window.MouseDown(desk.OnWindow(piano, piano.BoundsOf(3).Center), MouseButton.Left);
        await desk.Until(() => desk.Engine.Keys is [75], "a black key");
    });

    [Fact]
    public Task LettersInAFieldPlayNothing() => Desk.Use("settings", desk =>
    {
        desk.Enter("Glide value", "30");
        desk.Press(PhysicalKey.A);
        Assert.Equal(0, Sound.Peak(desk.Engine.Listen()));
        return Task.CompletedTask;
    });

    private static Point PlaceOf(Desk desk, double key) => desk.OnWindow(desk.Find<StripView>(), desk.Find<StripView>().PlaceOf(key));

    private static double SharpestCorner(float[] samples) => Enumerable.Range(1, samples.Length - 2).Max(at => Math.Abs(samples[at - 1] - (2 * samples[at]) + samples[at + 1]));

    private static Task StartOnRyukyu(Desk desk)
    {
        desk.Choose("Scale", "Ryukyu");
        desk.Choose("Tonic", "C");
        return desk.Settle();
    }
}
