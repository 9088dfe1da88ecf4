using Avalonia;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Window.Views;

/// <summary>Says how to start an engine.</summary>
internal sealed class WaitingView() : DrawnView("")
{
    private static readonly (string What, string Why)[] Ways =
    [
        ("rta demo", "plays a progression, tempered and then just"),
        ("rta live", "listens to your audio and MIDI devices"),
        ("The plugin", "RealtimeAnalysis, on any track of your DAW"),
    ];

    protected override void Draw(Painter painter)
    {
        var at = new Point(Body.Center.X - 360, Body.Center.Y - 170);
        painter.Text("No engine is running", TextStyle.Title with { Size = 44 }, at, Anchor.TopLeft);
        painter.Text("Start one of these, and this window finds it by itself.", TextStyle.Note with { Size = 24 }, at + new Point(0, 64), Anchor.TopLeft);
        foreach (var (index, (what, why)) in Ways.Index())
        {
            var row = at + new Point(0, 160 + (54 * index));
            painter.Text(what, TextStyle.Figure, row, Anchor.Left);
            painter.Text(why, TextStyle.Body with { Size = 24 }, row + new Point(190, 2), Anchor.Left);
        }
    }
}
