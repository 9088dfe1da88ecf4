using System.Runtime.InteropServices;
using System.Runtime.Loader;
using System.Text;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The Mac's MIDI against StandIns/coremidi.c. It shows our logic, and not that a Mac agrees.</summary>
[Trait("Needs", "tools")]
public sealed unsafe class CoreMidiTests : IDisposable
{
    private static readonly nint StandIn = Load();

    private readonly AudioEngine engine = new(EngineRole.Instrument);
    private readonly StringWriter said = new();
    private readonly BlockProcessor processor;
    private readonly MidiBridge bridge;
    private readonly List<uint> devices = [];
    private readonly int heardBefore = HeardBytes().Length;

    public CoreMidiTests()
    {
        processor = new BlockProcessor(engine, passesInput: false);
        processor.Prepare(48_000);
        Plug("Rack Synth", isSource: false);
        LiveOptions options = new() { MidiOut = new PortChoice(["rack", "midi_in"]) };
        bridge = new MidiBridge(
            CoreMidiService.TryOpen("rta-midi"), options, processor, new LiveLog(TextWriter.Synchronized(said), false));
    }

    public void Dispose()
    {
        bridge.Dispose();
        devices.ForEach(Unplug);
        processor.Dispose();
        engine.Dispose();
        said.Dispose();
    }

    [Fact]
    public void AKeyboardComesPlaysAndGoesAndOurOwnPortsAreNeverOpened()
    {
        uint keys = Plug("Flügel Keys", isSource: true);
        PlayUntil(() => said.ToString().Contains("MIDI input: Flügel Keys."), "the keyboard");
        byte[] dump = [0xF0, 0x7D, .. new byte[300], 0xF7];
        Play(keys, [.. dump, 0x90, 60, 100, 0x90, 64, 100, 0x90, 67, 100]);
        PlayUntil(() => Heard().Down.Length >= 3, "the chord");
        Heard().AssertMajorTriad(60, 1);
        Assert.True(HeardBytes()[heardBefore..].IndexOf(dump) >= 0);

        devices.Remove(keys);
        Unplug(keys);
        PlayUntil(() => Heard().Down.Length == 0, "its notes to end");
        Assert.Equal(3, Heard().Notes.Count);
        Assert.DoesNotMatch("midi_in|midi_out", said.ToString());
    }

    [Fact]
    public void AnotherProgramSeesTheVirtualPortsByOurNameAndPlaysThroughThem()
    {
        using var program = CoreMidiService.TryOpen("other");
        using IMidiPort output = program.Open("rta-midi midi_in", isInput: false);
        using IMidiPort input = program.Open("rta-midi midi_out", isInput: true);
        Array.ForEach<byte>([60, 64, 67], key => output.Send([0x90, key, 100]));
        Receiver synthesizer = new();
        byte[] buffer = new byte[MidiRing.LongestMessage];
        PlayUntil(
            () =>
            {
                while (input.Receive(buffer) is > 0 and int length)
                {
                    synthesizer.Take(buffer.AsSpan(0, length));
                }

                return synthesizer.Down.Length == 3;
            },
            "the chord");
        synthesizer.AssertMajorTriad(60, 1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        output.Send([0xB0, 1, 1]);
        _ = (program.HashDevices(), input.HasFailed, input.Receive(buffer));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static nint Load()
    {
        using ScratchFolder folder = new();
        string source = Repository.PathOf("tests/RealtimeAnalysis.Host.Tests/Systems/StandIns/coremidi.c");
        Tool.Run("clang", ["-shared", "-fPIC", source, "-o", folder.PathOf("coremidi.so")]).Succeeded();
        nint library = NativeLibrary.Load(folder.PathOf("coremidi.so"));
        AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) =>
            name.Contains(".framework/") || name.Contains("libSystem.B") ? library : 0;
        return library;
    }

    private static nint Export(string name) => NativeLibrary.GetExport(StandIn, name);

    private static void Unplug(uint device) => ((delegate* unmanaged<uint, int>)Export("MIDIEndpointDispose"))(device);

    private static void Play(uint device, byte[] bytes)
    {
        fixed (byte* start = bytes)
        {
            ((delegate* unmanaged<uint, byte*, nint, void>)Export("play"))(device, start, bytes.Length);
        }
    }

    private static ReadOnlySpan<byte> HeardBytes()
    {
        nint length;
        byte* bytes = ((delegate* unmanaged<nint*, byte*>)Export("listen_to_devices"))(&length);
        return new ReadOnlySpan<byte>(bytes, (int)length);
    }

    private Receiver Heard()
    {
        Receiver synthesizer = new();
        for (ReadOnlySpan<byte> left = HeardBytes()[heardBefore..]; !left.IsEmpty;)
        {
            int length =
                left[1..].IndexOfAnyInRange((byte)0x80, (byte)0xF6) is >= 0 and int data ? 1 + data : left.Length;
            synthesizer.Take(left[..length]);
            left = left[length..];
        }

        return synthesizer;
    }

    private uint Plug(string name, bool isSource)
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(name + "\0"))
        {
            devices.Add(((delegate* unmanaged<byte*, int, uint>)Export("plug"))(text, isSource ? 1 : 0));
            return devices[^1];
        }
    }

    private void PlayUntil(Func<bool> condition, string what) => Tool.WaitUntil(
        () =>
        {
            processor.Process(new float[64], new float[64], new float[64], new float[64]);
            return condition();
        },
        what);
}
