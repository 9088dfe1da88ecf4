namespace RealtimeAnalysis.Live;

/// <summary>The ports of one kind that could be connected, and those that are. The lists never change.</summary>
internal sealed record PortLists(IReadOnlyList<string> Listed, IReadOnlyList<string> Connected)
{
    public static PortLists Empty { get; } = new([], []);

    public PortLists And(PortLists other) =>
        new([.. Listed.Union(other.Listed)], [.. Connected.Union(other.Connected)]);
}
