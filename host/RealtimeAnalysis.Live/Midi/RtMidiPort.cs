using System.Text;
using static RealtimeAnalysis.Live.Interop.RtMidi;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>One RtMidi input or output. Unopened, it serves to list the ports that it could open.</summary>
internal sealed unsafe class RtMidiPort : IMidiPort
{
    /// <summary>RtMidi keeps one less than this between two calls of <see cref="Receive"/>.</summary>
    private const int QueueMessages = 8192;

    private const int NameBytes = 512;

    private readonly Handle* handle;
    private int takenMessages;

    private RtMidiPort(Handle* handle, bool isInput)
    {
        this.handle = handle;
        IsInput = isInput;
    }

    public bool IsInput { get; }

    public bool HasDroppedOverlong { get; private set; }

    public static RtMidiPort? TryCreate(Api api, string clientName, bool isInput)
    {
        var port = new RtMidiPort(isInput ? rtmidi_in_create(api, clientName, QueueMessages) : rtmidi_out_create(api, clientName), isInput);
        if (!IsOk(port.handle))
        {
            port.Dispose();
            return null;
        }

        if (isInput)
        {
            rtmidi_in_ignore_types(port.handle, systemExclusive: 0, timing: 0, activeSensing: 1);
        }

        return port;
    }

    public List<string> ListNames()
    {
        Span<byte> buffer = stackalloc byte[NameBytes];
        List<string> names = [];
        for (int index = 0, count = rtmidi_get_port_count(handle); index < count; index++)
        {
            names.Add(Encoding.UTF8.GetString(ReadName(index, buffer)));
        }

        return names;
    }

    /// <summary>Hashes the list of names, to notice a change without allocating.</summary>
    public void HashNames(ref HashCode hash)
    {
        Span<byte> buffer = stackalloc byte[NameBytes];
        for (int index = 0, count = rtmidi_get_port_count(handle); index < count; index++)
        {
            hash.AddBytes(ReadName(index, buffer));
        }
    }

    public bool Open(string name)
    {
        int index = ListNames().IndexOf(name);
        if (index >= 0)
        {
            rtmidi_open_port(handle, (uint)index, IsInput ? "from_device" : "to_device");
        }

        return index >= 0 && IsOk(handle);
    }

    public bool OpenVirtual(string name)
    {
        rtmidi_open_virtual_port(handle, name);
        return IsOk(handle);
    }

    /// <summary>The length of the next message, or 0. A message longer than the buffer is skipped.</summary>
    public int Receive(Span<byte> message)
    {
        fixed (byte* data = message)
        {
            nuint size;
            do
            {
                size = (nuint)message.Length;
                if (rtmidi_in_get_message(handle, data, &size) < 0)
                {
                    return 0;
                }

                takenMessages += size > 0 ? 1 : 0;
                HasDroppedOverlong |= size > (nuint)message.Length;
            }
            while (size > (nuint)message.Length);
            return (int)size;
        }
    }

    /// <summary>RtMidi drops what its own queue has no room for, and tells only the terminal.</summary>
    public bool TakeOverflow()
    {
        bool wasFull = takenMessages >= QueueMessages - 1;
        takenMessages = 0;
        return wasFull;
    }

    public void Send(ReadOnlySpan<byte> message)
    {
        fixed (byte* data = message)
        {
            _ = rtmidi_out_send_message(handle, data, message.Length);
        }
    }

    public void Dispose()
    {
        if (IsInput)
        {
            rtmidi_in_free(handle);
        }
        else
        {
            rtmidi_out_free(handle);
        }
    }

    private Span<byte> ReadName(int index, Span<byte> buffer)
    {
        int capacity = buffer.Length;
        fixed (byte* name = buffer)
        {
            return buffer[..Math.Clamp(rtmidi_get_port_name(handle, (uint)index, name, &capacity), 0, buffer.Length - 1)];
        }
    }
}
