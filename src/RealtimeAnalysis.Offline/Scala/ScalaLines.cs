using System.Globalization;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Scala;

/// <summary>The lines of a Scala file that are not comments, with errors that name the line.</summary>
internal sealed class ScalaLines(string text, string name)
{
    private const int MostMegabytes = 4;

    private readonly string[] lines = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").TrimEnd().Split('\n', '\r');
    private int number;

    /// <summary>Comments too.</summary>
    public IReadOnlyList<string> All => lines;

    /// <summary>Whether only comments and blank lines are left.</summary>
    public bool IsAtEnd => !lines.Skip(number).Any(line => line.TrimStart() is [not '!', ..]);

    public static ScalaLines Of(string path) => new(TextFile.Decode(InputFile.ReadAll(path, MostMegabytes)), path);

    /// <summary>The next line, trimmed; it may be empty.</summary>
    /// <param name="expected">What it should hold, for the message if the file ends.</param>
    public string Next(string expected)
    {
        while (number < lines.Length)
        {
            string line = lines[number++].Trim();
            if (!line.StartsWith('!'))
            {
                return line;
            }
        }

        throw Error($"the file ends before {expected}");
    }

    /// <summary>Every line from the first, trimmed, so that an error names the one last given.</summary>
    public IEnumerable<string> Each()
    {
        for (number = 0; number < lines.Length;)
        {
            yield return lines[number++].Trim();
        }
    }

    /// <summary>The next line that is not blank.</summary>
    public string NextFilled(string expected)
    {
        string line;
        while ((line = Next(expected)).Length == 0)
        {
        }

        return line;
    }

    /// <summary>Passes over blank lines that stand before an opening comment, and so cannot be an empty description.</summary>
    public void SkipLeadingBlanks()
    {
        int first = Array.FindIndex(lines, line => !string.IsNullOrWhiteSpace(line));
        number = first > 0 && lines[first].TrimStart() is ['!', _, ..] ? first : 0;
    }

    public int NextInteger(string expected, int least, int most) => Integer(NextFilled(expected), expected, least, most);

    public int Integer(string line, string expected, int least, int most) =>
        int.TryParse(FirstWord(line), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw Unexpected(line, $"{expected}, a whole number from {least} to {most}");

    /// <summary>Whatever follows a value is a comment.</summary>
    public static string FirstWord(string line) => string.Concat(line.TakeWhile(letter => !char.IsWhiteSpace(letter) && letter != '!'));

    public InputException Unexpected(string line, string expected) => Error($"expected {expected}, but found {(line.Length == 0 ? "a blank line" : TextFile.Quote(line))}");

    public InputException Error(string cause) => new(name, $"line {number}: {cause}");
}
