using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Retuning;
using Xunit.Abstractions;

namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>FluidSynth plays random songs, and what depth 0 makes of them without a warning.</summary>
public sealed class FluidSynthSongTests(ITestOutputHelper log) : WithPieces
{
    private const int Rate = 16_000, Frame = 2048;

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData(TuningOutput.Multichannel)]
    [InlineData(TuningOutput.Mts)]
    public void ItsSpectrumIsTheSameBeforeAndAfter(TuningOutput output)
    {
        PlainSoundFont.Write(PathOf("plain.sf2"));
        using AudioEngine settings = new();
        settings.SetParameter(ParameterId.Output, (int)output);
        settings.SetParameter(ParameterId.Depth, 0);
        List<double> same = [], other = [];
        double[][] previous = null;

        // FluidSynth reads no GS or XG settings of parts, nor ports, and takes drums on other channels only from GS.
        // Against the standard, it has Reset All Controllers undo a tuning, and obeys mono on channel 1 alone.
        for (int seed = 3; seed <= 60 && same.Count < 5; seed += 3)
        {
            var tracks = new RandomSong(seed, mostPorts: 1).Tracks.Where(track => !track.Exists(IsKitBank))
                .Select(track => track.Where(each => each is not { Command: 0xB0, Data1: 121 or 126 or 127 }));
            List<string> warnings = [];
            MidiRetuner.Retune(Tracks("song.mid", [.. tracks]), PathOf("just.mid"), settings, warnings.Add);
            if (warnings.Exists(line => line.Contains("--output", StringComparison.Ordinal)))
            {
                continue;
            }

            (double[][] before, double[][] after) = (Spectra("song.mid"), Spectra("just.mid"));
            same.Add(Likeness(before, after));
            other.Add(Likeness(previous ?? before.Reverse().ToArray(), after));
            previous = before;
        }

        log.WriteLine($"{output}: {string.Join(' ', same.Select(each => $"{each:0.000}"))}; another song at most {other.Max():0.000}");
        Assert.Equal(5, same.Count);
        Assert.All(same, likeness => Assert.InRange(likeness, 0.95, 1.001));
        Assert.All(other, likeness => Assert.InRange(likeness, 0, 0.6));

        static bool IsKitBank(MidiFileEvent each) => each is { Command: 0xB0, Data1: 0, Data2: 120 };
    }

    /// <summary>The cosine between two spectrograms.</summary>
    private static double Likeness(double[][] first, double[][] second)
    {
        var pairs = first.Zip(second).SelectMany(frames => frames.First.Zip(frames.Second)).ToArray();
        return pairs.Sum(pair => pair.First * pair.Second)
            / Math.Sqrt(pairs.Sum(pair => pair.First * pair.First) * pairs.Sum(pair => pair.Second * pair.Second));
    }

    private double[][] Spectra(string name)
    {
        Shell($"fluidsynth -niq -R0 -C0 -g 0.3 -r {Rate} -F played.wav plain.sf2 {name}");
        double[] window = MathNet.Numerics.Window.Hann(Frame);
        return [.. Samples(PathOf("played.wav")).Chunk(2 * Frame).SkipLast(1).Select(stereo =>
        {
            Complex[] bins = Generate.Map2(stereo.Chunk(2).ToArray(), window, (pair, weight) => new Complex(pair[0], pair[1]) * weight);
            Fourier.Forward(bins);
            return Array.ConvertAll(bins, bin => bin.Magnitude);
        })];
    }
}
