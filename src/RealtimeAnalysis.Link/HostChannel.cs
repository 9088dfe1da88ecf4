using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Link;

/// <summary>What a host's meters show. A plain value, which any thread may keep.</summary>
/// <param name="InputPeak">The audio input's largest recent sample.</param>
/// <param name="MidiIn">Counts the messages that came, and may wrap.</param>
/// <param name="MidiOut">Counts the messages that left, and may wrap.</param>
[Experimental("RTA001")]
public readonly record struct HostMeters(float InputPeak, int MidiIn, int MidiOut);

/// <summary>
/// Lets the program that hosts an engine talk to that engine's windows: one document that says how it is set up, its
/// meters, and their requests. The link carries the bytes and does not read them. Any thread but the audio thread.
/// </summary>
[Experimental("RTA001")]
public sealed class HostChannel
{
    /// <summary>A longer request is not sent.</summary>
    public const int MostRequestBytes = 12_000;

    /// <summary>A window ignores a longer document.</summary>
    public const int MostDocumentBytes = 1 << 24;

    // Past this, a request is dropped: the host is stuck, and would later act on stale clicks.
    private const int MostWaitingRequests = 64;

    private readonly Lock gate = new();
    private readonly Queue<byte[]> requests = new(MostWaitingRequests);
    private volatile byte[] document = [];
    private HostMeters meters;

    internal byte[] Document => document;

    internal HostMeters Meters
    {
        get
        {
            lock (gate)
            {
                return meters;
            }
        }
    }

    /// <summary>Replaces the document in every window. The array must not change afterwards.</summary>
    public void Publish(byte[] next) => document = next;

    /// <summary>Moves the meters. It does not allocate.</summary>
    public void Show(HostMeters next)
    {
        lock (gate)
        {
            meters = next;
        }
    }

    /// <summary>The oldest request, or null.</summary>
    public byte[]? TakeRequest()
    {
        lock (gate)
        {
            return requests.TryDequeue(out byte[]? request) ? request : null;
        }
    }

    internal void AddRequest(ReadOnlySpan<byte> request)
    {
        lock (gate)
        {
            if (requests.Count < MostWaitingRequests)
            {
                requests.Enqueue(request.ToArray());
            }
        }
    }
}
