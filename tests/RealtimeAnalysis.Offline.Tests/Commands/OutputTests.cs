using System.Xml.Linq;
using SkiaSharp;

namespace RealtimeAnalysis.Offline.Tests.Commands;

/// <summary>What every file command owes its user: tables, pictures and one-line refusals.</summary>
public class OutputTests : WithPieces
{
    private const string Markup = "<b>&\"x";

    public OutputTests()
    {
        Midi($"{Markup}.mid", [.. Cadence, .. Cadence]);
        Midi("a.mid", Cadence[..2]);
        Midi("chromatic.mid", [[.. Enumerable.Range(60, 12)]]);
        Midi("empty.mid", []);
        Wave($"{Markup}.wav", Signals.Tones(44100, 0.5, 220, 233));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("render song.mid --out", "/dev/stdout")]
    [InlineData("retune song.mid --out", "/dev/stdout")]
    [InlineData("retune song.mid --json --out", "/dev/fd/3")]
    [InlineData("patterns song.mid --out", "/dev/fd/1")]
    [InlineData("structure song.mid --csv", "/dev/stdout")]
    [InlineData("structure song.mid --csv", "/proc/self/fd/3")]
    public void AFileThatIsWrittenToAPipeHasNoWordsAtItsEnd(string command, string pipe)
    {
        Midi("song.mid", Cadence);
        Assert.NotEmpty(Rta([.. command.Split(' '), "whole"]).Succeeded());
        string line = $"\"$0\" {command} {pipe} 3>&1 | cat >piped";
        Assert.NotEmpty(Tool.Run("sh", ["-c", line, Repository.Rta], folder: Root).Errors);
        Assert.Equal(new FileInfo(PathOf("whole")).Length, new FileInfo(PathOf("piped")).Length);
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData($"analyze {Markup}.wav", "mean roughness")]
    [InlineData($"fingerprint {Markup}.mid", "(1.00, inf)")]
    [InlineData($"fingerprint {Markup}.mid chromatic.mid", "Cluster")]
    [InlineData($"structure {Markup}.mid", "8 chords")]
    [InlineData($"patterns {Markup}.mid", "24 notes from 34")]
    public void PicturesAreDrawnAndANameStaysText(string line, string table)
    {
        Assert.Contains(table, Rta([.. line.Split(' '), "--plot", "a.svg"]).Succeeded());
        Assert.Contains(XDocument.Load(PathOf("a.svg")).Descendants(), element => element.Name.LocalName == "text" && element.Value.Contains(Markup));
        Rta([.. line.Split(' '), "--plot", "a.png"]).Succeeded();
        using var picture = SKBitmap.Decode(PathOf("a.png"));
        Assert.True(picture.Pixels.Count(pixel => Math.Abs(pixel.Red - pixel.Blue) > 50) > 100, "The picture has no colour.");
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("structure empty.mid --plot a.png", "0 chords")]
    [InlineData("patterns empty.mid --fold --plot a.png --out b.mid", "0 notes from 0")]
    [InlineData("fingerprint empty.mid empty.mid --plot a.png", "(0.00, inf)")]
    [InlineData("temperaments --step 1 --plot a.png", "317")]
    [InlineData("key a.mid", "F major")]
    [InlineData("similarity 0,4,7 0,3,7 --order 1", "0.3333")]
    public void ATableIsPrinted(string line, string part) => Assert.Contains(part, Rta(line.Split(' ')).Succeeded());

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("analyze missing.wav", "missing.wav: no such file")]
    [InlineData("analyze a.mid", "a.mid: this is a MIDI file")]
    [InlineData("analyze a.mid --window 3000", "not a power of two")]
    [InlineData("analyze a.mid --hop 0", "--hop: expected a whole number")]
    [InlineData("analyze a.mid --csv x --labels ./x", "two outputs")]
    [InlineData("analyze a.mid --plot a.jpg", "must end in .png or .svg")]
    [InlineData("key missing.mid --json", "missing.mid: no such file")]
    [InlineData("fingerprint a.mid --heights tall", "'tall'")]
    [InlineData($"structure {Markup}.wav", "not a MIDI file")]
    [InlineData("structure .", "expected the name of a file")]
    [InlineData("patterns a.mid --out a.mid", "a.mid: is also an input")]
    [InlineData("patterns a.mid --out nowhere/b.mid", "nowhere/b.mid: no such folder")]
    [InlineData("patterns a.mid --shape blob", "shape 'blob'")]
    [InlineData("patterns a.mid --key H", "key 'H'")]
    [InlineData("scale a.mid", "a.mid: line")]
    [InlineData("similarity 0,4,7 0,H", "'H': expected a pitch")]
    [InlineData("similarity 0,4,7 0,4 --order 3", "at least 3 tones")]
    [InlineData("similarity 0,4 0,4 --period 0", "period '0'")]
    [InlineData("similarity 0,4 0,4 --sigma NaN", "--sigma")]
    [InlineData("similarity 0,4,7 0,4 --metric voice-leading", "as many tones")]
    [InlineData("temperaments 4:5:6:7 --order 4 --divisions 400", "too many tones")]
    [InlineData("dance", "'dance' is not a command")]
    public void BadInputGetsOneLine(string line, string cause) => Assert.Contains(cause, Refusal(line.Split(' ')));
}
