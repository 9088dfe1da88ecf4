namespace RealtimeAnalysis.Live.Midi;

/// <summary>
/// A service's MIDI devices, and a virtual port each way where it has them. Its calls lock and wait, so a thread of its
/// own carries messages to and from the audio thread, and follows devices as they come and go.
/// </summary>
internal sealed class MidiBridge : IDisposable
{
    private const int TurnsBetweenScans = 400;

    private readonly IMidiService service;
    private readonly BlockProcessor processor;
    private readonly LiveLog log;
    private readonly IMidiPort? virtualIn, virtualOut;
    private readonly Dictionary<string, IMidiPort> inputs = [], outputs = [];
    private readonly byte[] buffer = new byte[MidiRing.LongestMessage];
    private readonly ReleaseKeeper fromDevices = new();
    private readonly Thread thread;
    private volatile LiveOptions options;
    private volatile PortLists sources = PortLists.Empty, targets = PortLists.Empty;
    private volatile bool stopping;
    private volatile int version;
    private volatile LiveOptions? scannedOptions;
    private int? devicesHash;
    private bool hasReportedOverlong;

    /// <param name="service">Disposed with the bridge.</param>
    public MidiBridge(IMidiService service, LiveOptions options, BlockProcessor processor, LiveLog log)
    {
        (this.service, this.options, this.processor, this.log) = (service, options, processor, log);
        (virtualIn, virtualOut) = (service.OpenVirtual(isInput: true), service.OpenVirtual(isInput: false));
        string virtualPorts =
            virtualIn is null || virtualOut is null ? "" : $", with virtual ports named \"{options.MidiName}\"";
        log.Say($"MIDI: {service.Description}{virtualPorts}.");
        processor.IsBridged = true;
        Scan();
        thread = new Thread(Run) { Name = "rta midi", IsBackground = true, Priority = ThreadPriority.Highest };
        thread.Start();
    }

    /// <summary>Grows whenever <see cref="Sources"/> or <see cref="Targets"/> is replaced.</summary>
    public int Version => version;

    public PortLists Sources => sources;

    public PortLists Targets => targets;

    /// <summary>Waits up to three seconds for the bridge's thread to open and close ports as these say.</summary>
    public void Choose(LiveOptions next)
    {
        options = next;
        SpinWait.SpinUntil(() => ReferenceEquals(scannedOptions, next), TimeSpan.FromSeconds(3));
    }

    /// <summary>Sends what is still waiting, then closes every port.</summary>
    public void Dispose()
    {
        processor.IsBridged = false;
        stopping = true;
        thread.Join();
        Carry();
        foreach (IMidiPort port in inputs.Values.Concat(outputs.Values))
        {
            port.Dispose();
        }

        service.Dispose();
    }

    private static bool HasFailure(Dictionary<string, IMidiPort> ports)
    {
        foreach (IMidiPort port in ports.Values)
        {
            if (port.HasFailed)
            {
                return true;
            }
        }

        return false;
    }

    private void Run()
    {
        for (int turn = 1; !stopping; turn = (turn + 1) % TurnsBetweenScans)
        {
            Carry();
            if (turn == 0 || !ReferenceEquals(options, scannedOptions))
            {
                Scan();
            }

            Thread.Sleep(1);
        }
    }

    private void Carry()
    {
        fromDevices.Retry(processor.FromDevices);
        if (virtualIn is not null)
        {
            Take("midi_in", virtualIn);
        }

        foreach ((string name, IMidiPort port) in inputs)
        {
            Take(name, port);
        }

        while (processor.ToDevices.Read(buffer, out _) is { IsEmpty: false } message)
        {
            virtualOut?.Send(message);
            foreach (IMidiPort port in outputs.Values)
            {
                port.Send(message);
            }
        }
    }

    private void Take(string name, IMidiPort port)
    {
        while (port.Receive(buffer) is > 0 and int length)
        {
            processor.NoteOutcome(buffer, fromDevices.Send(processor.FromDevices, 0, buffer.AsSpan(0, length)));
        }

        if (port.TakeOverflow())
        {
            fromDevices.OweEverything();
        }

        if (port.HasDroppedOverlong && !hasReportedOverlong)
        {
            hasReportedOverlong = true;
            log.Say($"MIDI input {name} sent a SysEx of over {MidiRing.LongestMessage} bytes. Those are dropped.");
        }
    }

    private void Scan()
    {
        int hash = service.HashDevices();
        LiveOptions chosen = options;
        if (hash != devicesHash || !ReferenceEquals(chosen, scannedOptions)
            || HasFailure(inputs) || HasFailure(outputs))
        {
            devicesHash = hash;
            List<string> listedIn = service.ListNames(isInput: true), listedOut = service.ListNames(isInput: false);
            List<string> wantedOut = chosen.MidiOut.Among(listedOut);
            List<string> wantedIn =
                chosen.MidiIn.IsUsual ? UsualSources(listedIn, wantedOut) : chosen.MidiIn.Among(listedIn);
            sources = Follow(inputs, listedIn, wantedIn, isInput: true);
            targets = Follow(outputs, listedOut, wantedOut, isInput: false);
            version++;
            scannedOptions = chosen;
        }
    }

    private List<string> UsualSources(List<string> listed, List<string> wantedOut)
    {
        // A loopback driver, or a synthesizer with its thru on, hands our notes back.
        foreach (string name in listed.Where(name => IsOfAny(name, wantedOut.Except(outputs.Keys))))
        {
            log.Say($"{name} belongs to an output, so it is not listened to unless it is chosen by name.");
        }

        return [.. listed.Where(name => !IsOfAny(name, wantedOut) && !PortChoice.IsLoopback(name))];

        static bool IsOfAny(string source, IEnumerable<string> names) =>
            names.Any(target => PortNames.AreOneDevice(source, target));
    }

    private PortLists Follow(Dictionary<string, IMidiPort> open, List<string> listed, List<string> wanted, bool isInput)
    {
        string role = isInput ? "MIDI input" : "MIDI output";
        var lost = open.Where(each => each.Value.HasFailed || !wanted.Contains(each.Key)).ToList();
        foreach ((string gone, IMidiPort port) in lost)
        {
            log.Say(port.HasFailed || !listed.Contains(gone)
                ? $"{role} {gone} has gone. It is opened again when it returns."
                : $"{role} {gone} is closed.");
            open.Remove(gone);
            port.Dispose();
            if (isInput)
            {
                processor.ReleaseAllNotes();
            }
        }

        foreach (string name in wanted.Except(open.Keys).ToList())
        {
            if (service.Open(name, isInput) is not { } port)
            {
                log.Say($"{role} {name} does not open. Another program may hold it.");
                continue;
            }

            open.Add(name, port);
            if (isInput)
            {
                processor.Loops.NoteConnection();
            }
            else
            {
                processor.IntroduceOutput();
            }

            log.Say($"{role}: {name}.");
        }

        return new PortLists(listed, [.. open.Keys]);
    }
}
