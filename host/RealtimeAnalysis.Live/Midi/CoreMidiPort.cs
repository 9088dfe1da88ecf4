using System.Runtime.InteropServices;
using static RealtimeAnalysis.Live.Interop.CoreMidi;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>A Core MIDI port that is joined to a device, or an endpoint of our own that other programs join.</summary>
internal sealed unsafe class CoreMidiPort : IMidiPort
{
    private const int ListBytes = MidiRing.LongestMessage + 64;

    private readonly bool isInput;
    private readonly uint device;
    private readonly MidiInbox? inbox;
    private GCHandle<MidiInbox?> context;

    private CoreMidiPort(bool isInput, uint device)
    {
        (this.isInput, this.device, inbox) = (isInput, device, isInput ? new MidiInbox() : null);
        context = new GCHandle<MidiInbox?>(inbox);
    }

    /// <summary>Our port or, if it is virtual, our endpoint.</summary>
    public uint Own { get; private set; }

    public bool HasFailed => !IsVirtual && !CoreMidiService.IsListed(device, isInput);

    public bool HasDroppedOverlong => inbox is { HasDroppedOverlong: true };

    private bool IsVirtual => device == 0;

    /// <param name="device">A source or destination; 0 for a virtual port.</param>
    public static CoreMidiPort? TryOpen(uint client, string name, bool isInput, uint device = 0)
    {
        CoreMidiPort port = new(isInput, device);
        if (WithString(name, text => port.Create(client, text))
            && (port.IsVirtual || !isInput || MIDIPortConnectSource(port.Own, device, 0) == Success))
        {
            return port;
        }

        port.Dispose();
        return null;
    }

    public bool TakeOverflow() => inbox?.TakeOverflow() == true;

    public int Receive(Span<byte> message) => inbox?.Receive(message) ?? 0;

    public void Send(ReadOnlySpan<byte> message)
    {
        // To a device, time 0 means now. A virtual source must give the time itself.
        ulong time = IsVirtual ? mach_absolute_time() : 0;
        ulong* aligned = stackalloc ulong[ListBytes / sizeof(ulong)];
        byte* list = (byte*)aligned;
        if (MIDIPacketListAdd(list, ListBytes, MIDIPacketListInit(list), time, (nuint)message.Length, message) != null)
        {
            _ = IsVirtual ? MIDIReceived(Own, list) : MIDISend(Own, device, list);
        }
    }

    public void Dispose()
    {
        _ = Own == 0 ? Success : IsVirtual ? MIDIEndpointDispose(Own) : MIDIPortDispose(Own);

        // The handle itself is kept, since a delivery may be under way.
        context.Target = null;
    }

    [UnmanagedCallersOnly]
    private static void OnPackets(byte* list, nint context, nint connection)
    {
        MidiInbox? inbox = GCHandle<MidiInbox?>.FromIntPtr(context).Target;
        byte* packet = list + FirstPacketOffset;
        for (uint left = *(uint*)list; left > 0; left--)
        {
            int length = *(ushort*)(packet + PacketLengthOffset);
            inbox?.Add(new ReadOnlySpan<byte>(packet + PacketDataOffset, length));
            packet += PacketDataOffset + length;

            // On ARM each packet starts on a multiple of four.
            packet += RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? -(nint)packet & 3 : 0;
        }
    }

    private bool Create(uint client, nint name)
    {
        uint own;
        nint handle = GCHandle<MidiInbox?>.ToIntPtr(context);
        int status = (isInput, IsVirtual) switch
        {
            (true, true) => MIDIDestinationCreate(client, name, &OnPackets, handle, out own),
            (true, false) => MIDIInputPortCreate(client, name, &OnPackets, handle, out own),
            (false, true) => MIDISourceCreate(client, name, out own),
            (false, false) => MIDIOutputPortCreate(client, name, out own),
        };
        Own = status == Success ? own : 0;
        return Own != 0;
    }
}
