using System.Text;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Display;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>On a console that obeys no escape sequence, as Wine's.</summary>
public sealed class TerminalTests
{
    private static readonly string FullLine = new string('x', 79) + "\r";

    [Fact]
    public void TheMetersReplaceALongerLine()
    {
        Frame frame = default;
        string plain = Encoding.UTF8.GetString(new MeterLine(isTerminal: false).Of(frame));
        string drawn = Encoding.UTF8.GetString(new MeterLine(isTerminal: true).Of(frame));
        Assert.Equal(plain.TrimEnd(), Shown(FullLine + drawn));
    }

    [Fact]
    public void AMessageReplacesTheMeters()
    {
        using StringWriter written = new() { NewLine = "" };
        new LiveLog(written, isTerminal: true).Say("Stopped.");
        Assert.Equal("Stopped.", Shown(FullLine + written));
    }

    private static string Shown(string line) =>
        line.Split('\r').Aggregate((old, over) => over + old[Math.Min(over.Length, old.Length)..]).TrimEnd();
}
