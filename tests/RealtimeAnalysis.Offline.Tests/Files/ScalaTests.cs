using System.Text;
using RealtimeAnalysis.Offline.Scala;

namespace RealtimeAnalysis.Offline.Tests.Files;

public class ScalaTests : WithPieces
{
    private const string Major = "! major.scl\nJust\n7\n9/8\n5/4\n4/3\n3/2\n5/3\n15/8\n2/1\n";
    private const string WhiteKeys = "7\n0\nx\n1\nx\n2\n3\nx\n4\nx\n5\nx\n6\n";

    [Theory]
    [InlineData("7/6 ! about 266.9 cents", 266.8709)]
    [InlineData("11/9 ! 3", 347.4079)]
    [InlineData("3/2!.5", 701.9550)]
    [InlineData("2", 1200)]
    [InlineData("5 / 4", 386.3137)]
    [InlineData("\t100.", 100)]
    [InlineData("100.0 C#", 100)]
    [InlineData("100.0cents", 100)]
    [InlineData("-30.5", -30.5)]
    [InlineData("300000000000000000000000000000/200000000000000000000000000000", 701.9550)]
    public void PitchesLoad(string pitch, double cents) => Assert.Equal(cents, Scale($"x\n1\n{pitch}").Cents[0], 1e-4);

    [Fact]
    public void ARatioMayExceedADouble() => Assert.Equal(1200, Scale($"x\n1\n2{new string('0', 400)}/1{new string('0', 400)}").Cents[0], 1e-6);

    [Theory]
    [InlineData("7//4")]
    [InlineData("7/")]
    [InlineData("3/0")]
    [InlineData("0")]
    [InlineData("-3/2")]
    [InlineData("3/-2")]
    [InlineData("3.5/2")]
    [InlineData("3/2.5")]
    [InlineData("701,955")]
    [InlineData("1.200,0")]
    [InlineData("7\\12")]
    [InlineData("702c")]
    [InlineData("1.0e999")]
    [InlineData("")]
    [InlineData("What is this")]
    public void OtherTextIsAnErrorWithItsLine(string pitch) =>
        Assert.Contains("a.scl: line 5: expected pitch 2 of 3", Assert.Throws<InputException>(() => Scale($"! a\nx\n3\n9/8\n{pitch}\n2/1")).Message);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("x\n3\n9/8\n2/1\n", "line 4: the file ends before pitch 3 of 3")]
    [InlineData("x\n2000000000\n2/1", "line 2: expected the number of pitches")]
    public void AShortFileNamesWhatIsMissing(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Scale(text)).Message);

    [Theory]
    [InlineData("utf-8", "\n", "")]
    [InlineData("utf-8", "\r", "\uFEFF")]
    [InlineData("iso-8859-1", "\r\n", "")]
    [InlineData("utf-16", "\r\n", "\uFEFF")]
    [InlineData("utf-16BE", "\n", "")]
    [InlineData("utf-8", "\n", "\n\n")]
    public void EncodingsAndLineEndsChangeNothing(string encoding, string lineEnd, string start)
    {
        var scale = ScalaScale.Read(Save("a.scl", Encoding.GetEncoding(encoding).GetBytes(start + Major.Replace("Just", "Égal").Replace("\n", lineEnd))));
        Assert.Equal("Égal", scale.Description);
        Assert.Equal(Scale(Major).Cents, scale.Cents);
    }

    [Theory]
    [InlineData("! a.scl\n!\n\n 1\n2/1")]
    [InlineData("\n1\n2/1")]
    public void TheDescriptionMayBeEmpty(string text) => Assert.Equal(("", 1200), (Scale(text).Description, Scale(text).Cents.Single()));

    [Theory]
    [InlineData("de_DE.UTF-8")]
    [InlineData("es_ES.UTF-8")]
    public void TheLocaleChangesNothing(string locale)
    {
        Scale("x\n1\n701.955");
        string json = Tool.Run(Repository.Rta, ["scale", PathOf("a.scl"), "--json"], environment: new Dictionary<string, string> { ["LC_ALL"] = locale }).Succeeded();
        Assert.Equal([701.955], Numbers(Parse(json).GetProperty("cents")));
    }

    [Fact]
    public void WithoutAMapTheTonicIsMiddleC()
    {
        double[] hertz = Scale(Major).Frequencies();
        Assert.Equal(261.6256, hertz[60], 1e-4);
        Assert.Equal(261.6256 * 15 / 16, hertz[59], 1e-4);
        Assert.Equal(261.6256 * 3, hertz[71], 1e-3);
    }

    [Theory]
    [InlineData("0\n127", 264)]
    [InlineData("36\n60", 264)]
    [InlineData("72\n96", 261.6256)]
    public void ARangeThatLeavesOutTheReferenceKeepsTheOctave(string range, double middleC) =>
        Assert.Equal(middleC, Scale(Major).Frequencies(Map($"12\n{range}\n60\n69\n440.0\n{WhiteKeys}"))[60], 1e-4);

    [Fact]
    public void ASilentReferenceKeyLiesBetweenItsNeighbours()
    {
        double[] hertz = Scale(Major).Frequencies(Map($"12\n0\n127\n60\n61\n300\n{WhiteKeys}"));
        Assert.Equal(double.NaN, hertz[61]);
        Assert.Equal(300, Math.Sqrt(hertz[60] * hertz[62]), 1e-9);
    }

    [Fact]
    public void TheFormalOctaveMayDifferFromThePeriod() => Assert.Equal(100 * 1.5 * 1.5 * 1.25, Scale(Major).Frequencies(Map("2\n0\n127\n60\n60\n100\n4\n0\n2"))[65], 1e-9);

    [Theory]
    [InlineData("0\n0\n127\n60\n2000000000\n440\n0", "line 5: expected the reference key")]
    [InlineData("0\n0\n127\n60\n69\n440,5\n0", "line 6: expected the reference frequency")]
    [InlineData("0\n0\n127\n60\n69\n440\n! octave", "the file ends before the degree of the formal octave")]
    [InlineData("2\n0\n127\n60\n69\n440\n2\n0\n\n1", "line 9: expected entry 2 of 2")]
    [InlineData("1\n0\n127\n60\n69\n440\n1\nx", "every key of the map is silent")]
    public void ABadMapNamesTheCause(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Map(text)).Message);

    private ScalaScale Scale(string text) => ScalaScale.Read(Save("a.scl", Encoding.UTF8.GetBytes(text)));

    private KeyboardMap Map(string text) => KeyboardMap.Read(Save("a.kbm", Encoding.UTF8.GetBytes(text)));
}
