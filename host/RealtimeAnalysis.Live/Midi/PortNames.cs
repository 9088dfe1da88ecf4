using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Live.Midi;

internal static partial class PortNames
{
    /// <summary>A name without ALSA's client and process numbers, which differ from one day to the next.</summary>
    public static string Lasting(string name) => PassingNumbers().Replace(name, "");

    /// <summary>Whether two ports are the input and the output of one device, as far as their names tell.</summary>
    public static bool AreOneDevice(string source, string target) =>
        Direction().Replace(source, "") == Direction().Replace(target, "");

    /// <summary>Two keyboards of one model have one name, so the second becomes "NAME #2".</summary>
    public static List<string> Distinguish(IEnumerable<string> names)
    {
        List<string> distinct = [];
        foreach (string name in names)
        {
            string candidate = name;
            for (int number = 2; distinct.Contains(candidate); number++)
            {
                candidate = $"{name} #{number}";
            }

            distinct.Add(candidate);
        }

        return distinct;
    }

    [GeneratedRegex(@" \d+:\d+$| ?\(\d+(:\d+)?\)| \[\d+\]")]
    private static partial Regex PassingNumbers();

    [GeneratedRegex(@"(?<=^|[^a-z]|midi)(capture|playback|input|output|in|out)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Direction();
}
