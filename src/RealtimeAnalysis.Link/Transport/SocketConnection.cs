using System.Net.Sockets;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>A connected stream socket that never blocks.</summary>
internal sealed class SocketConnection : ILinkConnection
{
    private readonly Socket socket;

    public SocketConnection(Socket connected)
    {
        socket = connected;
        socket.Blocking = false;
    }

    public int Send(ReadOnlySpan<byte> bytes)
    {
        int count = socket.Send(bytes, SocketFlags.None, out SocketError error);
        return error is SocketError.Success or SocketError.WouldBlock ? count : ILinkConnection.Closed;
    }

    public int Receive(Span<byte> bytes)
    {
        int count = socket.Receive(bytes, SocketFlags.None, out SocketError error);
        return count > 0 ? count : error == SocketError.WouldBlock ? 0 : ILinkConnection.Closed;
    }

    public void Wait(TimeSpan longest)
    {
        try
        {
            socket.Poll(longest, SelectMode.SelectRead);
        }
        catch (ObjectDisposedException)
        {
            // A send that failed has hung up meanwhile.
        }
    }

    public void Dispose() => socket.Dispose();
}
