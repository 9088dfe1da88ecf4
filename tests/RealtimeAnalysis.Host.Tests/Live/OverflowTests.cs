using CsCheck;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Full buffers on each way in and out of the live host, and a driver that will not close.</summary>
public sealed class OverflowTests : IDisposable
{
    private readonly AudioEngine engine = new();
    private readonly BlockProcessor processor;
    private readonly float[] audio = new float[64];

    public OverflowTests()
    {
        processor = new BlockProcessor(engine, passesInput: false);
        processor.Prepare(48_000);
    }

    public void Dispose()
    {
        processor.Dispose();
        engine.Dispose();
    }

    [Fact]
    public void APortWithLittleRoomIsLeftWithNoNoteOrPedalDown() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[1, 9], Gen.Int).Sample(
        (output, room, seed) =>
        {
            using OverflowTests host = new();
            (Port port, ReleaseKeeper keeper, Random random) = (new(), new(), new(seed));
            host.engine.SetParameter(ParameterId.Output, output);
            for (int block = 0; block < 400; block++)
            {
                for (int key = 60; key < 72 && block <= 100; key++)
                {
                    host.processor.Receive(
                        0, [(byte)(block < 100 && random.Next(2) == 0 ? 0x90 : 0x80), (byte)key, 90]);
                }

                host.processor.Receive(1, [0xB0, 64, (byte)(block < 100 ? 127 * random.Next(2) : 0)]);
                host.Process();
                port.Room = block % 7 == 0 ? 1000 : room;
                host.processor.Outlet.SendTo(port, keeper);
            }

            Assert.True(port.Notes > 10 && port.Refused > 10);
            Assert.Empty(port.Synth.Down);
            Assert.False(port.Synth.HasPedalDown);
        },
        seed: "0000000000c1",
        iter: 20);

    [Fact]
    public void NotesEndThoughTheBridgeStalledWhileTheyWereReleased()
    {
        processor.IsBridged = true;
        Send([0x90, 60, 90], [0x90, 64, 90], [0xB0, 64, 127]);
        Fill(processor.ToDevices);
        Send([0x80, 60, 0], [0x80, 64, 0], [0xB0, 64, 0]);
        Receiver synth = new();
        Drain(synth);
        Assert.Equal((2, true), (synth.Down.Length, synth.HasPedalDown));
        Send();
        Drain(synth);
        Assert.Equal((0, false), (synth.Down.Length, synth.HasPedalDown));
    }

    [Fact]
    public void NotesEndThoughTheAudioStalledWhileTheyWereReleased()
    {
        (ReleaseKeeper bridge, Port port) = (new(), new() { Room = int.MaxValue });
        bridge.Send(processor.FromDevices, 0, [0x90, 60, 90]);
        Fill(processor.FromDevices);
        bridge.Send(processor.FromDevices, 0, [0x80, 60, 0]);
        while (!processor.FromDevices.IsEmpty)
        {
            Process();
            processor.Outlet.SendTo(port, new ReleaseKeeper());
            bridge.Retry(processor.FromDevices);
        }

        Assert.Equal(1, port.Notes);
        Assert.Empty(port.Synth.Down);
    }

    [Fact]
    public void AFloodTooLargeForTheEnginesInputEndsEveryNote()
    {
        (ReleaseKeeper keeper, Port port) = (new(), new() { Room = int.MaxValue });
        Send([0x90, 60, 90]);
        processor.Outlet.SendTo(port, keeper);
        Send([.. Enumerable.Repeat<byte[]>([0x80, 61, 0], 9000), [0x80, 60, 0]]);
        processor.Outlet.SendTo(port, keeper);
        Send();
        processor.Outlet.SendTo(port, keeper);
        Assert.Equal(1, port.Notes);
        Assert.Empty(port.Synth.Down);
    }

    [Fact]
    public void ClosingADriverWaitsForItsBlockAndLetsNoOtherIn()
    {
        CallbackGate gate = new();
        Assert.True(gate.TryEnter());
        Assert.False(gate.TryEnter());
        Thread closer = new(gate.Close);
        closer.Start();
        Assert.False(closer.Join(50));
        gate.Leave();
        closer.Join();
        Assert.False(gate.TryEnter());
    }

    private static void Fill(MidiRing ring)
    {
        while (ring.TryWrite([0xF8]))
        {
        }
    }

    private void Process() => processor.Process(audio, audio, audio, audio);

    private void Send(params byte[][] messages)
    {
        Array.ForEach(messages, message => processor.Receive(0, message));
        Process();
    }

    private void Drain(Receiver synth)
    {
        byte[] buffer = new byte[MidiRing.LongestMessage];
        while (!processor.ToDevices.IsEmpty)
        {
            synth.Take(processor.ToDevices.Read(buffer, out _).ToArray());
        }
    }

    private sealed class Port : IMidiSink
    {
        public Receiver Synth { get; } = new();

        public int Room { get; set; }

        public int Notes { get; private set; }

        public int Refused { get; private set; }

        public bool TrySend(int frame, ReadOnlySpan<byte> message)
        {
            if (Room-- <= 0)
            {
                Refused++;
                return false;
            }

            Notes += message[0] >> 4 == 9 ? 1 : 0;
            Synth.Take(message.ToArray());
            return true;
        }
    }
}
