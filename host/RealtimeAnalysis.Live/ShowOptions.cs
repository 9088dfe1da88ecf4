namespace RealtimeAnalysis.Live;

/// <summary>How long the host runs, and what it shows.</summary>
/// <param name="Seconds">Of processed audio; null to run until stopped.</param>
internal sealed record ShowOptions(double? Seconds, bool OpensWindow, bool PrintsJson)
{
    /// <summary>Whether closing the window stops the host. A window that fails never does.</summary>
    public bool EndsWithWindow { get; init; }

    /// <summary>The view that the window opens on, or null for its usual one.</summary>
    public string? View { get; init; }
}
