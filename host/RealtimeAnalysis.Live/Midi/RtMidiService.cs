using static RealtimeAnalysis.Live.Interop.RtMidi;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>MIDI devices through RtMidi, which is how ALSA's are reached.</summary>
internal sealed class RtMidiService(Api api, string clientName, RtMidiPort sources, RtMidiPort destinations)
    : IMidiService
{
    public string Name => api switch
    {
        Api.Alsa => "ALSA",
        Api.Jack => "JACK",
        Api.CoreMidi => "Core MIDI",
        _ => "Windows MIDI",
    };

    public string Description => $"RtMidi on {Name}";

    /// <summary>On this system's own MIDI service, if it has one.</summary>
    public static RtMidiService? TryOpen(string clientName) =>
        OperatingSystem.IsWindows() ? TryOpen(Api.WinMM, clientName)
        : OperatingSystem.IsMacOS() ? TryOpen(Api.CoreMidi, clientName)
        : File.Exists("/dev/snd/seq") ? TryOpen(Api.Alsa, clientName)
        : null;

    public static RtMidiService? TryOpen(Api api, string clientName)
    {
        if (!IsInstalled || RtMidiPort.TryCreate(api, clientName, isInput: true) is not { } sources)
        {
            return null;
        }

        if (RtMidiPort.TryCreate(api, clientName, isInput: false) is { } destinations)
        {
            return new RtMidiService(api, clientName, sources, destinations);
        }

        sources.Dispose();
        return null;
    }

    public List<string> ListNames(bool isInput) =>
        [.. Lister(isInput).ListNames().Where(name => !name.StartsWith(clientName, StringComparison.Ordinal))];

    public int HashDevices()
    {
        HashCode hash = default;
        sources.HashNames(ref hash);
        destinations.HashNames(ref hash);
        return hash.ToHashCode();
    }

    public IMidiPort? Open(string name, bool isInput)
    {
        var port = RtMidiPort.TryCreate(api, clientName, isInput);
        if (port?.Open(name) == true)
        {
            return port;
        }

        port?.Dispose();
        return null;
    }

    /// <summary>
    /// The port that lists the devices serves, since on JACK each further one would be another client.
    /// </summary>
    public IMidiPort? OpenVirtual(bool isInput)
    {
        // Core MIDI does not put the client's name before a port's, and that is how our own ports are known.
        string name = (api == Api.CoreMidi ? $"{clientName} " : "") + (isInput ? "midi_in" : "midi_out");
        return api != Api.WinMM && Lister(isInput).OpenVirtual(name) ? Lister(isInput) : null;
    }

    public void Dispose()
    {
        sources.Dispose();
        destinations.Dispose();
    }

    private RtMidiPort Lister(bool isInput) => isInput ? sources : destinations;
}
