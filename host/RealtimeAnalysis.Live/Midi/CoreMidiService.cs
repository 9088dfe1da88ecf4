using System.Runtime.InteropServices;
using static RealtimeAnalysis.Live.Interop.CoreMidi;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>A Mac's MIDI devices. Untried there.</summary>
internal sealed unsafe class CoreMidiService : IMidiService
{
    // One for the life of the process: once a program's last client is gone, it may be unable to make another.
    private static readonly Lazy<uint> Client = new(StartClient);

    private readonly string clientName;
    private readonly List<CoreMidiPort> virtualPorts = [];

    private CoreMidiService(string clientName) => this.clientName = clientName;

    public string Name => "Core MIDI";

    public static CoreMidiService? TryOpen(string clientName) => Client.Value == 0 ? null : new(clientName);

    /// <summary>Whether a source or destination is still there.</summary>
    public static bool IsListed(uint endpoint, bool isInput)
    {
        int index = Count(isInput);
        while (--index >= 0 && Endpoint(index, isInput) != endpoint)
        {
        }

        return index >= 0;
    }

    public List<string> ListNames(bool isInput) => NamesOf(Foreign(isInput));

    public int HashDevices()
    {
        HashCode hash = default;
        foreach (bool isInput in (ReadOnlySpan<bool>)[true, false])
        {
            for (int index = 0, count = Count(isInput); index < count; index++)
            {
                hash.Add(Endpoint(index, isInput));
            }
        }

        return hash.ToHashCode();
    }

    public IMidiPort? Open(string name, bool isInput)
    {
        uint[] endpoints = Foreign(isInput);
        int index = NamesOf(endpoints).IndexOf(name);
        return index < 0 ? null : CoreMidiPort.TryOpen(Client.Value, clientName, isInput, endpoints[index]);
    }

    public IMidiPort? OpenVirtual(bool isInput)
    {
        // Other programs are shown this name alone, without the client's.
        var port = CoreMidiPort.TryOpen(Client.Value, $"{clientName} {(isInput ? "midi_in" : "midi_out")}", isInput);
        if (port is not null)
        {
            virtualPorts.Add(port);
        }

        return port;
    }

    public void Dispose() => virtualPorts.ForEach(port => port.Dispose());

    private static int Count(bool isInput) => (int)(isInput ? MIDIGetNumberOfSources() : MIDIGetNumberOfDestinations());

    private static uint Endpoint(int index, bool isInput) =>
        isInput ? MIDIGetSource((nuint)index) : MIDIGetDestination((nuint)index);

    private static List<string> NamesOf(uint[] endpoints) => PortNames.Distinguish(endpoints.Select(endpoint =>
        MIDIObjectGetStringProperty(endpoint, DisplayName, out nint name) == Success && name != 0
            ? TakeString(name)
            : "Unnamed"));

    /// <summary>The lists of devices change only while the thread that made the first client runs its loop.</summary>
    private static uint StartClient()
    {
        TaskCompletionSource<uint> made = new();
        new Thread(Run) { Name = "rta core midi", IsBackground = true }.Start();
        return made.Task.Result;

        void Run()
        {
            made.SetResult(WithString(
                "RealtimeAnalysis",
                name => MIDIClientCreate(name, &OnChange, 0, out uint client) == Success ? client : 0));
            while (true)
            {
                // A loop with nothing to wait for returns at once.
                _ = CFRunLoopRunInMode(DefaultRunLoopMode, seconds: 60, returnsAfterOne: 0);
                Thread.Sleep(100);
            }
        }
    }

    [UnmanagedCallersOnly]
    private static void OnChange(nint notification, nint context)
    {
    }

    private uint[] Foreign(bool isInput) =>
    [
        .. Enumerable.Range(0, Count(isInput)).Select(index => Endpoint(index, isInput))
            .Where(endpoint => endpoint != 0 && !virtualPorts.Exists(port => port.Own == endpoint)),
    ];
}
