using Avalonia.Controls;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>What one tab shows.</summary>
/// <param name="Data">Its numbers as lines of CSV, if it has any.</param>
internal sealed record Page(string Name, Control Content, Func<IEnumerable<string>>? Data)
{
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    public string Purpose => Name switch
    {
        "stage" => "The four main views at once",
        "roughness" => "How rough the sound is, and which partials beat",
        "tonnetz" => "Which notes and triads have been sounding",
        "persistence" => "The shape of the harmony, as persistence diagrams",
        "lattice" => "Where the notes that sound are tuned",
        "scale" => "Build a scale, or load one",
        "play" => "Play the strip and the piano",
        "setup" => "Devices and the instrument",
        _ => "Every parameter",
    };
}
