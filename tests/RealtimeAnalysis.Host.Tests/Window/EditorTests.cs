using Avalonia;
using Avalonia.Headless;
using Avalonia.Input;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Offline.Scala;
using RealtimeAnalysis.Window.Views;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The scale editor, by mouse and keyboard, against what the engine then plays.</summary>
public sealed class EditorTests
{
    private static readonly double MiddleC = Signals.Hertz(60);

    [Fact]
    public Task ClickingPointsRetunesTheKeysAndWarnsOfASetThatIsNotTonal() => Desk.Use("scale", async desk =>
    {
        await StartOnCMajor(desk);
        await desk.UntilItSays("A tonal set of 7 points on C");
        Assert.Equal(5 / 4.0, await RatioOf(desk, 64), 4);

        desk.Click(PlaceOf(desk, new LatticePoint(0, 1)));
        desk.Click(PlaceOf(desk, new LatticePoint(4, 0)));
        await desk.Until(() => SetOf(desk).Contains(new LatticePoint(4, 0)), "the new point");
        Assert.Equal(81 / 64.0, await RatioOf(desk, 64), 4);
        await desk.UntilItSays(ScaleEditorView.TonalWarning);

        desk.Click(PlaceOf(desk, new LatticePoint(4, 0)));
        await desk.UntilItSays("A tonal set of 6 points on C");
    });

    [Fact]
    public Task ATriangleSoundsItsTriadAndARightClickItsPointWithNoEdit() => Desk.Use("scale", async desk =>
    {
        await StartOnCMajor(desk);
        var middle = LatticeGrid.TriadOn(default, isMinor: true).Aggregate(default(Point), (sum, point) => sum + PlaceOf(desk, point)) / 3;
        desk.Window.MouseDown(middle, MouseButton.Left);
        float[] triad = desk.Engine.Listen();
        Assert.All([1, 1.2, 1.5], ratio => Sound.AssertPitch(MiddleC * ratio, triad));
        desk.Window.MouseUp(middle, MouseButton.Left);
        await desk.Until(() => desk.Engine.IsSilent, "silence");

        desk.Window.MouseDown(PlaceOf(desk, new LatticePoint(0, -1)), MouseButton.Right);
        Sound.AssertPitch(MiddleC * 1.6, desk.Engine.Listen());
        desk.Open("stage");
        await desk.Until(() => desk.Engine.IsSilent, "the point to end with its view");
        Assert.Equal((int)ScaleChoice.Major, desk.Engine[ParameterId.Scale]);
    });

    [Fact]
    public Task TheKeyboardAloneAddsASeventhAndRaisesThePrimeLimit() => Desk.Use("scale", async desk =>
    {
        await StartOnCMajor(desk);
        desk.Choose("Plane", "× 7");
        for (int tabs = 0; !desk.Find<ScaleEditorView>().IsFocused; tabs++)
        {
            Assert.True(tabs < 40);
            desk.Type(PhysicalKey.Tab);
        }

        desk.Type(PhysicalKey.ArrowRight, PhysicalKey.ArrowLeft);

        // A held key repeats.
        desk.Press(PhysicalKey.Enter, PhysicalKey.Enter);
        Sound.AssertPitch(MiddleC * 1.75, desk.Engine.Listen());
        desk.Release(PhysicalKey.Enter);
        Assert.Equal(7 / 4.0, await RatioOf(desk, 70), 4);
        Assert.Equal(2, desk.Engine[ParameterId.PrimeLimit]);
    });

    [Fact]
    public Task ASavedSetIsAScalaFileAndAPreset() => Desk.Use("scale", async desk =>
    {
        desk.Choose("Scale", "Ryukyu");
        desk.Click("Save…", "scales/Island.scl");
        await desk.UntilItSays("Saved");
        Assert.Equal(["5/4", "4/3", "3/2", "15/8", "2/1"], File.ReadLines(desk.PathOf("scales/Island.scl")).TakeLast(5).Select(line => line.Trim()));
        Assert.Equal(5, ScalaScale.Read(desk.PathOf("scales/Island.scl")).Cents.Count);

        desk.Choose("Scale", "Minor");
        desk.Choose("My presets", "Island");
        await desk.Until(() => desk.Engine[ParameterId.Scale] == (int)ScaleChoice.Custom && desk.Engine[ParameterId.Mode] == (int)TuningMode.Scale, "the preset");
        Assert.Equal(ScalePresets.Ryukyu.Points.ToArray().ToHashSet(), SetOf(desk).Points.ToArray().ToHashSet());
    });

    [Fact]
    public Task ATemperedScalaFileBecomesATableAndABadOneChangesNothing() => Desk.Use("scale", async desk =>
    {
        File.WriteAllText(desk.PathOf("five.scl"), "Five equal steps\r\n5\r\n240.\r\n480.\r\n720.\r\n960.\r\n2\r\n");
        File.WriteAllText(desk.PathOf("bad.scl"), "Bad\n1\n7//4\n");
        desk.Click("Load…", "five.scl");
        await desk.UntilItSays("The Scala table \"five\" tunes the notes");
        Assert.Equal(240, Signals.Cents(await RatioOf(desk, 61)), 0.01);

        desk.Click("Load…", "bad.scl");
        await desk.UntilItSays("line 3");
        Assert.Equal(480, Signals.Cents(await RatioOf(desk, 62)), 0.01);
    });

    private static LatticeSet SetOf(Desk desk) => desk.Engine.Engine.Settings.Tables.CustomSet;

    private static Point PlaceOf(Desk desk, LatticePoint point) => desk.OnWindow(desk.Find<ScaleEditorView>(), desk.Find<ScaleEditorView>().Grid.CentreOf(point));

    private static Task StartOnCMajor(Desk desk)
    {
        desk.Choose("Scale", "Major");
        desk.Choose("Tonic", "C");
        desk.Choose("Mode", "Scale");
        return desk.Settle();
    }

    /// <summary>The interval that the engine plays from middle C to a key.</summary>
    private static async Task<double> RatioOf(Desk desk, int key)
    {
        await desk.Play(5, [], [60, key]);
        return desk.Engine.Notes[1].Hertz / desk.Engine.Notes[0].Hertz;
    }
}
