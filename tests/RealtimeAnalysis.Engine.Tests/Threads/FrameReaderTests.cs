using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Engine.Tests.Threads;

public class FrameReaderTests
{
    [Fact]
    public void AFrameComesWithItsDiagramsAndLatticePoints()
    {
        using Keyboard keys = new();
        using FrameReader frames = new(keys.Engine);
        keys.Press(60, 64, 67).Wait(1);
        Frame last = default;
        while (frames.TryRead(out Frame frame))
        {
            last = frame;
        }

        Assert.Equal(["1/1", "5/4", "3/2"], last.Notes.ToArray().Select(note => note.Point.ToString()));
        Assert.Equal([new(1, double.PositiveInfinity)], last.Diagrams[2].ToArray());
    }

    [Fact]
    public void AnEngineHasOneReaderAtATime()
    {
        using AudioEngine engine = new();
        using (new FrameReader(engine))
        {
            Assert.Throws<InvalidOperationException>(() => new FrameReader(engine));
        }

        using FrameReader next = new(engine);
        Assert.False(next.TryRead(out _));
    }

    [Fact]
    public void AWorkerMayOutliveItsEngine()
    {
        using ScratchFolder folder = new();
        int count = 0;
        Keyboard keys = new();
        using EngineWorker worker = new(keys.Engine, "test", folder.Root) { FrameCompleted = (in Frame _) => count++ };
        keys.Hear(new float[(10 * 1024) + Keyboard.FrameDelay]);
        keys.Dispose();
        keys.Dispose();
        worker.Poll();
        Assert.Equal(10, count);
    }

    [Fact]
    public void AnEngineMadeOfAnothersPartsPlaysAsANewOneDoes()
    {
        static List<string> Play(int seed)
        {
            using Keyboard keys = new(TuningOutput.Mpe, role: EngineRole.Instrument);
            new RandomPlayer(seed).Fill(keys.Input, 4800, 600);
            string sound = string.Join(' ', keys.Hear(new float[4800]));
            return [sound, .. keys.Sent.Select(sent => $"{sent.Sample} {Convert.ToHexString(sent.Bytes)}")];
        }

        List<string> first = Play(1);
        Assert.NotEqual(first, Play(2));
        Assert.Equal(first, Play(1));
    }
}
