using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio;
using NAudio.Midi;
using static RealtimeAnalysis.Live.Interop.WinMM;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// A synthesizer on Windows. NAudio's <c>SendBuffer</c> allocates for each SysEx, and MTS sends one with every change
/// of pitch, so those go to its handle directly. Sending one waits until the driver has taken it.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class WinMMOutput(MidiOut device) : IMidiPort
{
    private const MmResult StillPlaying = (MmResult)65, Busy = (MmResult)67;

    // The longest SysEx takes 1.3 s on a cable.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Header* header =
        (Header*)NativeMemory.AllocZeroed((nuint)(sizeof(Header) + MidiRing.LongestMessage));
    private bool isHeaderWithDriver;

    public bool HasFailed { get; private set; }

    public static WinMMOutput? TryOpen(int device)
    {
        try
        {
            return new WinMMOutput(new MidiOut(device));
        }
        catch (MmException)
        {
            return null;
        }
    }

    public void Send(ReadOnlySpan<byte> message)
    {
        for (long start = Stopwatch.GetTimestamp(); !HasFailed; Thread.Sleep(1))
        {
            MmResult result = message[0] == 0xF0 ? SendSysEx(message, start) : SendShort(message);
            if (result is MmResult.NoError or MmResult.NotSupported)
            {
                return;
            }

            HasFailed = result != Busy || Stopwatch.GetElapsedTime(start) > Patience;
        }
    }

    public void Dispose()
    {
        if (isHeaderWithDriver)
        {
            // The memory is left to a driver that has stalled.
            _ = midiOutReset(HandleOf(device));
        }
        else
        {
            NativeMemory.Free(header);
        }

        device.Dispose();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "hMidiOut")]
    private static extern ref readonly nint HandleOf(MidiOut device);

    private MmResult SendShort(ReadOnlySpan<byte> message)
    {
        try
        {
            device.Send(
                message[0] | (message.Length > 1 ? message[1] << 8 : 0) | (message.Length > 2 ? message[2] << 16 : 0));
            return MmResult.NoError;
        }
        catch (MmException failure)
        {
            return failure.Result;
        }
    }

    private MmResult SendSysEx(ReadOnlySpan<byte> message, long start)
    {
        nint handle = HandleOf(device);
        *header = new Header { Data = (byte*)(header + 1), Capacity = message.Length, Length = message.Length };
        message.CopyTo(new Span<byte>(header->Data, MidiRing.LongestMessage));
        var result = (MmResult)midiOutPrepareHeader(handle, header, sizeof(Header));
        if (result != MmResult.NoError)
        {
            return result;
        }

        result = (MmResult)midiOutLongMsg(handle, header, sizeof(Header));
        while ((MmResult)midiOutUnprepareHeader(handle, header, sizeof(Header)) == StillPlaying)
        {
            if (Stopwatch.GetElapsedTime(start) > Patience)
            {
                isHeaderWithDriver = true;
                return StillPlaying;
            }

            Thread.Sleep(1);
        }

        return result;
    }
}
