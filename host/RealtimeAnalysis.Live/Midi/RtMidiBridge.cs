using RealtimeAnalysis.Live.Interop;

namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// MIDI devices and a virtual port each way, through RtMidi. RtMidi allocates and calls the system,
/// so a thread of its own carries messages to and from the audio thread, and follows devices as they come and go.
/// </summary>
internal sealed class RtMidiBridge : IDisposable
{
    private const int TurnsBetweenScans = 400;

    private readonly LiveOptions options;
    private readonly BlockProcessor processor;
    private readonly LiveLog log;
    private readonly string clientName;
    private readonly RtMidiPort virtualIn;
    private readonly RtMidiPort virtualOut;
    private readonly Dictionary<string, RtMidiPort> inputs = [];
    private readonly Dictionary<string, RtMidiPort> outputs = [];
    private readonly byte[] buffer = new byte[MidiRing.LongestMessage];
    private readonly ReleaseKeeper fromDevices = new();
    private readonly Thread thread;
    private readonly bool hasVirtualPorts;
    private volatile bool stopping;
    private int namesHash;

    private RtMidiBridge(RtMidi.Api api, string clientName, RtMidiPort virtualIn, RtMidiPort virtualOut, LiveOptions options, BlockProcessor processor, LiveLog log)
    {
        (Api, this.clientName, this.virtualIn, this.virtualOut) = (api, clientName, virtualIn, virtualOut);
        (this.options, this.processor, this.log) = (options, processor, log);

        // Windows has no virtual ports.
        hasVirtualPorts = api != RtMidi.Api.WinMM && virtualIn.OpenVirtual("midi_in") && virtualOut.OpenVirtual("midi_out");
        log.Say($"MIDI: RtMidi on {NameOf(api)}{(hasVirtualPorts ? $", with virtual ports named \"{clientName}\"" : "")}.");
        Scan();
        processor.IsBridged = true;
        thread = new Thread(Run) { Name = "rta midi", IsBackground = true, Priority = ThreadPriority.Highest };
        thread.Start();
    }

    public RtMidi.Api Api { get; }

    public static string NameOf(RtMidi.Api api) => api switch
    {
        RtMidi.Api.Alsa => "ALSA",
        RtMidi.Api.Jack => "JACK",
        RtMidi.Api.CoreMidi => "Core MIDI",
        _ => "Windows MIDI",
    };

    public static RtMidiBridge? TryOpen(RtMidi.Api api, LiveOptions options, BlockProcessor processor, LiveLog log)
    {
        string name = $"{options.Name}-midi";
        RtMidiPort? input = RtMidiPort.TryCreate(api, name, isInput: true), output = RtMidiPort.TryCreate(api, name, isInput: false);
        if (input is not null && output is not null)
        {
            return new RtMidiBridge(api, name, input, output, options, processor, log);
        }

        input?.Dispose();
        output?.Dispose();
        return null;
    }

    /// <summary>Sends what is still waiting, then closes every port.</summary>
    public void Dispose()
    {
        processor.IsBridged = false;
        stopping = true;
        thread.Join();
        Carry();
        foreach (var port in inputs.Values.Concat(outputs.Values).Append(virtualIn).Append(virtualOut))
        {
            port.Dispose();
        }
    }

    private void Run()
    {
        for (int turn = 1; !stopping; turn = (turn + 1) % TurnsBetweenScans)
        {
            Carry();
            if (turn == 0)
            {
                Scan();
            }

            Thread.Sleep(1);
        }
    }

    private void Carry()
    {
        fromDevices.Retry(processor.FromDevices);
        Take(virtualIn);
        foreach (var port in inputs.Values)
        {
            Take(port);
        }

        while (processor.ToDevices.Read(buffer, out _) is { IsEmpty: false } message)
        {
            if (hasVirtualPorts)
            {
                virtualOut.Send(message);
            }

            foreach (var port in outputs.Values)
            {
                port.Send(message);
            }
        }
    }

    private void Take(RtMidiPort port)
    {
        int count = 0;
        for (; port.Receive(buffer) is > 0 and int length; count++)
        {
            fromDevices.Send(processor.FromDevices, 0, buffer.AsSpan(0, length));
        }

        // RtMidi drops what its own queue has no room for, and tells only the terminal.
        if (count >= RtMidiPort.QueueMessages - 1)
        {
            fromDevices.OweEverything();
        }
    }

    private void Scan()
    {
        var hash = default(HashCode);
        virtualIn.HashNames(ref hash);
        virtualOut.HashNames(ref hash);
        if (hash.ToHashCode() == namesHash)
        {
            return;
        }

        namesHash = hash.ToHashCode();
        List<string> sources = Foreign(virtualIn), targets = options.MidiOut.Among(Foreign(virtualOut));
        Follow(inputs, options.MidiIn.IsUsual ? [.. sources.Where(name => !PortChoice.IsLoopback(name))] : options.MidiIn.Among(sources), isInput: true);
        Follow(outputs, targets, isInput: false);
    }

    private List<string> Foreign(RtMidiPort lister) => [.. lister.ListNames().Where(name => !name.StartsWith(clientName, StringComparison.Ordinal))];

    private void Follow(Dictionary<string, RtMidiPort> open, List<string> wanted, bool isInput)
    {
        string role = isInput ? "MIDI input" : "MIDI output";
        foreach (string gone in open.Keys.Except(wanted).ToList())
        {
            open.Remove(gone, out var port);
            port!.Dispose();
            log.Say($"{role} {gone} has gone. It is opened again when it returns.");
            if (isInput)
            {
                processor.ReleaseAllNotes();
            }
        }

        foreach (string name in wanted.Except(open.Keys).ToList())
        {
            var port = RtMidiPort.TryCreate(Api, clientName, isInput);
            if (port?.Open(name) != true)
            {
                port?.Dispose();
                log.Say($"{role} {name} does not open. Another program may hold it.");
                continue;
            }

            open.Add(name, port);
            if (!isInput)
            {
                processor.IntroduceOutput();
            }

            log.Say($"{role}: {name}.");
        }
    }
}
