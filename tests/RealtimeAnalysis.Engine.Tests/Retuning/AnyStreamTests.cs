using CsCheck;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class AnyStreamTests
{
    [Fact]
    public void EveryNoteOnGetsItsNoteOffAndNothingAllocates()
    {
        float[] band = Signals.Tones(48000, 0.1, 216, 270, 324);

        // The first stream also runs the static constructors.
        Play(0, band);
        for (int seed = 1; seed <= 100; seed++)
        {
            Assert.Equal((seed, 0), (seed, Play(seed, band)));
        }
    }

    [Fact]
    public void BlockSizeChangesNoMessageAndNoSample() => Gen.Select(Gen.Int, Gen.Int[1, 3000]).Sample(
        (seed, block) => Assert.Equal(Render(seed, 24000), Render(seed, block)), seed: "0000000000aa", iter: 20, threads: 1);

    private static List<string> Render(int seed, int block)
    {
        const int Length = 24000;
        using AudioEngine engine = new(EngineRole.Instrument);
        using EventBuffer all = new(), input = new(), output = new();
        float[] band = Signals.Tones(48000, 0.5, 216, 270), sound = new float[Length];
        List<string> results = [];
        new RandomPlayer(seed).Fill(all, Length, 200);
        engine.Prepare(48000);
        for (int start = 0, next = 0; start < Length; start += block)
        {
            int frames = Math.Min(block, Length - start);
            for (; next < all.Count && all.Events[next].Sample < start + frames; next++)
            {
                input.Add(all.Events[next] with { Sample = all.Events[next].Sample - start });
            }

            engine.Process(new AudioBlock(frames) { InLeft = band.AsSpan(start, frames), OutLeft = sound.AsSpan(start, frames) }, input, output);
            results.AddRange(output.Events.ToArray().Select(sent => $"{sent.Sample + start} {sent.Kind} {sent.Channel} {sent.Number} {sent.Value} {sent.Cents}"));
            input.Clear();
            output.Clear();
        }

        return [.. results, .. sound.Chunk(500).Select(chunk => $"{chunk.Sum()}"), $"{engine.Roughness}"];
    }

    /// <summary>Returns the bytes allocated.</summary>
    private static long Play(int seed, float[] band)
    {
        using AudioEngine engine = new((EngineRole)(seed % 3 % 2));
        using EventBuffer input = new(), output = new();
        RandomPlayer player = new(seed);
        Receiver synth = new();
        Random random = new(seed);
        float[] sound = new float[band.Length];
        int[] pedals = new int[16];
        long allocated = 0;
        engine.SetKeyFrequencies("wide", [.. Enumerable.Range(0, 128).Select(key => key % 7 == 0 ? 0 : 20 * Math.Pow(1.07, key))]);
        engine.Prepare(48000);
        for (int block = 0; block <= 150; block++)
        {
            int frames = random.Next(600);
            if (block < 150)
            {
                player.Fill(input, frames, random.Next(seed % 5 == 0 ? 60 : 8));
            }

            // In the end the player lifts every key and pedal, and does nothing else.
            for (int each = 0; block == 150 && each < 16 * 128; each++)
            {
                input.AddMidi(0, [(byte)(0x80 + (each / 128)), (byte)(each % 128), 0]);
            }

            for (int channel = 0; block == 150 && channel < 16; channel++)
            {
                _ = pedals[channel] > 0 && input.AddMidi(0, [(byte)(0xB0 + channel), 64, 0]);
            }

            for (int index = 0; index < input.Count; index++)
            {
                if (input.GetMidi(index, out _) is [>= 0xB0 and < 0xC0 and var status, 64, var depth])
                {
                    pedals[status & 15] = depth;
                }
            }

            long before = GC.GetAllocatedBytesForCurrentThread();
            engine.Process(new AudioBlock(frames) { InLeft = band.AsSpan(0, frames), OutLeft = sound.AsSpan(0, frames) }, input, output);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(engine.Fault is null, $"Seed {seed}: {engine.Fault}");
            Assert.DoesNotContain(sound, sample => sample != 0 && !float.IsNormal(sample));
            for (int index = 0; index < output.Count; index++)
            {
                synth.Take(output.GetMidi(index, out _) is [_, ..] message ? message : [0xF8]);
            }

            input.Clear();
            output.Clear();
        }

        Assert.NotEmpty(synth.Notes);
        Assert.True(synth.Down.Length == 0 && !synth.HasPedalDown, $"Seed {seed} leaves {synth.Down.Length} notes, or the pedal, down.");
        return allocated;
    }
}
