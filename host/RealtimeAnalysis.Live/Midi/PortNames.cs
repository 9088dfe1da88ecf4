namespace RealtimeAnalysis.Live.Midi;

internal static class PortNames
{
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
}
