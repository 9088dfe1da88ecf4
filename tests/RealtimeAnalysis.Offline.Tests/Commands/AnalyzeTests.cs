using System.Text.Json;
using RealtimeAnalysis.Models.Roughness;
using RealtimeAnalysis.Offline.Recordings;

namespace RealtimeAnalysis.Offline.Tests.Commands;

public class AnalyzeTests : WithPieces
{
    private static readonly float[] Rough = Signals.Sines(44100, 2, (440, 0.3), (475, 0.3));

    [Fact]
    public void ALongWindowReadsClosePartialsWithinFivePercent()
    {
        Random random = new(1);
        for (int round = 0; round < 60; round++)
        {
            double low = 60 * Math.Pow(2, 6 * random.NextDouble()), gap = round % 2 == 0 ? 10 : 10 + (30 * random.NextDouble());
            double s = 0.24 / ((0.0207 * low) + 18.96), expected = Math.Pow(0.3 * 0.3, 0.1) * 0.5 * (Math.Exp(-3.5 * s * gap) - Math.Exp(-5.75 * s * gap));
            var analysis = RecordingAnalysis.Of(Wave("a.wav", Signals.Sines(44100, 1, (low, 0.3), (low + gap, 0.3))), window: 16384);
            Assert.Equal(1, analysis.Roughness.ToArray().Average() / expected, 0.05);
        }
    }

    [Fact]
    [Trait("Needs", "tools")]
    public void WavAndFlacGiveTheSameNumbers()
    {
        Wave("a.wav", Rough, Signals.Tones(44100, 2, 220));
        Shell("flac -s a.wav");
        Assert.Equal(Json("analyze", "a.wav").GetRawText(), Json("analyze", "a.flac").GetRawText());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void OppositePhaseReadsAsMonoDoes(int channels)
    {
        float[] mono = RecordingAnalysis.Of(Wave("a.wav", Rough)).Roughness.ToArray();
        string path = Wave("b.wav", [.. Enumerable.Range(0, channels).Select(channel => Rough.Select(sample => channel % 2 == 0 ? sample : -sample).ToArray())]);
        Assert.True(mono.Min() > 0.01);
        Assert.Equal(mono, RecordingAnalysis.Of(path).Roughness.ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void SectionsAreCutInTheCalmBetweenRoughPassages()
    {
        float[] calm = Signals.Sines(44100, 2, (440, 0.3)), cluster = Signals.Tones(44100, 2, 440, 466, 494);
        Wave("a.wav", [.. cluster, .. calm, .. cluster, .. calm, .. cluster]);
        JsonElement result = Json("analyze", "a.wav", "--csv", "a.csv", "--labels", "a.txt");
        double[] starts = [.. result.GetProperty("segments").EnumerateArray().Select(segment => segment.GetProperty("start").GetDouble())];
        Assert.Equal([0, 3, 7], starts, (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Equal(starts, File.ReadLines(PathOf("a.txt")).Select(line => double.Parse(line.Split('\t')[0], null)));
        Assert.Equal(1, Numbers(result.GetProperty("heights"))[9]);
        Assert.Equal("[[1,null]]", result.GetProperty("diagrams")[2].GetRawText());

        JsonElement frame = result.GetProperty("frames")[7];
        double[] row = [.. File.ReadAllLines(PathOf("a.csv"))[8].Split(',').Take(16).Select(double.Parse)];
        Assert.Equal([frame.GetProperty("time").GetDouble(), frame.GetProperty("roughness").GetDouble(), frame.GetProperty("smoothed").GetDouble(), .. Numbers(frame.GetProperty("chroma")), frame.GetProperty("noisiness").GetDouble()], row);
    }

    [Theory]
    [InlineData(256)]
    [InlineData(1000)]
    [InlineData(1024)]
    [InlineData(5000)]
    public void AReadingHasTheTimeOfItsSoundAndEveryFrameHasOne(int hop)
    {
        string path = Wave("a.wav", [.. new float[44100], .. Rough, .. new float[22050], .. Rough]);
        RecordingAnalysis analysis = RecordingAnalysis.Of(path, hop: hop), plain = RecordingAnalysis.With(Engine.PartialMethod.Plain, path, 4096, hop, null, null);
        Assert.Equal(plain.Roughness.Length, analysis.Roughness.Length);
        Assert.All(Enumerable.Range(0, plain.Roughness.Length), frame =>
        {
            Assert.Equal(plain.ChromaOf(frame), analysis.ChromaOf(frame));
            double expected = analysis.SecondsOf(frame) switch
            {
                < 0.97 or (> 3.03 and < 3.47) => 0,
                (> 1.07 and < 2.93) or > 3.57 => Vassilakis.Pair(440, 0.3, 475, 0.3),
                _ => analysis.Roughness[frame],
            };
            Assert.Equal(expected, analysis.Roughness[frame], 0.01);
        });
    }

    [Fact]
    public void BeatsGoToJsonAndCsvAndPlainPeaksDoNotSeeThem()
    {
        Wave("a.wav", Signals.Sines(44100, 1, (440, 0.3), (445, 0.1)));
        JsonElement frame = Json("analyze", "a.wav", "--csv", "a.csv").GetProperty("frames")[20];
        JsonElement beat = Assert.Single(frame.GetProperty("beats").EnumerateArray());
        string[][] rows = [.. File.ReadLines(PathOf("a.csv")).Select(line => line.Split(','))];
        foreach (var (field, value) in new[] { ("hertz", 442.5), ("rate", 5), ("depth", 0.5) })
        {
            Assert.Equal(value, beat.GetProperty(field).GetDouble(), 0.02);
            Assert.Equal(value, double.Parse(rows[21][Array.IndexOf(rows[0], $"beat0_{field}")], null), 0.02);
        }

        Assert.Equal(Vassilakis.Pair(440, 0.3, 445, 0.1), frame.GetProperty("roughness").GetDouble(), 1e-4);
        Assert.Equal(0, Json("analyze", "a.wav", "--partials", "plain").GetProperty("frames")[20].GetProperty("roughness").GetDouble());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(19)]
    [InlineData(48)]
    [InlineData(71)]
    [Trait("Needs", "tools")]
    public void ARenderingHasTheHeightsAndKeyOfItsScore(int program)
    {
        int[][] chords = [[50, 57, 62, 66], [43, 59, 62, 67], [45, 57, 61, 64], [47, 54, 62, 66], [52, 55, 59, 67], [45, 57, 61, 69], [50, 57, 62, 66]];
        Midi("a.mid", chords, program: program);
        Shell("fluidsynth -niq -R0 -C0 -F a.wav /usr/share/sounds/sf2/TimGM6mb.sf2 a.mid");
        JsonElement pieces = Json("fingerprint", "a.mid", "a.wav").GetProperty("pieces");
        Assert.InRange(Numbers(pieces[0].GetProperty("heights")).Zip(Numbers(pieces[1].GetProperty("heights")), (a, b) => Math.Abs(a - b)).Average(), 0, 0.09);
        Assert.Equal("D major", Pieces.PitchProfile.Of(PathOf("a.wav")).Key.ToString());
    }

    [Fact]
    public void SteadySoundIsOneSection()
    {
        Wave("a.wav", Signals.Noise(441_000, 1));
        Assert.Equal(1, Json("analyze", "a.wav").GetProperty("segments").GetArrayLength());
    }

    [Fact]
    public void TheMovingAverageIsCentred() => Assert.Equal([0, 1, 1, 3, 3], RoughnessCurve.MovingAverage([0, 0, 3, 0, 6], 3));

    [Fact]
    public void OfTwoNearMinimaTheLowerIsCut() => Assert.Equal([5], RoughnessCurve.Cuts([9, 9, 9, 2, 9, 1, 9, 9, 9], shortest: 3));

    [Fact]
    [Trait("Needs", "tools")]
    public void ARecordingShorterThanAWindowWarns()
    {
        Wave("a.wav", new float[10]);
        ToolResult result = Rta("analyze", "a.wav", "--json", "--plot", "a.png");
        Assert.Equal(0, Parse(result.Succeeded()).GetProperty("frames").GetArrayLength());
        Assert.Contains("a.wav: the recording is shorter than one window", result.Errors);
    }
}
