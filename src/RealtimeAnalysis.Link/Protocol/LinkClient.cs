using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>A window's link to one engine, for one thread at a time. Only <see cref="Wait"/> waits.</summary>
[Experimental("RTA001")]
public sealed class LinkClient : IDisposable
{
    private readonly PacketStream stream = new();
    private readonly OscWriter writer = new();

    private LinkClient(string socketPath, ILinkConnection connection)
    {
        SocketPath = socketPath;
        stream.Open(connection);
    }

    /// <summary>The engine's address.</summary>
    public string SocketPath { get; }

    /// <summary>False once either side has hung up.</summary>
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
    public static LinkClient? TryConnect(string socketPath, string? linkFolder = null) =>
        LinkFolder.Transport(linkFolder).TryConnect(socketPath) is { } connection
            ? new LinkClient(socketPath, connection)
            : null;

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

    /// <summary>Returns early when something has come. Another thread may use the link meanwhile.</summary>
    public void Wait(TimeSpan longest) => stream.Wait(longest);

    /// <summary>Edits a parameter, as a user does.</summary>
    public void SetParameter(ParameterId id, float value)
    {
        LinkMessages.WriteParameter(Blank, Parameters.Of(id), value);
        Send();
    }

    /// <summary>Says that a hand takes or leaves a control, so that a DAW records a drag as one edit.</summary>
    public void SetGesture(ParameterId id, bool isHeld)
    {
        Blank.Begin(LinkMessages.Gesture, "ii"u8).Int((int)id).Int(isHeld ? 1 : 0);
        Send();
    }

    /// <summary>Replaces the user's own scale.</summary>
    public void SetCustomSet(in LatticeSet set)
    {
        LinkMessages.WriteCustomSet(Blank, set);
        Send();
    }

    /// <summary>Replaces the Scala scale.</summary>
    /// <param name="hertz">For each of the 128 keys; 0 or NaN leaves a key silent.</param>
    public void SetScala(string name, ReadOnlySpan<float> hertz)
    {
        LinkMessages.WriteScala(Blank, new ShortText(name), hertz);
        Send();
    }

    /// <summary>Sets the OSC host, and says that the user agrees to it from now on.</summary>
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
    /// <param name="key">A MIDI key with a fraction, at A = 440 Hz.</param>
    /// <param name="level">From 0, which lifts it, to 1.</param>
    public void Touch(int finger, double key, float level)
    {
        Blank.Begin(LinkMessages.Touch, "iff"u8).Int(finger).Float((float)(100 * key)).Float(level);
        Send();
    }

    /// <summary>Takes the place of an MTS-ESP master that crashed.</summary>
    public void TakeOverMtsEsp()
    {
        Blank.Begin(LinkMessages.TakeOverMtsEsp, []);
        Send();
    }

    /// <summary>Asks something of the engine's host. False if the request is too long.</summary>
    public bool TryAskHost(ReadOnlySpan<byte> request)
    {
        if (request.Length > HostChannel.MostRequestBytes)
        {
            return false;
        }

        Blank.Begin(LinkMessages.HostRequest, "b"u8).Blob(request);
        Send();
        return true;
    }

    /// <summary>Hangs up, which releases all that this window holds down.</summary>
    public void Dispose()
    {
        stream.Dispose();
        writer.Dispose();
    }

    private void Send()
    {
        // Hanging up makes the engine release this window's notes, which a lost message could leave down.
        if (!stream.TrySend(writer.Written))
        {
            stream.Dispose();
        }
    }
}
