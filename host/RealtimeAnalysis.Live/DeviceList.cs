using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Live.Interop;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live;

/// <summary>A port or device, and the option of <c>rta live</c> that takes its name.</summary>
internal sealed record ListedDevice(string Service, string Option, string Name, bool IsDefault, string? Path = null);

/// <summary>All that the host could connect to, and a sentence for each service that is missing.</summary>
internal sealed class DeviceList
{
    public DeviceList()
    {
        AddJack();
        AddSystemAudio();
        AddSystemMidi();
    }

    public List<ListedDevice> Devices { get; } = [];

    public List<string> Missing { get; } = [];

    private void AddJack()
    {
        nint client = Jack.Open("rta-devices");
        if (client == 0)
        {
            Missing.Add(Jack.IsInstalled ? "No JACK server is running." : "JACK is not installed.");
            return;
        }

        foreach (var (own, option) in new[] { (JackPort.InLeft, "audio-in"), (JackPort.OutLeft, "audio-out"), (JackPort.MidiIn, "midi-in"), (JackPort.MidiOut, "midi-out") })
        {
            var usual = JackPatchbay.Usual(client, own).Take(own.IsMidi ? int.MaxValue : 2).ToList();
            Devices.AddRange(JackPatchbay.Counterparts(client, own, 0).Select(name => new ListedDevice("JACK", option, name, usual.Contains(name))));
        }

        _ = Jack.jack_client_close(client);
    }

    private void AddSystemAudio()
    {
        using var system = SystemAudio.TryOpen();
        if (system is null || system.Inputs.Count + system.Outputs.Count == 0)
        {
            Missing.Add("The system has no sound device.");
            return;
        }

        Devices.AddRange(system.Inputs.Select(device => new ListedDevice(system.ServiceName, "audio-in", device.Name, device.IsDefault)));
        Devices.AddRange(system.Outputs.Select(device => new ListedDevice(system.ServiceName, "audio-out", device.Name, device.IsDefault)));
    }

    private void AddSystemMidi()
    {
        using IMidiService? service = SystemMidi.TryOpen("rta-devices");
        if (service is null)
        {
            Missing.Add(SystemMidi.LacksRtMidi
                ? "RtMidi (librtmidi) is not installed, so MIDI needs JACK."
                : "The system has no MIDI service.");
            return;
        }

        foreach (bool isInput in (bool[])[true, false])
        {
            Devices.AddRange(service.ListNames(isInput).Select(name =>
                new ListedDevice(
                    service.Name, isInput ? "midi-in" : "midi-out", name, isInput && !PortChoice.IsLoopback(name))));
        }
    }
}
