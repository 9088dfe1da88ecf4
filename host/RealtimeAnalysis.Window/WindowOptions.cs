using Avalonia;

namespace RealtimeAnalysis.Window;

/// <summary>How the window opens, and where it keeps the user's files.</summary>
internal sealed record WindowOptions
{
    /// <summary>The names of the views, in the order of their tabs.</summary>
    public static readonly string[] Views = ["stage", "roughness", "tonnetz", "persistence", "lattice", "scale", "play", "settings"];

    /// <summary>The view after those, which only a live host has.</summary>
    public const string SetupView = "setup";

    /// <summary>Null for the newest engine.</summary>
    public string? SocketPath { get; init; }

    public string View { get; init; } = Views[0];

    public Size Size { get; init; } = new(1280, 720);

    public bool IsFullScreen { get; init; }

    /// <summary>Whether it is drawn for a DAW's frame.</summary>
    public bool IsEditor { get; init; }

    public string LinkFolder { get; init; } = RealtimeAnalysis.Link.Transport.LinkFolder.Location;

    public string PresetFolder { get; init; } = Path.Combine(FolderOf(Environment.SpecialFolder.ApplicationData), "RealtimeAnalysis", "scales");

    public string TuningPresetFolder { get; init; } =
        Path.Combine(FolderOf(Environment.SpecialFolder.ApplicationData), "RealtimeAnalysis", "presets");

    public string TakeFolder { get; init; } = Path.Combine(FolderOf(Environment.SpecialFolder.MyMusic), "RealtimeAnalysis");

    private static string FolderOf(Environment.SpecialFolder folder) => Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
