using System.Diagnostics;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Window.Link;

namespace RealtimeAnalysis.Window.Model;

/// <summary>What the window knows of the live host around its engine. It belongs to the window's thread.</summary>
internal sealed class HostSetup(EngineLink link)
{
    private static readonly TimeSpan PauseBeforeRemembering = TimeSpan.FromSeconds(2);

    private byte[]? document;
    private long? editedTimestamp;

    /// <summary>Raised with the outcome of a request.</summary>
    public event Action<Answer>? Answered;

    /// <summary>Null in a DAW or the demo. Each change gives another object.</summary>
    public HostState? State { get; private set; }

    /// <summary>False if the request is too long.</summary>
    public bool Ask(HostRequest request)
    {
        bool fits = true;
        link.Send(client => fits = client.TryAskHost(request.ToBytes()));
        return fits;
    }

    /// <summary>
    /// The host saves after a pause in the edits. It does not watch its settings, which OSC may stream.
    /// </summary>
    public void NoteEdit() => editedTimestamp = Stopwatch.GetTimestamp();

    public void Update()
    {
        if (link.HostDocument is var latest && latest != document)
        {
            HostState? before = State;
            (document, State) = (latest, latest is null ? null : HostState.From(latest));
            if (before is not null && State?.Answer is { } answer && answer != before.Answer)
            {
                Answered?.Invoke(answer);
            }
        }

        if (editedTimestamp is { } edited && Stopwatch.GetElapsedTime(edited) > PauseBeforeRemembering)
        {
            RememberEdits();
        }
    }

    public void RememberEdits()
    {
        if (editedTimestamp is not null && State is not null)
        {
            Ask(new HostRequest(RequestKind.Remember));
        }

        editedTimestamp = null;
    }
}
