namespace RealtimeAnalysis.Live;

/// <summary>Which ports or devices the user wants: the usual ones, none, or those whose names hold some text.</summary>
internal sealed class PortChoice(IReadOnlyList<string> names)
{
    public static PortChoice Usual { get; } = new([]);

    public static PortChoice None { get; } = new(["none"]);

    public bool IsUsual => names.Count == 0;

    public bool IsNone => names is ["none"];

    public bool IsNamed => !IsUsual && !IsNone;

    /// <summary>ALSA's "Midi Through" hands back what is sent to it, so taking it unasked could close a loop.</summary>
    public static bool IsLoopback(string name) => name.Contains("through", StringComparison.OrdinalIgnoreCase);

    /// <summary>For each name given, the candidate of exactly that name, or else all that hold it.</summary>
    public List<string> Among(IReadOnlyList<string> candidates) => IsNone ? [] :
    [
        .. names.SelectMany(name => candidates.Contains(name) ? [name] : candidates.Where(candidate => candidate.Contains(name, StringComparison.OrdinalIgnoreCase))).Distinct(),
    ];

    public override string ToString() => string.Join(", ", names.Select(name => $"\"{name}\""));
}
