using System.Text;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Live.Display;

/// <summary>A frame as one line of meters: roughness, the chroma from C to B, the key, and each note's cents. It does not allocate.</summary>
/// <param name="isTerminal">Whether each line replaces the last. Otherwise lines follow one another, once a second.</param>
internal sealed class MeterLine(bool isTerminal)
{
    private const int Columns = 79;
    private const int BarColumns = 10;
    private const string Levels = "▁▂▃▄▅▆▇█";

    /// <summary>Blanks the meters from the line's start. Not every Windows console obeys an escape sequence.</summary>
    public static readonly string Eraser = new string(' ', Columns) + "\r";

    private static readonly string[] NoteNames = Parameters.Of(Engine.ParameterId.Tonic).Choices[1..];

    private readonly char[] text = new char[1024];
    private readonly byte[] bytes = new byte[4 * Columns];
    private int length;

    public TimeSpan Interval { get; } = TimeSpan.FromSeconds(isTerminal ? 0.08 : 1);

    /// <summary>Good until the next call.</summary>
    public ReadOnlySpan<byte> Of(in Frame frame)
    {
        length = 0;
        Add("rough ");
        Add(frame.Roughness, "0.000");
        Add(" ");

        // The root spreads the small values of single chords over the bar.
        for (int column = 0; column < BarColumns; column++)
        {
            Add(column < BarColumns * MathF.Sqrt(frame.Roughness / 2) - 0.5f ? "█" : "·");
        }

        Add(" ");
        foreach (float level in frame.Chroma)
        {
            Add(Levels.AsSpan(Math.Clamp((int)(level * Levels.Length), 0, Levels.Length - 1), 1));
        }

        Add(" ");
        Add(frame.KeyTonic == Frame.NoKey ? "no key" : NoteNames[frame.KeyTonic]);
        Add(frame.KeyTonic == Frame.NoKey ? " " : frame.IsMinor ? " minor " : " major ");
        foreach (var note in frame.Notes)
        {
            int before = length;
            Add(" ");
            Add(NoteNames[note.Key % 12]);
            Add(note.Cents <= -0.05f ? "-" : "+");
            Add(Math.Abs(note.Cents), "0.0");
            if (length > Columns)
            {
                length = before;
                break;
            }
        }

        Add(isTerminal ? Eraser.AsSpan(length) : "\n");
        return bytes.AsSpan(0, Encoding.UTF8.GetBytes(text.AsSpan(0, length), bytes));
    }

    private void Add(ReadOnlySpan<char> part)
    {
        part.CopyTo(text.AsSpan(length));
        length += part.Length;
    }

    private void Add(float value, ReadOnlySpan<char> format)
    {
        value.TryFormat(text.AsSpan(length), out int written, format, System.Globalization.CultureInfo.InvariantCulture);
        length += written;
    }
}
