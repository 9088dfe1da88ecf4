using System.Globalization;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.VisualTree;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Window;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;
using RealtimeAnalysis.Window.Views;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>What the views say, how they fit, and what they export.</summary>
public sealed class ViewTests
{
    private static readonly int[][] Cadence = [[48, 60, 64, 67], [53, 65, 69, 72], [55, 62, 67, 71], [48, 64, 67, 72]];

    [Theory]
    [InlineData(1280, 720)]
    [InlineData(1920, 1080)]
    [InlineData(1024, 768)]
    [InlineData(2560, 1080)]
    [InlineData(720, 1280)]
    public Task NoTextOrControlIsClippedOrOverlapsAnother(int width, int height) => Desk.Use(
        "settings",
        async desk =>
        {
            await desk.Play(12, Cadence);
            desk.Type(PhysicalKey.F9);
            desk.Engine.Engine.SetParameter(ParameterId.PrimeLimit, 4);
            desk.Engine.Engine.SetParameter(ParameterId.FollowAudio, 1);
            await desk.Play(12, [[.. Enumerable.Range(54, 20)]]);
            List<string> faults = [];
            foreach (string view in WindowOptions.Views)
            {
                desk.Open(view);
                Assert.NotEmpty(desk.Words);
                faults.AddRange(FaultsOf(desk).Select(fault => $"{view}: {fault}"));
            }

            desk.Engine.Dispose();
            await desk.UntilItSays("No engine is running");
            faults.AddRange(FaultsOf(desk));
            Assert.True(faults.Count == 0, string.Join('\n', faults));
        },
        width,
        height);

    [Fact]
    public Task ATemperedThirdIsNamedAsItBeatsAndAJustOneStandsStill() => Desk.Use("roughness", async desk =>
    {
        desk.Engine.Engine.SetParameter(ParameterId.Depth, 0);
        await desk.Play(30, [[60, 64]]);
        Assert.Contains("C4 + E4  10.4/s", desk.Words, StringComparison.Ordinal);
        Assert.Equal(10.38, float.Parse(Export(desk, "roughness")[^1]["beat0_rate"], CultureInfo.InvariantCulture), 0.05);

        desk.Engine.Engine.SetParameter(ParameterId.Depth, 100);
        await desk.Play(30, [[60, 64]]);
        Assert.Contains("No beats", desk.Words, StringComparison.Ordinal);
    });

    [Fact]
    public void ABeatInTheAudioAloneIsNamedByTheNotesHeard()
    {
        Engine.Frames.Frame frame = new() { ReferenceHertz = 440, HeardKeys = (UInt128.One << 48) | (UInt128.One << 57) | (UInt128.One << 61), BeatCount = 2 };
        (frame.BeatSpace[0], frame.BeatSpace[1]) = (new(1104.4f, 8.7f, 1), new(90, 3, 1));
        Assert.Equal(["A3 + C♯4", "90 Hz"], NamedBeat.In(frame).Select(beat => beat.Name));
    }

    [Fact]
    public Task TabReachesEveryControlOfEveryView() => Desk.Use("stage", desk =>
    {
        foreach (string view in WindowOptions.Views)
        {
            desk.Open(view);
            desk.Window.UpdateLayout();
            var unreached = Operable(desk).Where(control => control.IsEffectivelyEnabled).Concat(desk.Controls.OfType<DrawnView>().Where(drawn => drawn.Focusable)).ToHashSet();
            for (int tabs = unreached.Count + 2; tabs > 0; tabs--)
            {
                desk.Type(PhysicalKey.Tab);
                unreached.RemoveWhere(control => control.IsKeyboardFocusWithin);
            }

            Assert.Empty(unreached);
        }

        return Task.CompletedTask;
    });

    [Fact]
    public void TheTonnetzShowsEachTriadOnceBetweenItsOwnNotes()
    {
        Assert.Equal((24, 24), (TonnetzView.Faces.Count, TonnetzView.Faces.DistinctBy(face => face.Triad).Count()));
        Assert.All(TonnetzView.Faces, face => Assert.Equal([face.Triad.Root, face.Triad.Third, face.Triad.Fifth], face.Nodes.Select(node => node.PitchClass)));
    }

    [Fact]
    public Task TheLatticeMovesToShowEveryTriad() => Desk.Use("stage", async desk =>
    {
        desk.Engine.Engine.SetParameter(ParameterId.Tonic, 1);
        foreach (int[] chord in Enumerable.Range(60, 12).SelectMany(root => new int[][] { [root, root + 4, root + 7], [root, root + 3, root + 7] }))
        {
            desk.Engine.Hold(chord);
            await desk.Until(() => desk.Window.Session.Now.Notes.Select(note => note.Key).SequenceEqual(chord), "the chord");
            Assert.Contains(new Triad(chord[0] % 12, chord[1] - chord[0] == 3).ToString(), desk.Words.Split('\n'));
            Assert.All(desk.Window.Session.Now.Notes, note => Assert.True(desk.Find<LatticeView>().Grid.Shows(note.Point.Value), $"{note}"));
        }
    });

    [Fact]
    public Task TheSentenceAndTheDistanceFollowTheMusic() => Desk.Use("persistence", async desk =>
    {
        desk.Engine.Engine.SetParameter(ParameterId.HeightSource, 2);
        await desk.UntilItSays("Nothing has sounded yet.");
        desk.Engine.Hold(60, 64, 67);
        await desk.UntilItSays("Sparse:");

        File.Move(Pieces.Chord(desk.PathOf("new.mid"), 2, 62, 66, 69), desk.PathOf("D major.mid"));
        desk.Click("Compare…", "D major.mid");
        await desk.UntilItSays("□ D major.mid");
        Assert.Equal(2, desk.Words.Split('\n').Count(text => text == "0.00"));

        desk.Engine.Hold([.. Enumerable.Range(60, 12)]);
        await desk.UntilItSays("Chromatic:");
        Assert.DoesNotContain("0.00", desk.Words.Split('\n'));

        desk.Engine.IsSuspended = true;
        await desk.Until(() => desk.Window.Session.IsIdle, "the last frame");
        desk.Click("Freeze");
        Assert.Equal(2, desk.Words.Split('\n').Count(text => text == "0.00"));

        File.WriteAllText(desk.PathOf("notes.mid"), "not music");
        desk.Click("Compare…", "notes.mid");
        await desk.UntilItSays("notes.mid: ");
        Assert.Contains("□ the moment at", desk.Words, StringComparison.Ordinal);
    });

    [Fact]
    public Task AViewIsSavedAsAPictureAndItsNumbersAsCsv() => Desk.Use("lattice", async desk =>
    {
        await desk.Play(30, [[60, 64, 67]]);
        desk.Click("PNG…", "view.png");
        using var picture = SkiaSharp.SKBitmap.Decode(desk.PathOf("view.png"));
        Assert.Equal(2 * 1264, picture.Width);
        Assert.True(picture.Pixels.Count(pixel => (uint)pixel == Palette.Sounding.ToUInt32()) > 10_000, "The triad is lit.");

        Assert.Equal(["60 1/1", "64 5/4", "67 3/2"], Export(desk, "lattice").Select(row => $"{row["key"]} {row["numerator"]}/{row["denominator"]}"));
        Assert.Equal(desk.Engine.Engine.Roughness, float.Parse(Export(desk, "roughness")[^1]["roughness"], CultureInfo.InvariantCulture), 0.05);
        Assert.Equal(["0", "4", "7"], Export(desk, "tonnetz").Where(row => float.Parse(row["height"], CultureInfo.InvariantCulture) > 0.5).Select(row => row["pitch_class"]));
        Assert.Equal(["0", "1", "1", "2"], Export(desk, "persistence").Where(row => row["death"] == "").Select(row => row["degree"]));
        Assert.Equal(12, Export(desk, "scale").Count);

        desk.Click("CSV…", "none/numbers.csv");
        await desk.UntilItSays("no such folder");
    });

    private static List<Dictionary<string, string>> Export(Desk desk, string view)
    {
        desk.Open(view);
        desk.Click("CSV…", $"{view}.csv");
        string[][] lines = [.. File.ReadLines(desk.PathOf($"{view}.csv")).Select(line => line.Split(','))];
        Assert.All(lines, line => Assert.Equal(lines[0].Length, line.Length));
        return [.. lines[1..].Select(line => lines[0].Zip(line).ToDictionary())];
    }

    private static IEnumerable<Control> Operable(Desk desk) => desk.Controls.Where(control => control is Button or ComboBox or TextBox or Slider && control.TemplatedParent is null);

    private static IEnumerable<string> FaultsOf(Desk desk)
    {
        Rect OnWindow(Visual visual, Rect bounds) => bounds.TransformToAABB(visual.TransformToVisual(desk.Window).Value);
        Rect Whole(Visual visual) => OnWindow(visual, new Rect(visual.Bounds.Size));

        // A line of text has some empty room above and below its letters.
        Rect Ink(Rect line) => line.Deflate(new Thickness(0, 0.2 * line.Height));

        var labels = desk.Controls.OfType<TextBlock>().Where(text => text.Text is [_, ..]).ToList();
        List<(string Name, Rect Bounds, Rect Room, bool IsCutShort)> items =
        [
            .. desk.Controls.OfType<DrawnView>().SelectMany(view => view.Texts.Where(text => text.Text != "").Select(text => (text.Text, OnWindow(view, Ink(text.Bounds)), Whole(view), text.IsCutShort))),
            .. labels.Where(label => label.FindAncestorOfType<TemplatedControl>() is Avalonia.Controls.Window)
                .Select(label => (label.Text, Whole(label), Whole(label.FindAncestorOfType<Border>()), false)),
            .. Operable(desk).Select(control => (Avalonia.Automation.AutomationProperties.GetName(control), Whole(control), Whole(control.FindAncestorOfType<Border>()), false)),
        ];
        return items.Where(item => item.IsCutShort || !item.Room.Inflate(1).Contains(item.Bounds)).Select(item => $"\"{item.Name}\" is clipped")
            .Concat(labels.Where(label => label.TextLayout.TextLines[^1].HasCollapsed || label.TextLayout.Width > label.Bounds.Width + 1).Select(label => $"\"{label.Text}\" is cut short"))
            .Concat(items.SelectMany((item, index) => items.Skip(index + 1).Where(other => item.Bounds.Deflate(0.5).Intersects(other.Bounds)).Select(other => $"\"{item.Name}\" overlaps \"{other.Name}\"")));
    }
}
