using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Lattice.Adaptive;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class ChordTests
{
    [Fact]
    public void TheImpurityMatchesItsPlainTwin()
    {
        Random random = new(1);
        Chord chord = new();
        for (int trial = 0; trial < 500; trial++)
        {
            float[] intervals = Signals.Noise(12, trial, 20), harmonic = trial % 2 == 0 ? [] : Signals.Noise(12, trial + 1000, 40);
            Placement placement = default;
            chord.Clear();
            for (int left = random.Next(1, Chord.MostVoices + 1); left > 0; left--)
            {
                float cents = (50 * random.NextSingle()) - 25;
                placement[chord.Add(new Voice { PitchClass = random.Next(12), Freedom = (Freedom)random.Next(4), Weight = random.Next(1, 4), Cents = cents })] = cents;
            }

            chord.Tabulate(intervals, harmonic);
            double expected = PlainImpurity(chord.Voices.ToArray(), placement, intervals, harmonic);
            Assert.Equal(expected, chord.ImpurityCents(placement), 1e-5 * expected);
        }
    }

    private static double PlainImpurity(Voice[] voices, Placement placement, float[] intervals, float[] harmonic)
    {
        HashSet<int> inShape = [.. voices.Where(voice => harmonic.Length > 0 && voice.Freedom != Freedom.Pedalled).Select(voice => voice.PitchClass)];
        double sum = 0;
        foreach (var (from, lower) in voices.Index())
        {
            foreach (var (to, upper) in voices.Index())
            {
                int semitones = JustIntervals.Between(lower.PitchClass, upper.PitchClass);
                bool isHarmonic = inShape.Contains(lower.PitchClass) && inShape.Contains(upper.PitchClass);
                if (from != to && (isHarmonic || JustIntervals.IsConsonant(semitones)))
                {
                    double just = isHarmonic ? harmonic[upper.PitchClass] - harmonic[lower.PitchClass] : intervals[semitones];
                    sum += lower.Weight * upper.Weight * Math.Abs(placement[to] - placement[from] - just);
                }
            }
        }

        return sum / 2;
    }
}
