using RealtimeAnalysis.Link.Osc;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>
/// Sends one window the host's document and meters. A document may be longer than a packet, so it goes a piece at a
/// time, and a newer one starts over. It does not allocate.
/// </summary>
internal struct HostFeed
{
    private const int PieceBytes = 4096;

    private byte[]? document;
    private int sentBytes;
    private HostMeters sentMeters;

    public void Send(HostChannel host, PacketStream stream, OscWriter scratch)
    {
        if (host.Document is var latest && latest != document)
        {
            (document, sentBytes) = (latest, 0);
        }

        if (sentBytes < document.Length && !stream.IsBehind)
        {
            ReadOnlySpan<byte> piece = document.AsSpan(sentBytes, Math.Min(PieceBytes, document.Length - sentBytes));
            scratch.Clear();
            scratch.Begin(LinkMessages.HostDocument, "iib"u8).Int(document.Length).Int(sentBytes).Blob(piece);
            sentBytes += stream.TrySend(scratch.Written) ? piece.Length : 0;
        }

        if (host.Meters is var meters && meters != sentMeters && !stream.IsBehind)
        {
            scratch.Clear();
            scratch.Begin(LinkMessages.HostMeters, "fii"u8)
                .Float(meters.InputPeak).Int(meters.MidiIn).Int(meters.MidiOut);
            sentMeters = stream.TrySend(scratch.Written) ? meters : sentMeters;
        }
    }
}
