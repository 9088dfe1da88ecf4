using Avalonia.Controls;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>What one tab shows.</summary>
/// <param name="Data">Its numbers as lines of CSV, if it has any.</param>
internal sealed record Page(string Name, Control Content, Func<IEnumerable<string>>? Data)
{
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];
}
