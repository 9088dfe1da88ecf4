namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// A way for a window to reach an engine of the same user on this machine, as a stream of bytes each way.
/// </summary>
internal interface ILinkTransport
{
    /// <summary>Opens a new address for an engine, which only this user can connect to.</summary>
    /// <exception cref="IOException">None can be opened. The message names the cause.</exception>
    ILinkListener Listen();

    /// <summary>
    /// The addresses of running engines, and perhaps of some that crashed, oldest first. It never throws.
    /// </summary>
    string[] List();

    /// <summary>An address that a user typed, as <see cref="List"/> would give it.</summary>
    string Normalize(string address);

    /// <summary>Null if no engine listens there, whatever the reason. It may wait for half a second.</summary>
    ILinkConnection? TryConnect(string address);
}

/// <summary>An engine's address. Disposing it removes the address. Worker thread.</summary>
internal interface ILinkListener : IDisposable
{
    string Address { get; }

    /// <summary>A window that has connected, or null. It never waits, and allocates only for a connection.</summary>
    ILinkConnection? TryAccept();
}

/// <summary>One end of a link, for one thread at a time. Nothing here throws or allocates.</summary>
internal interface ILinkConnection : IDisposable
{
    /// <summary>What <see cref="Send"/> and <see cref="Receive"/> return once the other end has gone.</summary>
    const int Closed = -1;

    /// <summary>Never waits. Returns how many bytes it took, which may be 0.</summary>
    int Send(ReadOnlySpan<byte> bytes);

    /// <summary>
    /// Never waits. Returns how many bytes came, which may be 0; all that were sent come before the end.
    /// </summary>
    int Receive(Span<byte> bytes);

    /// <summary>
    /// Returns early when there is something to receive. Another thread may send or dispose meanwhile.
    /// </summary>
    void Wait(TimeSpan longest);
}
