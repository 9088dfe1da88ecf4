using System.Diagnostics;
using Avalonia.Controls;
using Avalonia.Layout;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Window.Views;

/// <summary>A bar and a figure for the audio input's peak, which fall slowly enough to be read.</summary>
internal sealed class LevelMeter : Grid
{
    private const double FloorDecibels = -60, FallDecibelsPerSecond = 30, ClippingDecibels = -0.1;

    private readonly ProgressBar bar = new()
    {
        Minimum = FloorDecibels,
        Maximum = 0,
        Value = FloorDecibels,
        MinWidth = 0,
        Height = 14,
        Background = Palette.Raised.Brush(),
    };

    private readonly TextBlock figure = new()
    {
        HorizontalAlignment = HorizontalAlignment.Right,
        VerticalAlignment = VerticalAlignment.Center,
    };

    private double decibels = FloorDecibels;
    private long shownTimestamp, clippedTimestamp;

    public LevelMeter()
    {
        ColumnDefinitions = new("*,80");
        SetColumn(figure, 1);
        Children.AddRange([bar, figure]);
    }

    public void Show(float peak)
    {
        double fallen = decibels - (FallDecibelsPerSecond * Stopwatch.GetElapsedTime(shownTimestamp).TotalSeconds);
        decibels = Math.Clamp(Math.Max(20 * Math.Log10(Math.Abs(peak)), fallen), FloorDecibels, 0);
        shownTimestamp = Stopwatch.GetTimestamp();
        clippedTimestamp = decibels > ClippingDecibels ? shownTimestamp : clippedTimestamp;
        bool isClipping = Stopwatch.GetElapsedTime(clippedTimestamp).TotalSeconds < 1;
        (bar.Value, bar.Foreground) = (decibels, (isClipping ? Palette.Alarm : Palette.Accent).Brush());
        figure.Text = isClipping ? "too loud" : decibels > FloorDecibels ? $"{decibels:F0} dB" : "silent";
    }
}

/// <summary>Lights up while MIDI messages pass, and counts them.</summary>
internal sealed class MidiLight : StackPanel
{
    private const double LitSeconds = 0.15;

    private readonly Border lamp = new() { Width = 16, Height = 16, CornerRadius = new(8) };
    private readonly TextBlock figure = new() { VerticalAlignment = VerticalAlignment.Center };
    private readonly string direction;
    private int? shownCount;
    private long litTimestamp;

    public MidiLight(string direction)
    {
        (this.direction, Orientation, Spacing) = (direction, Orientation.Horizontal, 8);
        Children.AddRange([lamp, figure]);
    }

    public void Show(int count)
    {
        litTimestamp = shownCount is { } before && before != count ? Stopwatch.GetTimestamp() : litTimestamp;
        bool isLit = Stopwatch.GetElapsedTime(litTimestamp).TotalSeconds < LitSeconds;
        (shownCount, figure.Text) = (count, $"{(uint)count} {direction}");
        lamp.Background = (isLit ? Palette.Sounding : Palette.Grid).Brush();
    }
}
