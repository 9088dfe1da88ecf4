using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live;

/// <summary>Which ports or devices the user wants: the usual ones, none, or those whose names hold some text.</summary>
internal sealed record PortChoice(IReadOnlyList<string> Names)
{
    public static PortChoice Usual { get; } = new([]);

    public static PortChoice None { get; } = new(["none"]);

    public bool IsUsual => Names.Count == 0;

    public bool IsNone => Names is ["none"];

    public bool IsNamed => !IsUsual && !IsNone;

    /// <summary>ALSA's "Midi Through" hands back what is sent to it, so taking it unasked could close a loop.</summary>
    public static bool IsLoopback(string name) => name.Contains("through", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// For each name given, the candidate of exactly that name, or else all that hold it, or else those that differ
    /// only in the numbers that the system hands out.
    /// </summary>
    public List<string> Among(IReadOnlyList<string> candidates) =>
        IsNone ? [] : [.. Names.SelectMany(name => Matches(name, candidates)).Distinct()];

    public bool Equals(PortChoice? other) => other is not null && Names.SequenceEqual(other.Names);

    public override int GetHashCode() => Names.Count;

    public override string ToString() => string.Join(", ", Names.Select(name => $"\"{name}\""));

    private static IEnumerable<string> Matches(string name, IReadOnlyList<string> candidates)
    {
        List<string> holding = [.. candidates.Where(each => each.Contains(name, StringComparison.OrdinalIgnoreCase))];
        return candidates.Contains(name) ? [name]
            : holding.Count > 0 ? holding
            : candidates.Where(each => PortNames.Lasting(each) == PortNames.Lasting(name));
    }
}
