using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using static RealtimeAnalysis.Live.Interop.WinMM;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// A keyboard on Windows. NAudio's <c>MidiIn</c> would allocate for each message, in the audio thread's heap.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class WinMMInput : IMidiPort
{
    // Each SysEx takes a buffer of its own until the next Receive, and a longer one takes several.
    private const int Buffers = 32, BufferBytes = 1024;
    private const nint WithDriver = 0, Emptied = 1;

    private readonly MidiInbox inbox = new();
    private readonly Header* headers =
        (Header*)NativeMemory.AllocZeroed((nuint)(Buffers * (sizeof(Header) + BufferBytes)));
    private GCHandle<WinMMInput> self;
    private nint handle;
    private volatile bool isBroken;

    public bool HasFailed => isBroken || midiInGetID(handle, out _) != Success;

    public bool HasDroppedOverlong => inbox.HasDroppedOverlong;

    public static WinMMInput? TryOpen(int device)
    {
        WinMMInput input = new();
        if (input.Start(device))
        {
            return input;
        }

        input.Dispose();
        return null;
    }

    public bool TakeOverflow() => inbox.TakeOverflow();

    public int Receive(Span<byte> message)
    {
        int length = inbox.Receive(message);
        if (length == 0)
        {
            ReturnBuffers();
        }

        return length;
    }

    public void Dispose()
    {
        if (handle != 0)
        {
            _ = midiInReset(handle);
            for (int index = 0; index < Buffers; index++)
            {
                _ = midiInUnprepareHeader(handle, headers + index, sizeof(Header));
            }
        }

        // A driver that does not close may still call, and write into the buffers.
        if (handle == 0 || midiInClose(handle) == Success)
        {
            self.Dispose();
            NativeMemory.Free(headers);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnEvent(nint device, InputEvent kind, nint instance, nint value, nint milliseconds)
    {
        WinMMInput input = GCHandle<WinMMInput>.FromIntPtr(instance).Target;
        switch (kind)
        {
            case InputEvent.Message:
                input.inbox.Add(new ReadOnlySpan<byte>(&value, MidiInbox.LengthOf((byte)value)));
                break;
            case InputEvent.SysEx or InputEvent.BrokenSysEx:
                var header = (Header*)value;
                input.inbox.Add(kind == InputEvent.SysEx ? new ReadOnlySpan<byte>(header->Data, header->Length) : []);
                Volatile.Write(ref header->User, Emptied);
                break;
            case InputEvent.Closed:
                input.isBroken = true;
                break;
        }
    }

    private bool Start(int device)
    {
        self = new GCHandle<WinMMInput>(this);
        nint instance = GCHandle<WinMMInput>.ToIntPtr(self);
        if (midiInOpen(out nint opened, device, &OnEvent, instance, CallsFunction) != Success)
        {
            return false;
        }

        handle = opened;
        for (int index = 0; index < Buffers; index++)
        {
            byte* data = (byte*)(headers + Buffers) + (index * BufferBytes);
            headers[index] = new Header { Data = data, Capacity = BufferBytes, User = Emptied };
            isBroken |= midiInPrepareHeader(handle, headers + index, sizeof(Header)) != Success;
        }

        ReturnBuffers();
        return !isBroken && midiInStart(handle) == Success;
    }

    // Not from the callback, where a call into the driver can deadlock.
    private void ReturnBuffers()
    {
        for (Header* header = headers; header < headers + Buffers && !isBroken; header++)
        {
            if (Volatile.Read(ref header->User) == Emptied)
            {
                (header->User, header->Length) = (WithDriver, 0);
                if (midiInAddBuffer(handle, header, sizeof(Header)) != Success)
                {
                    isBroken = true;
                }
            }
        }
    }
}
