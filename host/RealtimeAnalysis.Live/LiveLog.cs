using RealtimeAnalysis.Live.Display;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live;

/// <summary>Tells the user what the host does, a line at a time. Any thread but the audio thread may call.</summary>
internal sealed class LiveLog(TextWriter writer, bool isTerminal)
{
    // On a terminal, a line takes the place of the meters, which return under it.
    public void Say(string line) =>
        writer.WriteLine((isTerminal ? $"\r{MeterLine.Eraser}" : "") + TextFile.Printable(line));
}
