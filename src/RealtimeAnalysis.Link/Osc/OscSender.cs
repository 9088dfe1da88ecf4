using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Formats;

namespace RealtimeAnalysis.Link.Osc;

/// <summary>Sends frames over UDP, at the set rate. Only finding the target allocates.</summary>
/// <param name="writer">The worker's, which holds nothing from one call to the next.</param>
/// <param name="lookUp">Finds the addresses of a name.</param>
internal sealed class OscSender(AgreedHosts hosts, OscWriter writer, Func<string, IPAddress[]> lookUp) : IDisposable
{
    private Socket? socket;
    private Task<IPAddress[]>? lookup;
    private ShortText host;
    private int port, seenAgreements;
    private RetryClock retry;
    private long dueTimestamp;

    public bool IsTargetUnreachable { get; private set; }

    /// <summary>Whether the host is another machine, to which this user has not agreed.</summary>
    public bool AwaitsAgreement { get; private set; }

    /// <param name="newPort">0 for off.</param>
    public void Aim(in ShortText newHost, int newPort)
    {
        if (newPort != port || (newPort != 0 && !newHost.Span.SequenceEqual(host.Span)))
        {
            Dispose();
            (host, port, IsTargetUnreachable, AwaitsAgreement, retry) = (newHost, newPort, false, false, default);
            if (port != 0)
            {
                Resolve();
            }
        }
        else if (AwaitsAgreement
            ? seenAgreements != AgreedHosts.Agreements || retry.IsDue()
            : IsTargetUnreachable && lookup is null && retry.IsDue())
        {
            Resolve();
        }
    }

    public void Send(in Frame frame, float hertz, bool isTidal)
    {
        if (lookup is { IsCompleted: true })
        {
            Connect(lookup.IsCompletedSuccessfully ? lookup.Result : []);
        }

        long now = Stopwatch.GetTimestamp(), period = (long)(Stopwatch.Frequency / hertz);
        if (socket is null || now < dueTimestamp)
        {
            return;
        }

        dueTimestamp = Math.Max(dueTimestamp + period, now);
        writer.Clear();
        if (isTidal)
        {
            ReadingTidal.Write(writer, frame);
        }
        else
        {
            ReadingOsc.Write(writer, frame);
        }

        // A receiver that is not there yet is no error.
        for (ReadOnlySpan<byte> packets = writer.Written; OscMessage.TryTakePacket(ref packets, out ReadOnlySpan<byte> packet);)
        {
            socket.Send(packet, SocketFlags.None, out _);
        }
    }

    public void Dispose()
    {
        socket?.Dispose();
        (socket, lookup) = (null, null);
    }

    private void Resolve()
    {
        string name = host.ToString().Trim();
        bool isHost = Uri.CheckHostName(name) != UriHostNameType.Unknown;
        seenAgreements = AgreedHosts.Agreements;
        bool wasWaiting = AwaitsAgreement;
        AwaitsAgreement = isHost && !hosts.Has(name);
        retry = wasWaiting && !AwaitsAgreement ? default : retry;
        if (AwaitsAgreement)
        {
            IsTargetUnreachable = false;
        }
        else if (!isHost)
        {
            Connect([]);
        }
        else if (AgreedHosts.LoopbackOf(name) is { } address || IPAddress.TryParse(name, out address))
        {
            Connect([address]);
        }
        else
        {
            // A name server can take many seconds, which the window must not wait for.
            lookup = Task.Factory.StartNew(
                () => lookUp(name), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private void Connect(IPAddress[] addresses)
    {
        lookup = null;

        // SuperCollider and Tidal listen on IPv4 only.
        IPAddress? address = Array.Find(addresses, static each => each.AddressFamily == AddressFamily.InterNetwork) ?? addresses.FirstOrDefault();
        try
        {
            if (address is not null)
            {
                socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
                socket.Connect(address, port);
                socket.Blocking = false;
            }
        }
        catch (SocketException)
        {
            Dispose();
        }

        IsTargetUnreachable = socket is null;
    }
}
