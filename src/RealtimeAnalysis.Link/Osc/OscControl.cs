using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Unicode;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Link.Osc;

/// <summary>Lets programs on this machine set parameters over UDP. Whatever is malformed is dropped.</summary>
internal sealed class OscControl(EngineSettings settings) : IDisposable
{
    private const int DeepestBundle = 4;
    private const int MostPacketsInPoll = 256;

    // A longer packet is cut off, and so dropped.
    private const int PacketBytes = 8192;

    private Socket? socket;
    private int port;
    private RetryClock retry;

    public bool IsPortBusy { get; private set; }

    /// <summary>Sets the parameter that a message names, by its value or the name of a choice.</summary>
    /// <param name="isTrusted">Whether the message may change where OSC goes and comes from.</param>
    public static void Apply(OscMessage message, EngineSettings settings, bool isTrusted)
    {
        Span<char> text = stackalloc char[32];
        if (Named(message.Address) is not { } parameter || parameter.Use == ParameterUse.ReadOnly || (!isTrusted && (parameter.Use == ParameterUse.Setup || parameter.Id == ParameterId.OpenWindow)))
        {
            return;
        }

        if (message.TryNumber(out double value))
        {
            settings.Edit(parameter.Id, parameter.FromNumber(value));
        }
        else if (message.TryText(out ReadOnlySpan<byte> bytes) && Utf8.ToUtf16(bytes, text, out _, out int length) == OperationStatus.Done && parameter.TryParse(text[..length], out float parsed))
        {
            settings.Edit(parameter.Id, parsed);
        }
    }

    public static Parameter? Named(ReadOnlySpan<byte> address)
    {
        foreach (Parameter parameter in address.StartsWith(Addresses.Parameter) ? Parameters.All : default)
        {
            if (Ascii.Equals(address[Addresses.Parameter.Length..], parameter.Key))
            {
                return parameter;
            }
        }

        return null;
    }

    /// <param name="newPort">0 for off.</param>
    public void Listen(int newPort)
    {
        retry = newPort == port ? retry : default;
        if (newPort == port && !(IsPortBusy && retry.IsDue()))
        {
            return;
        }

        Dispose();
        (port, IsPortBusy) = (newPort, false);
        try
        {
            socket = port == 0 ? null : new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
            socket?.Bind(new IPEndPoint(IPAddress.Loopback, port));
        }
        catch (SocketException)
        {
            Dispose();
            IsPortBusy = true;
        }
    }

    public void Poll()
    {
        Span<byte> packet = stackalloc byte[socket is null ? 0 : PacketBytes];
        for (int count = 0; count < MostPacketsInPoll && socket is not null; count++)
        {
            int length = socket.Receive(packet, SocketFlags.None, out SocketError error);
            if (error == SocketError.WouldBlock)
            {
                return;
            }

            Take(packet[..(error == SocketError.Success && length < packet.Length ? length : 0)]);
        }
    }

    /// <summary>Takes a message or a bundle. A bundle's time is ignored.</summary>
    public void Take(ReadOnlySpan<byte> received, int depth = 0)
    {
        if (OscMessage.TryOpen(received, out OscMessage message))
        {
            Apply(message, settings, isTrusted: false);
        }
        else if (received.StartsWith("#bundle\0"u8) && received.Length >= 16 && depth < DeepestBundle)
        {
            for (ReadOnlySpan<byte> elements = received[16..]; OscMessage.TryTakePacket(ref elements, out ReadOnlySpan<byte> element);)
            {
                Take(element, depth + 1);
            }
        }
    }

    public void Dispose()
    {
        socket?.Dispose();
        socket = null;
    }
}
