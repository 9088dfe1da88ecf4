using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>
/// OSC packets both ways over a connection. It never waits or allocates, and closes on a packet longer than its buffer.
/// </summary>
internal sealed class PacketStream : IDisposable
{
    private byte[] incoming = [], outgoing = [];
    private ILinkConnection? connection;
    private int consumed, received, unsent;

    public bool IsOpen => connection is not null;

    /// <summary>Whether the other side has yet to take what was sent.</summary>
    public bool IsBehind => unsent > 0;

    public void Open(ILinkConnection connected)
    {
        (incoming, outgoing) = (OscWriter.Buffers.Take(), OscWriter.Buffers.Take());
        (connection, consumed, received, unsent) = (connected, 0, 0, 0);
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
        if (connection is not null && unsent > 0)
        {
            int sent = connection.Send(outgoing.AsSpan(0, unsent));

            // What the other side sent before it left is still to be read.
            sent = sent == ILinkConnection.Closed ? unsent : sent;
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
    public void Wait(TimeSpan longest) => connection?.Wait(longest);

    public void Dispose()
    {
        if (connection is not null)
        {
            connection.Dispose();
            OscWriter.Buffers.Return(incoming);
            OscWriter.Buffers.Return(outgoing);
            (connection, incoming, outgoing, consumed, received, unsent) = (null, [], [], 0, 0, 0);
        }
    }

    private bool Pull()
    {
        if (connection is null)
        {
            return false;
        }

        incoming.AsSpan(consumed, received - consumed).CopyTo(incoming);
        (consumed, received) = (0, received - consumed);
        int count = received < incoming.Length ? connection.Receive(incoming.AsSpan(received)) : ILinkConnection.Closed;
        if (count == ILinkConnection.Closed)
        {
            Dispose();
        }

        received += Math.Max(count, 0);
        return count > 0;
    }
}
