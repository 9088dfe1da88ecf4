using System.Text;
using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Offline.Scala;

namespace RealtimeAnalysis.Offline.Tests.Files;

public class OtherScaleFormatTests : WithPieces
{
    private static readonly string Twelve = "Equal\n12\n" + string.Concat(Enumerable.Range(1, 12).Select(step => $"{100 * step}.0\n"));

    [Theory]
    [InlineData("! @ABL REFERENCE_PITCH 3 9 415.0", 415)]
    [InlineData("!@abl  reference_pitch\t4 9 884", 442)]
    [InlineData("! @ABL REFERENCE_PITCH 4 9 432", 432)]
    [InlineData("! @ABL NOTE_NAMES C D", 440)]
    public void AnAbletonScaleSoundsAtItsReferencePitch(string comment, double a) => Assert.Equal(a, Scale(Twelve + comment).Frequencies()[69], 1e-6);

    [Theory]
    [InlineData("; equal\n[Tuning]\nnote 0=0\nnote 69=6886", 69, 436.456)]
    [InlineData("[Tuning]\nnote 69=6886\n[Exact Tuning]\nBaseFreq = 8.0\nNote 69 = 7200.0\nnote 127=12700", 69, 512)]
    [InlineData("[Scale Begin]\n[ exact  tuning ]\nbasefreq=10\nnote 1=500.0\nnote 2=1200.0\n[Scale End]", 6, 80)]
    public void AnAnaMarkTuningGivesEachKeyItsPitch(string text, int key, double hertz) => Assert.Equal(hertz, Scale(text).Frequencies()[key], 0.001);

    [Fact]
    public void AnAnaMarkTuningsDegreesEndAtItsOctave() =>
        Assert.Equal(Enumerable.Range(1, 12).Select(step => 100.0 * step), Scale("[Tuning]\nnote 0=0").Cents);

    [Theory]
    [InlineData("[Tuning]\nnote 0=0\nnote 1=100,5", "line 3: expected cents")]
    [InlineData("[Tuning]\nnote 128=0", "line 2: expected a key")]
    [InlineData("[Scale Begin]\n[Functional Tuning]\nInitEqual=(0,8.2)", "export the scale")]
    [InlineData("Octave\n1\n2/1\n! @ABL REFERENCE_PITCH 3 0 415,3", "line 4: expected an octave, a degree and its hertz")]
    public void ARefusalNamesTheLineAndTheCause(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Scale(text)).Message);

    [Fact]
    public void KeysLeftOutAtTheEndOfAMapAreSilent()
    {
        double[] hertz = Scale(Twelve).Frequencies(KeyboardMap.Read(Save("a.kbm", "12\n0\n127\n60\n69\n440.0\n12\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n! end"u8.ToArray())));
        Assert.Equal((440, double.NaN), (hertz[69], hertz[71]));
    }

    [Fact]
    public void AScoreIsRefusedWithHowToConvertIt()
    {
        Save("a.xml", "<?xml version=\"1.0\"?>\n<score-partwise/>"u8.ToArray());
        Assert.All(["key", "structure", "analyze"], command => Assert.Contains("export it as MIDI", Refusal(command, "a.xml")));
    }

    [Fact]
    public void AReadOnlyOutputIsLeftAsItIs()
    {
        new FileInfo(Save("kept.mid", [1])).IsReadOnly = true;
        Assert.Contains("is read-only", Refusal("retune", Midi("a.mid", Cadence), "--out", "kept.mid"));
        Assert.Equal([1], File.ReadAllBytes(PathOf("kept.mid")));
        new FileInfo(PathOf("kept.mid")).IsReadOnly = false;
    }

    [Fact]
    public void DyadsOfManyTonesAreThoseOfTheSparseTensor()
    {
        var random = new Random(1);
        Tone[] Tones() => [.. Enumerable.Range(0, 600).Select(step => new Tone(2 * step, random.NextDouble()))];
        var (a, b, tensor) = (Tones(), Tones(), new ExpectationTensor(2, SigmaCents: 0));

        // Between tensors of norm one half, the squared distance is half the cosine distance.
        Assert.Equal(2 * Math.Pow(tensor.LpDistance(a, b, 2), 2), tensor.CosineDistance(a, b), 1e-9);
    }

    private ScalaScale Scale(string text) => ScalaScale.Read(Save("scale", Encoding.UTF8.GetBytes(text)));
}
