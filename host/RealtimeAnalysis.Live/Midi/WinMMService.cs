using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio;
using NAudio.Midi;
using RealtimeAnalysis.Live.Interop;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// Windows' MIDI devices. It has no virtual ports, and most of its drivers serve one program at a time.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class WinMMService : IMidiService
{
    private readonly List<(int Device, bool IsInput)> refused = [];
    private int releases;

    public string Name => "Windows MIDI";

    public List<string> ListNames(bool isInput) =>
        PortNames.Distinguish(Enumerable.Range(0, Count(isInput)).Select(device => NameOf(device, isInput)));

    public int HashDevices()
    {
        if (refused.RemoveAll(static port => IsFree(port.Device, port.IsInput)) > 0)
        {
            releases++;
        }

        HashCode hash = default;
        hash.Add(releases);
        HashCapabilities(ref hash, isInput: true);
        HashCapabilities(ref hash, isInput: false);
        return hash.ToHashCode();
    }

    public IMidiPort? Open(string name, bool isInput)
    {
        int device = ListNames(isInput).IndexOf(name);
        IMidiPort? port = device < 0 ? null : isInput ? WinMMInput.TryOpen(device) : WinMMOutput.TryOpen(device);

        // One that fails for another cause than being held would be tried again for ever.
        refused.Remove((device, isInput));
        if (port is null && device >= 0 && !IsFree(device, isInput))
        {
            refused.Add((device, isInput));
        }

        return port;
    }

    public IMidiPort? OpenVirtual(bool isInput) => null;

    public void Dispose()
    {
    }

    private static int Count(bool isInput) => isInput ? MidiIn.NumberOfDevices : MidiOut.NumberOfDevices;

    private static string NameOf(int device, bool isInput)
    {
        try
        {
            return isInput ? MidiIn.DeviceInfo(device).ProductName : MidiOut.DeviceInfo(device).ProductName;
        }
        catch (MmException)
        {
            return "A device that is being unplugged";
        }
    }

    private static void HashCapabilities(ref HashCode hash, bool isInput)
    {
        byte* bytes = stackalloc byte[WinMM.OutputCapabilityBytes];
        Span<byte> capabilities = new(bytes, WinMM.OutputCapabilityBytes);
        for (int device = 0, count = Count(isInput); device < count; device++)
        {
            capabilities.Clear();
            hash.Add(isInput
                ? WinMM.midiInGetDevCapsW(device, bytes, WinMM.InputCapabilityBytes)
                : WinMM.midiOutGetDevCapsW(device, bytes, WinMM.OutputCapabilityBytes));

            // The name starts at byte 8, and a driver may leave anything after its end.
            hash.Add(string.GetHashCode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((char*)(bytes + 8))));
        }
    }

    private static bool IsFree(int device, bool isInput)
    {
        nint handle;
        uint result =
            isInput ? WinMM.midiInOpen(out handle, device, null, 0, 0) : WinMM.midiOutOpen(out handle, device, 0, 0, 0);
        return result == WinMM.Success
            && (isInput ? WinMM.midiInClose(handle) : WinMM.midiOutClose(handle)) == WinMM.Success;
    }
}
