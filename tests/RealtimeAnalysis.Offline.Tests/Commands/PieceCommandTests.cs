using System.Text.Json;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Offline.Tests.Commands;

public class PieceCommandTests : WithPieces
{
    [Theory]
    [Trait("Needs", "tools")]
    [InlineData(0, false)]
    [InlineData(6, false)]
    [InlineData(9, true)]
    [InlineData(3, true)]
    public void ACadenceHasItsKeyAsMidiAndAsFluidSynthPlaysIt(int tonic, bool isMinor)
    {
        Midi("a.mid", Cadence.Select(chord => chord.Select(key => isMinor && key % 12 is 4 or 9 ? key - 1 : key).ToArray()), tonic);
        Shell("fluidsynth -niq -F a.wav /usr/share/sounds/sf2/TimGM6mb.sf2 a.mid");
        Assert.Equal(
            [("a.mid", tonic, isMinor), ("a.wav", tonic, isMinor)],
            Json("key", "a.mid", "a.wav").EnumerateArray().Select(piece => (piece.GetProperty("file").GetString(), piece.GetProperty("tonic").GetInt32(), piece.GetProperty("mode").GetString() == "minor")));
    }

    [Theory]
    [InlineData(48, "C major")]
    [InlineData(45, "A minor")]
    public void TheLastBassDecidesBetweenRelativeKeys(int bass, string key) =>
        Assert.Equal(key, PitchProfile.Of(Midi("a.mid", [[60, 64, 67], [57, 60, 64], [62, 65, 69], [64, 67, 71], [57, 60, 64], [60, 64, 67], [bass, 60, 64]])).Key.ToString());

    [Fact]
    public void AMinorPieceMayEndOnItsDominant() =>
        Assert.Equal("A minor", PitchProfile.Of(Midi("a.mid", [[45, 60, 64], [52, 59, 64, 68], [45, 60, 64], [53, 62, 69], [52, 59, 64, 68]])).Key.ToString());

    [Fact]
    [Trait("System", "linux")]
    public void OneBadFileInAFolderDoesNotStopTheRest()
    {
        Midi("no extension", Cadence);
        Midi("silent.mid", []);
        Save("bad.mid", [1, 2, 3]);
        Save("notes.txt", [1, 2, 3]);
        Directory.CreateSymbolicLink(PathOf("loop"), ".");
        ToolResult result = Rta("key", ".", "--json");
        Assert.Equal(1, result.ExitCode);
        Assert.Equal(["0", "null"], Parse(result.Output).EnumerateArray().Select(piece => piece.GetProperty("tonic").GetRawText()));
        Assert.Equal(["rta: ./bad.mid", "rta: warning: ./silent.mid"], result.Errors.Split('\n')[..^1].Select(line => line[..line.LastIndexOf(':')]).Order());
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1")]
    public void ATransposedPieceIsAtDistanceZero(string degree)
    {
        JsonElement result = Json(
            "fingerprint", Midi("a.mid", Cadence), Midi("b.mid", [[.. Enumerable.Range(60, 12)]]), Midi("c.mid", Cadence, transpose: 5), "--degree", degree, "--heights", "seconds");
        Assert.Equal([2.5, 0, 0.5, 0, 1, 1.5, 0, 2, 0, 0.5, 0, 0.5], Numbers(result.GetProperty("pieces")[0].GetProperty("heights")), (a, b) => Math.Abs(a - b) < 1e-9);
        double[] distances = Numbers(result.GetProperty("distances")[0]);
        Assert.Equal(0, distances[2]);
        Assert.True(distances[1] > 0.4);
        Assert.Equal([[0, 2, 0, 2], [1, 3, distances[1], 3]], result.GetProperty("merges").EnumerateArray().Select(Numbers));
    }

    [Fact]
    public void BrokenChordsAsInBachsPreludeGiveTheEightStepPattern()
    {
        int[][] bars = [[60, 64, 67, 72, 76], [60, 62, 69, 74, 77], [59, 62, 67, 74, 77], [60, 64, 67, 72, 76]];
        Midi("a.mid", bars.SelectMany(bar => Enumerable.Repeat<int[]>([.. bar, .. bar[2..]], 2).SelectMany(figure => figure)).Select(key => new[] { key }));
        Assert.Equal("[[[1]],[[1]],[[1]],[[1]],[[-1]],[[1]],[[1]],[[-1]]]", Json("structure", "a.mid").GetProperty("pattern").GetRawText());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void TexturesAreSectionsWhetherChordsAreStruckOrRolled(int roll)
    {
        IEnumerable<int[]> runs = Enumerable.Range(0, 60).Select(step => new[] { 60 + (step % 5) }), chords = Enumerable.Range(0, 60).Select(step => Cadence[step % 4]);
        Midi("a.mid", [.. runs, .. chords, .. runs], roll: roll);
        JsonElement result = Json("structure", "a.mid", "--csv", "a.csv");
        Assert.Equal([30, 60], Numbers(result.GetProperty("boundaries")), (a, b) => Math.Abs(a - b) <= 1);
        Assert.Equal(179, result.GetProperty("contour").GetArrayLength());
        Assert.StartsWith("0,0,0,0,0,1,0,", File.ReadAllLines(PathOf("a.csv"))[1]);
    }

    [Theory]
    [InlineData("", "60 64 67|64 67 72|57 60 64")]
    [InlineData("--shape major", "60 64 67|64 67 72")]
    [InlineData("--operator top-hat", "84|65|59 62 65|64 67")]
    [InlineData("--shape major --operator erosion", "60|64")]
    [InlineData("--shape major --operator hit-or-miss", "60")]
    [InlineData("--shape major --operator thinning", "64 67 84|64 65 67 72|57 60 64|59 62 65|64 67")]
    [InlineData("--shape 0,4,7 --operator thickening", "60 64 67 84|64 65 67 72|53 57 60 64|55 59 62 65|60 64 67")]
    [InlineData("--shape 0,1,2,3 --operator closing", "60 61 62 63 64 65 66 67 84|64 65 66 67 72|57 58 59 60 61 62 63 64|59 60 61 62 63 64 65|64 65 66 67")]
    [InlineData("--shape 0,24 --operator dilation", "60 64 67 84 88 91 108|64 65 67 72 88 89 91 96|57 60 64 81 84 88|59 62 65 83 86 89|64 67 88 91")]
    [InlineData("--shape 0;-12;-20", "84|72|64")]
    [InlineData("--shape 0,2,4 --fold", "60 64 67|57 60 64|59 62 65")]
    [InlineData("--key Bb --operator none", "60 67 84|65 67 72|57 60|62 65|67")]
    public void OperatorsLeaveTheRightNotesInTheFile(string options, string expected)
    {
        Midi("a.mid", [[60, 64, 67, 84], [64, 65, 67, 72], [57, 60, 64], [59, 62, 65], [64, 67]]);
        JsonElement result = Json(["patterns", "a.mid", "--out", "b.mid", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        IReadOnlyList<MidiNote> notes = MidiFile.Read(PathOf("b.mid"), Assert.Fail).Notes();
        List<Onset> chords = Onset.Group(notes, 0, int.MaxValue, "b.mid");
        Assert.Equal(expected, string.Join('|', chords.Select(chord => string.Join(' ', chord.Keys))));
        Assert.All(notes, note => Assert.Equal(0.5, note.EndSeconds - note.StartSeconds, 1e-9));
        Assert.Equal(notes.Count, result.GetProperty("notes").GetArrayLength());
    }

    [Fact]
    public void OneChordPastTheLimitIsRefused() => Assert.Contains(
        "a.mid: its chords are past the limit of 25,000",
        Refusal("structure", Midi("a.mid", Enumerable.Repeat<int[]>([60], 25_001))));

    [Theory]
    [InlineData("opening", new[] { 80, 80, 80 })]
    [InlineData("top-hat", new[] { 20, 10, 70 })]
    public void GreyOperatorsWorkOnVelocities(string name, int[] velocities) => Assert.Equal(
        velocities,
        Json("patterns", Midi("a.mid", [[60, 64, 67, 80]]), "--grey", "--operator", name).GetProperty("notes").EnumerateArray().Select(note => note.GetProperty("velocity").GetInt32()));
}
