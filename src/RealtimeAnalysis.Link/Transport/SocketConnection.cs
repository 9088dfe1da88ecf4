using System.Net.Sockets;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>A connected stream socket that never blocks.</summary>
internal sealed class SocketConnection : ILinkConnection
{
    private readonly Socket socket;
    private bool isUnsafeToSend;

    public SocketConnection(Socket connected)
    {
        socket = connected;
        socket.Blocking = false;
        if (OperatingSystem.IsMacOS())
        {
            SilenceBrokenPipe();
        }
    }

    public int Send(ReadOnlySpan<byte> bytes)
    {
        if (isUnsafeToSend)
        {
            return ILinkConnection.Closed;
        }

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

    /// <summary>
    /// macOS sends SIGPIPE to the whole process, so a DAW would die of writing to a window that was killed.
    /// </summary>
    private void SilenceBrokenPipe()
    {
        const int SocketLevel = 0xFFFF, NoSigPipe = 0x1022;
        try
        {
            socket.SetRawSocketOption(SocketLevel, NoSigPipe, BitConverter.GetBytes(1));
        }
        catch (SocketException)
        {
            // It is refused once the other end has gone, and then nothing may be written.
            isUnsafeToSend = true;
        }
    }
}
