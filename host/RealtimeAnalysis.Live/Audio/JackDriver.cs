using System.Runtime.InteropServices;
using RealtimeAnalysis.Live.Midi;
using static RealtimeAnalysis.Live.Interop.Jack;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>A JACK client with two audio ports each way, and MIDI ports whose events keep their sample.</summary>
internal sealed unsafe class JackDriver : IAudioDriver
{
    private readonly nint client;
    private readonly JackPatchbay patchbay;
    private readonly nint[] ports = new nint[JackPort.All.Count];
    private readonly string? name;
    private readonly bool hasMidi;
    private readonly ReleaseKeeper keeper = new();
    private readonly PortBuffer midiOut = new();
    private readonly CallbackGate gate = new();
    private GCHandle<JackDriver> self;
    private BlockProcessor? processor;
    private volatile bool serverGone;

    private JackDriver(nint client, JackPatchbay patchbay, bool hasMidi)
    {
        (this.client, this.patchbay, this.hasMidi) = (client, patchbay, hasMidi);
        SampleRateHertz = (int)jack_get_sample_rate(client);
        name = Marshal.PtrToStringUTF8(jack_get_client_name(client));
    }

    public int SampleRateHertz { get; }

    public string Description => $"JACK at {SampleRateHertz} Hz, {BlockFrames} frames a block, as \"{name}\"";

    /// <summary>The server's, which any of its clients may change.</summary>
    public int BlockFrames => serverGone ? 0 : (int)jack_get_buffer_size(client);

    /// <summary>Whether the server offers MIDI hardware, as PipeWire does and a bare jackd does not.</summary>
    public bool SeesMidiHardware => TakeNames(jack_get_ports(client, null, MidiType, new CULong(PortIsPhysical))).Count > 0;

    public static JackDriver? TryOpen(string name, JackPatchbay patchbay, bool hasMidi)
    {
        nint client = Open(name);
        return client == 0 ? null : new JackDriver(client, patchbay, hasMidi);
    }

    public bool Start(BlockProcessor processor)
    {
        this.processor = processor;
        foreach (var port in JackPort.All.Where(port => hasMidi || !port.IsMidi))
        {
            ports[port.Index] = jack_port_register(client, port.Name, port.Type, new CULong(port.IsInput ? PortIsInput : PortIsOutput), default);
            if (ports[port.Index] == 0)
            {
                return false;
            }
        }

        self = new GCHandle<JackDriver>(this);
        jack_on_shutdown(client, &OnShutdown, GCHandle<JackDriver>.ToIntPtr(self));
        patchbay.StartOver();
        return jack_set_process_callback(client, &OnProcess, GCHandle<JackDriver>.ToIntPtr(self)) == 0 && jack_activate(client) == 0;
    }

    /// <summary>For all of the server's clients. False if it refuses.</summary>
    public bool TrySetBlockFrames(int frames) => !serverGone && jack_set_buffer_size(client, (uint)frames) == 0;

    public bool Poll()
    {
        // PipeWire changes its rate under a running client.
        if (serverGone || jack_get_sample_rate(client) != SampleRateHertz)
        {
            return false;
        }

        patchbay.Poll(client, ports);
        return true;
    }

    public void Dispose()
    {
        if (!serverGone)
        {
            _ = jack_deactivate(client);
        }

        gate.Close();
        _ = jack_client_close(client);
        self.Dispose();
    }

    [UnmanagedCallersOnly]
    private static void OnShutdown(nint argument) => GCHandle<JackDriver>.FromIntPtr(argument).Target.serverGone = true;

    [UnmanagedCallersOnly]
    private static int OnProcess(uint frames, nint argument)
    {
        var driver = GCHandle<JackDriver>.FromIntPtr(argument).Target;
        if (driver.gate.TryEnter())
        {
            driver.Process(driver.processor!, frames);
            driver.gate.Leave();
        }

        return 0;
    }

    private void Process(BlockProcessor target, uint frames)
    {
        if (hasMidi)
        {
            void* input = jack_port_get_buffer(ports[JackPort.MidiIn.Index], frames);
            MidiEvent received;
            for (uint index = 0, count = jack_midi_get_event_count(input); index < count; index++)
            {
                if (jack_midi_event_get(&received, input, index) == 0)
                {
                    target.Receive((int)received.Frame, new ReadOnlySpan<byte>(received.Data, (int)received.Size));
                }
            }
        }

        target.Process(Samples(JackPort.InLeft, frames), Samples(JackPort.InRight, frames), Samples(JackPort.OutLeft, frames), Samples(JackPort.OutRight, frames));
        if (hasMidi)
        {
            midiOut.Buffer = jack_port_get_buffer(ports[JackPort.MidiOut.Index], frames);
            jack_midi_clear_buffer(midiOut.Buffer);
            target.Outlet.SendTo(midiOut, keeper);
        }
    }

    private Span<float> Samples(JackPort port, uint frames) => new(jack_port_get_buffer(ports[port.Index], frames), (int)frames);

    private sealed class PortBuffer : IMidiSink
    {
        /// <summary>JACK's, for this block.</summary>
        public void* Buffer { get; set; }

        public bool TrySend(int frame, ReadOnlySpan<byte> message)
        {
            fixed (byte* data = message)
            {
                // Asked first, since a write that fails has libjack format an error message.
                return (nuint)message.Length <= jack_midi_max_event_size(Buffer)
                    && jack_midi_event_write(Buffer, (uint)frame, data, (nuint)message.Length) == 0;
            }
        }
    }
}
