using CsCheck;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Display;
using RealtimeAnalysis.Live.Files;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The host's audio path, block by block and with no driver.</summary>
public sealed class BlockTests
{
    [Fact]
    public void TheDemoIsTemperedAndThenJustAndAllocatesNothing()
    {
        using var folder = new ScratchFolder();
        using var engine = new AudioEngine(EngineRole.Instrument);
        using var processor = new BlockProcessor(engine, passesInput: false) { Sequence = DemoPiece.Create(loops: true) };
        using var json = new JsonLine();
        var meter = new MeterLine(isTerminal: true);
        var frames = new List<Frame>(4000);
        using var worker = new EngineWorker(engine, "demo", folder.Root) { FrameCompleted = (in Frame frame) => frames.Add(frame) };
        float[] silence = new float[512], left = new float[512], right = new float[512];
        processor.Prepare(48_000);
        PlayUntil(2 * DemoPiece.HalfSeconds);
        long before = GC.GetAllocatedBytesForCurrentThread();
        PlayUntil(4 * DemoPiece.HalfSeconds);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        // The middle of each chord, in both passes.
        foreach (double seconds in Enumerable.Range(0, 32).Select(chord => (chord / 8 * DemoPiece.HalfSeconds) + (chord % 8 * 1.4) + 0.9))
        {
            TunedNote[] notes = frames.Find(frame => frame.Seconds > seconds).Notes.ToArray();
            Assert.Equal(4, notes.Length);
            foreach (var (low, high) in notes.SelectMany(low => notes.Where(high => high.Key > low.Key).Select(high => (low, high))))
            {
                double[] ratios = [1, 0, 0, 6 / 5.0, 5 / 4.0, 4 / 3.0, 0, 3 / 2.0, 8 / 5.0, 5 / 3.0];
                int semitones = (high.Key - low.Key) % 12;
                Assert.Equal(DemoPiece.IsJustAt(seconds) ? Signals.Cents(ratios[semitones]) - (100 * semitones) : 0, high.Cents - low.Cents, 0.1);
            }
        }

        void PlayUntil(double seconds)
        {
            while (processor.Seconds < seconds)
            {
                processor.Process(silence, silence, left, right);
                worker.Poll();
                if (frames.Count > 0)
                {
                    json.Of(frames[^1]);
                    meter.Of(frames[^1]);
                }
            }
        }
    }

    [Fact]
    public void ACueFallsOnItsSampleWhateverTheBlockSize() => Gen.Select(Gen.Int[1, 3000], Gen.Int[0, 4799]).Sample(
        (blockFrames, cueFrame) =>
        {
            using var events = new EventBuffer();
            var sequence = new Sequence([new Cue(cueFrame / 48_000.0, [0x90, 60, 90])], lengthSeconds: 0.1, loops: true);
            List<int> frames = [];
            for (int start = 0; frames.Count < 3; start += blockFrames, events.Clear())
            {
                sequence.Play(start / 48_000.0, blockFrames, 48_000, events);
                frames.AddRange(events.Events.ToArray().Select(played => start + played.Sample));
            }

            Assert.Equal([cueFrame, cueFrame + 4800, cueFrame + 9600], frames);
        },
        seed: "0000000000a1",
        iter: 50);

    [Fact]
    public void ARingGivesBackWhatItTookInOrder() => Gen.Int[-9, 9].Array[200].Sample(
        steps =>
        {
            var ring = new StreamRing<int>(13);
            var (model, next) = (new Queue<int>(), 0);
            foreach (int step in steps)
            {
                int[] run = [.. Enumerable.Range(next, Math.Abs(step))];
                if (step < 0)
                {
                    int[] expected = [.. Enumerable.Range(0, Math.Min(-step, model.Count)).Select(_ => model.Dequeue())];
                    Assert.Equal(expected, run[..ring.Read(run)]);
                    continue;
                }

                bool fits = model.Count + step <= 13;
                Assert.Equal(fits, ring.TryWrite(run.AsSpan(0, step / 2), run.AsSpan(step / 2)));
                Array.ForEach(fits ? run : [], model.Enqueue);
                next += step;
            }
        },
        seed: "0000000000a2");
}
