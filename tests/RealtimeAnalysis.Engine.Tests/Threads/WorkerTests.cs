using System.Net;
using System.Net.Sockets;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Protocol;

namespace RealtimeAnalysis.Engine.Tests.Threads;

public sealed class WorkerTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Keyboard keys = new();

    [Fact]
    public void TenMinutesOfAudioAndNotesAllocateNothingOnEitherThread()
    {
        using UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
        using EventBuffer output = new();
        using EngineWorker worker = new(keys.Engine, "test", folder.Root);
        using var window = LinkClient.TryConnect(worker.Address);
        keys.Set(ParameterId.OscPort, ((IPEndPoint)receiver.Client.LocalEndPoint).Port).Set(ParameterId.OscOutput, 1).Engine.MtsEsp.LibraryPath = folder.PathOf("none");
        float[] music = Signals.Tones(48000, 1, 220, 277, 330), sound = new float[4800];
        RandomPlayer player = new(4);
        long allocated = 0, frames = 0;

        // The first seconds open the sockets.
        for (int block = -50; block < 6000; block++)
        {
            player.Fill(keys.Input, sound.Length, 3);
            long before = GC.GetAllocatedBytesForCurrentThread();
            keys.Engine.Process(new AudioBlock(sound.Length) { InLeft = music.AsSpan((block + 50) % 10 * sound.Length, sound.Length), OutLeft = sound }, keys.Input, output);
            worker.Poll();
            allocated += block < 0 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
            keys.Input.Clear();
            output.Clear();
            for (; window.TryReadFrame(); frames++)
            {
            }
        }

        Assert.Equal(0, allocated);
        Assert.InRange(frames, 28000, 28400);
        Assert.InRange(receiver.Available, 1, int.MaxValue);
    }

    [Fact]
    public void ASlowWorkerLosesFramesAndTheyAreCounted()
    {
        List<Frame> frames = [];
        using EngineWorker worker = new(keys.Engine, "test", folder.Root) { FrameCompleted = (in Frame frame) => frames.Add(frame) };
        keys.Hear(new float[(1000 * 1024) + Keyboard.FrameDelay]);
        worker.Poll();
        keys.Hear(new float[1024]);
        worker.Poll();
        Assert.Equal(1001, frames.Count + frames[^1].LostFrames);
        Assert.InRange(frames.Count, 2, 200);
    }

    [Fact]
    public void AWindowThatStopsReadingLosesFramesAndTheyAreCounted()
    {
        using EngineWorker worker = new(keys.Engine, "test", folder.Root);
        using var window = LinkClient.TryConnect(worker.Address);
        int received = 0;
        worker.Poll();
        keys.Hear(new float[Keyboard.FrameDelay]);
        for (int hop = 0; hop < 3000; hop++)
        {
            keys.Hear(new float[1024]);
            worker.Poll();
            for (; hop > 2900 && window.TryReadFrame(); received++)
            {
            }
        }

        Assert.Equal(3000, received + window.Engine.Frame.LostFrames);
        Assert.InRange(received, 90, 2000);
    }

    [Fact]
    public void ABusyControlPortIsTakenOnceItIsFree()
    {
        using UdpClient other = new(new IPEndPoint(IPAddress.Loopback, 0));
        using OscControl control = new(new EngineSettings(EngineRole.Effect));
        int port = ((IPEndPoint)other.Client.LocalEndPoint).Port;
        control.Listen(port);
        Assert.True(control.IsPortBusy);
        other.Close();
        Tool.WaitUntil(
            () =>
            {
                control.Listen(port);
                return !control.IsPortBusy;
            },
            "the port");
    }

    [Fact]
    public void NotesThatAWindowPlayedEndWhenItDies()
    {
        using EngineWorker worker = new(keys.Engine, "test", folder.Root);
        using (var window = LinkClient.TryConnect(worker.Address))
        {
            window.SendMidi(0x90, 60, 100);
            window.SendMidi(0xB0, 64, 127);
            Tool.WaitUntil(() => Step(worker).Synth.HasPedalDown, "the pedal");
            Assert.Single(keys.Synth.Down);
        }

        Tool.WaitUntil(() => Step(worker).Synth is { Down: [], HasPedalDown: false }, "the release");
    }

    public void Dispose()
    {
        keys.Dispose();
        folder.Dispose();
    }

    private Keyboard Step(EngineWorker worker)
    {
        worker.Poll();
        return keys.Wait(0.01);
    }
}
