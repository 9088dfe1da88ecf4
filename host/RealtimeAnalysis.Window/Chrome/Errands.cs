using System.Diagnostics;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>Runs what touches files, and keeps its outcome as one line for the status bar. A bad file must not close the window.</summary>
internal sealed class Errands
{
    private static readonly TimeSpan ShownFor = TimeSpan.FromSeconds(12);

    private string? message;
    private long saidTimestamp;

    public string? Message => Stopwatch.GetElapsedTime(saidTimestamp) < ShownFor ? message : null;

    public bool IsFailure { get; private set; }

    public void Say(string text, bool isFailure = false) => (message, IsFailure, saidTimestamp) = (TextFile.Printable(text), isFailure, Stopwatch.GetTimestamp());

    /// <param name="errand">Gives what to say, or null for nothing.</param>
    public async void Run(Func<Task<string?>> errand)
    {
        try
        {
            if (await errand() is { } outcome)
            {
                Say(outcome);
            }
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            Say(failure.Message, isFailure: true);
        }
    }

    public void Run(Func<string?> errand) => Run(() => Task.FromResult(errand()));
}
