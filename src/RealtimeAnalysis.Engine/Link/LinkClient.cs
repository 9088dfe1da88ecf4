using System.Net.Sockets;
using RealtimeAnalysis.Engine.Osc;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>A window's link to one engine, for one thread at a time. Only <see cref="Wait"/> waits.</summary>
internal sealed class LinkClient : IDisposable
{
    private readonly PacketStream stream = new();
    private readonly OscWriter writer = new();

    private LinkClient(string socketPath, Socket socket)
    {
        SocketPath = socketPath;
        stream.Open(socket);
    }

    public string SocketPath { get; }

    public bool IsConnected => stream.IsOpen;

    /// <summary>The latest frame, settings and status.</summary>
    public LinkReader Engine { get; } = new();

    private OscWriter Blank
    {
        get
        {
            writer.Clear();
            return writer;
        }
    }

    /// <summary>Null if no engine listens there. A crashed engine's socket is removed from the link folder.</summary>
    public static LinkClient? TryConnect(string socketPath)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified) { SendTimeout = 500 };
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(socketPath));
            return new LinkClient(socketPath, socket);
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            socket.Dispose();
            if (failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused } && LinkFolder.List().Contains(socketPath) && new FileInfo(socketPath) is { Exists: true, Length: 0 } stale)
            {
                stale.Delete();
            }

            return null;
        }
    }

    /// <summary>Reads up to the end of the next frame, which is then in <see cref="Engine"/>. False once nothing more has come.</summary>
    public bool TryReadFrame()
    {
        stream.Push();
        while (stream.TryReceive(out ReadOnlySpan<byte> packet))
        {
            if (Engine.Take(packet))
            {
                return true;
            }
        }

        return false;
    }

    public void Wait(TimeSpan longest) => stream.Wait(longest);

    public void SetParameter(ParameterId id, float value)
    {
        LinkMessages.WriteParameter(Blank, Parameters.Of(id), value);
        Send();
    }

    public void SetCustomSet(in LatticeSet set)
    {
        LinkMessages.WriteCustomSet(Blank, set);
        Send();
    }

    /// <param name="hertz">For each of the 128 keys; 0 or NaN leaves a key silent.</param>
    public void SetScala(string name, ReadOnlySpan<float> hertz)
    {
        LinkMessages.WriteScala(Blank, new ShortText(name), hertz);
        Send();
    }

    public void SetOscHost(string host)
    {
        LinkMessages.WriteOscHost(Blank, new ShortText(host));
        Send();
    }

    /// <summary>Plays one short message, as if from a keyboard.</summary>
    public void SendMidi(params ReadOnlySpan<byte> message)
    {
        Blank.Begin(LinkMessages.Midi, "b"u8).Blob(message);
        Send();
    }

    /// <summary>Sounds, moves or lifts one of 16 fingers on the built-in voice, at exactly this pitch.</summary>
    /// <param name="level">From 0, which lifts it, to 1.</param>
    public void Touch(int finger, double hertz, float level)
    {
        Blank.Begin(LinkMessages.Touch, "iff"u8).Int(finger).Float((float)(6900 + (1200 * Math.Log2(hertz / 440)))).Float(level);
        Send();
    }

    /// <summary>Takes the place of an MTS-ESP master that crashed.</summary>
    public void TakeOverMtsEsp()
    {
        Blank.Begin(LinkMessages.TakeOverMtsEsp, []);
        Send();
    }

    public void Dispose() => stream.Dispose();

    private void Send()
    {
        // Hanging up makes the engine release this window's notes, which a lost message could leave down.
        if (!stream.TrySend(writer.Written))
        {
            stream.Dispose();
        }
    }
}
