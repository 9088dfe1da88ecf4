using System.Net.Sockets;
using RealtimeAnalysis.Engine.Osc;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>OSC packets both ways over a stream socket. It never waits or allocates, and closes on a packet longer than its buffer.</summary>
internal sealed class PacketStream : IDisposable
{
    private readonly byte[] incoming = new byte[OscWriter.Capacity], outgoing = new byte[OscWriter.Capacity];
    private Socket? socket;
    private int consumed, received, unsent;

    public bool IsOpen => socket is not null;

    /// <summary>Whether the other side has yet to take what was sent.</summary>
    public bool IsBehind => unsent > 0;

    public void Open(Socket connected)
    {
        connected.Blocking = false;
        (socket, consumed, received, unsent) = (connected, 0, 0, 0);
    }

    /// <summary>Sends all of the packets or, if there is no room for them, none.</summary>
    public bool TrySend(ReadOnlySpan<byte> packets)
    {
        bool fits = IsOpen && packets.TryCopyTo(outgoing.AsSpan(unsent));
        unsent += fits ? packets.Length : 0;
        Push();
        return fits && IsOpen;
    }

    public void Push()
    {
        if (socket is not null && unsent > 0)
        {
            int sent = socket.Send(outgoing.AsSpan(0, unsent), SocketFlags.None, out SocketError error);

            // What the other side sent before it left is still to be read.
            sent = error is SocketError.Success or SocketError.WouldBlock ? sent : unsent;
            outgoing.AsSpan(sent, unsent - sent).CopyTo(outgoing);
            unsent -= sent;
        }
    }

    /// <summary>The next packet, good until the next call.</summary>
    public bool TryReceive(out ReadOnlySpan<byte> packet)
    {
        do
        {
            ReadOnlySpan<byte> waiting = incoming.AsSpan(consumed, received - consumed);
            if (OscMessage.TryTakePacket(ref waiting, out packet))
            {
                consumed = received - waiting.Length;
                return true;
            }
        }
        while (Pull());

        return false;
    }

    /// <summary>Returns early when something has come.</summary>
    public void Wait(TimeSpan longest) => socket?.Poll(longest, SelectMode.SelectRead);

    public void Dispose()
    {
        socket?.Dispose();
        (socket, unsent) = (null, 0);
    }

    private bool Pull()
    {
        if (socket is null)
        {
            return false;
        }

        incoming.AsSpan(consumed, received - consumed).CopyTo(incoming);
        (consumed, received) = (0, received - consumed);
        SocketError error = SocketError.MessageSize;
        int count = received < incoming.Length ? socket.Receive(incoming.AsSpan(received), SocketFlags.None, out error) : 0;
        if (count <= 0 && error != SocketError.WouldBlock)
        {
            Dispose();
        }

        received += Math.Max(count, 0);
        return count > 0;
    }
}
