using Avalonia;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Views;

/// <summary>The strongest beats by name and rate, each with a disc that throbs as it does.</summary>
internal sealed class BeatRow
{
    public const double Height = 26;

    private const double ChipWidth = 170, DiscRadius = 9;

    // A screen cannot show a faster throb.
    private const double FastestShownPerSecond = 15;

    private Dictionary<string, double> turns = [];
    private double drawnSeconds;

    public void Draw(Painter painter, Rect row, Moment now)
    {
        // In order of frequency, so that a chip keeps its place while strengths vary.
        NamedBeat[] shown = [.. now.Beats.Take((int)(row.Width / ChipWidth)).OrderBy(named => named.Beat.Hertz)];
        double passed = now.Frame.Seconds - drawnSeconds;
        drawnSeconds = now.Frame.Seconds;
        turns = shown.ToDictionary(
            named => named.Name,
            named => (turns.GetValueOrDefault(named.Name) + (passed * Math.Min(named.Beat.PerSecond, FastestShownPerSecond))) % 1);
        if (shown.Length == 0)
        {
            painter.Disc(new Point(row.X + DiscRadius, row.Center.Y), 0.6 * DiscRadius, Palette.Muted);
            painter.Text("No beats", TextStyle.Note, new Point(row.X + (2.6 * DiscRadius), row.Center.Y), Anchor.Left);
        }

        foreach (var (index, named) in shown.Index())
        {
            var centre = new Point(row.X + (index * ChipWidth) + DiscRadius, row.Center.Y);
            double dip = named.Beat.Depth * (0.5 + (0.5 * double.CosPi(2 * turns[named.Name])));
            painter.Disc(centre, DiscRadius * (1 - (0.75 * dip)), Palette.Beat);
            var style = TextStyle.Note with { Colour = Palette.Ink };
            painter.Text($"{named.Name}  {named.Beat.PerSecond:F1}/s", style, centre + new Point(1.6 * DiscRadius, 0), Anchor.Left, ChipWidth - (3 * DiscRadius));
        }
    }
}
