using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Offline.Midi;
using SkiaSharp;

namespace RealtimeAnalysis.Host.Tests;

[Collection(WinePrefix.Collection)]
[Trait("Needs", "tools"), Trait("System", "windows")]
public sealed class WindowsResultsTests(WinePrefix prefix) : SameResultsTests(new Wine(prefix), drawsPlots: true);

/// <summary>
/// Slow, so only <c>./test.sh arm64</c> runs it. The libraries for cross-compiling hold no fontconfig.
/// </summary>
[Trait("Needs", "tools"), Trait("System", "arm64")]
public sealed class Arm64ResultsTests() : SameResultsTests(new Qemu(), drawsPlots: false);

/// <summary>Another system's archive must give what this machine's own build gives.</summary>
public abstract class SameResultsTests(OtherSystem other, bool drawsPlots) : IDisposable
{
    // Each system has its own sine, logarithm and power, and ARM's vectors add in another order.
    private const double Tolerance = 1e-4;
    private const string Song = "Für Élise 歌/my söng.mid", Take = "Für Élise 歌/täke 1.wav";
    private const string Scale = "reine Stimmung ø.scl";

    private static readonly string[][] Commands =
    [
        ["analyze", Take, "--json", "--csv", "aus ü.csv", "--labels", "aus ü.txt", "--plot", "analyze ü.png"],
        ["fingerprint", "Für Élise 歌", "--json", "--plot", "fingerprint ü.png"],
        ["key", "Für Élise 歌"],
        ["key", Song, Take, "--json"],
        ["patterns", Song, "--json", "--out", "chörds 和.mid", "--plot", "patterns ü.png"],
        ["structure", Song, "--json", "--plot", "structure ü.png"],
        ["similarity", Scale, "C E♭ G", "--json"],
        ["temperaments", Scale, "--json", "--top", "3", "--plot", "temperaments ü.png"],
        ["scale", Scale],
        ["retune", Song, "--out", "jüst 純.mid", "--json"],
        ["retune", "Für Élise 歌", "--out", "jüst folder", "--output", "mts", "--scale", Scale],
        ["render", Song, "--out", "voice ü.wav"],
        ["render", Song, "--out", "font ü.wav", "--soundfont", "plain ß.sf2"],
        ["key", "nö such.mid"],
    ];

    public void Dispose()
    {
        other.Dispose();
        GC.SuppressFinalize(this);
    }

    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public void ThePluginPassesEveryTestOfItsFormat(string format)
    {
        JsonElement result = other.RunGuest("tests", format);
        string[] failed = result.GetProperty("failed").Deserialize<string[]>();
        Assert.True(failed.Length == 0, string.Join("\n\n", failed));
        Assert.InRange(result.GetProperty("passed").GetArrayLength(), 38, int.MaxValue);
    }

    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public void BothPluginsHearAndRetuneAsHereAndStateTravelsBothWays(string format)
    {
        JsonElement here = OtherSystem.RunGuestHere("probe", format);
        JsonElement there = other.RunGuest("probe", format, States(here));
        JsonElement back = OtherSystem.RunGuestHere("probe", format, States(there));
        Assert.Equal(2, there.GetArrayLength());
        Assert.True(there[0].GetProperty("passesAudio").GetBoolean());
        for (int role = 0; role < 2; role++)
        {
            double roughness = here[role].GetProperty("roughness").GetDouble();
            Assert.InRange(roughness, 0.001, 10);
            Assert.Equal(roughness, there[role].GetProperty("roughness").GetDouble(), Tolerance * roughness);
            string[] midi = there[role].GetProperty("midi").Deserialize<string[]>();
            Assert.Equal(here[role].GetProperty("midi").Deserialize<string[]>(), midi);
            Receiver synthesizer = new();
            Array.ForEach(midi, message => synthesizer.Take(Convert.FromHexString(message)));
            synthesizer.AssertMajorTriad(60, 1);
            foreach ((JsonElement saved, JsonElement opened)
                in new[] { (here[role], there[role]), (there[role], back[role]) })
            {
                Assert.Contains(Convert.ToHexString("Flügel 純正"u8), saved.GetProperty("state").GetString());
                Assert.Equal(saved.GetProperty("state").GetString(), opened.GetProperty("reopenedState").GetString());
                Assert.Equal(432.5, opened.GetProperty("reopenedPitch").GetDouble());
            }
        }

        double[] voice = there[1].GetProperty("voiceCents").Deserialize<double[]>();
        Assert.Equal(Signals.Cents(5 / 4.0), 400 + voice[1] - voice[0], 0.2);
        Assert.Equal(Signals.Cents(3 / 2.0), 700 + voice[2] - voice[0], 0.2);

        static string States(JsonElement probes) =>
            string.Join(',', probes.EnumerateArray().Select(probe => probe.GetProperty("state")));
    }

    [Fact]
    public void EachFileCommandGivesWhatItGivesHere()
    {
        string here = MakeInputs("here"), there = MakeInputs("thère");
        foreach (string[] command
            in Commands.Select(command => drawsPlots ? command : [.. command.TakeWhile(word => word != "--plot")]))
        {
            ToolResult expected = Tool.Run(Repository.PathOf("dist/rta/rta"), command, folder: here);
            ToolResult found = other.Run(other.Rta, command, there);
            Assert.True(expected.ExitCode == (command[1] == "nö such.mid" ? 1 : 0), expected.Errors);
            AssertSameText(expected.Errors, found.Errors);
            AssertSameText(expected.Output, found.Output);
            Assert.Equal(expected.ExitCode, found.ExitCode);
        }

        Assert.Equal(FilesIn(here), FilesIn(there));
        Assert.All(FilesIn(here), name => AssertSameFile(Path.Combine(here, name), Path.Combine(there, name)));
    }

    [Fact]
    public void CompressedRecordingsGiveWhatTheyGiveHere()
    {
        string folder = MakeInputs("packed");
        string[] outputs =
        [
            "-ac 1 ä.mp3", "-ac 5 ä.ogg", "-ac 8 ä.opus", "-ac 6 ä.m4a", "-ac 7 -c:a alac alac.m4a", "-ac 2 ä.aac",
            "-ac 4 ä.caf", "-ac 3 ä.w64", "-ac 2 ä.webm", "-ac 2 -c:a adpcm_ms ä.wav", "-ac 2 -map 0 -map 1 ä.mp4",
        ];
        string[] names = Array.ConvertAll(outputs, output => output.Split(' ')[^1]);
        string options = $"-v error -f lavfi -i color=s=32x32:d=1 -vn {string.Join(" -vn ", outputs[..^1])}";
        Tool.Run("ffmpeg", ["-i", Take, .. $"{options} {outputs[^1]}".Split(' ')], folder: folder).Succeeded();

        string own = Repository.PathOf("dist/rta/rta");
        AssertSameText(
            Tool.Run(own, ["key", .. names], folder: folder).Succeeded(),
            other.Run(other.Rta, ["key", .. names], folder).Succeeded());

        // Heights in seconds tell of the length too. A frame of any of these codecs lasts 20 ms or more.
        string[] command = ["fingerprint", .. names, "--heights", "seconds", "--json"];
        double[] expected = Heights(Tool.Run(own, command, folder: folder));
        Assert.Equal(12 * names.Length, expected.Length);
        Assert.Equal(expected, Heights(other.Run(other.Rta, command, folder)), (a, b) => Math.Abs(a - b) < 0.005);

        static double[] Heights(ToolResult result) =>
        [
            .. JsonSerializer.Deserialize<JsonElement>(result.Succeeded()).GetProperty("pieces").EnumerateArray()
                .SelectMany(piece => piece.GetProperty("heights").Deserialize<double[]>()),
        ];
    }

    private static string[] FilesIn(string folder) =>
        [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path)).Order()];

    private static void AssertSameFile(string expected, string found)
    {
        switch (Path.GetExtension(expected))
        {
            case ".csv" or ".txt":
                AssertSameText(File.ReadAllText(expected), File.ReadAllText(found));
                break;
            case ".wav":
                float[] sound = Sound.Read(expected), foundSound = Sound.Read(found);
                Assert.Equal(sound.Length, foundSound.Length);
                Assert.InRange(Sound.Peak(sound.Zip(foundSound, (a, b) => a - b)), 0, Tolerance * Sound.Peak(sound));
                break;
            case ".png":
                // Each system letters a plot in its own font.
                using (SKBitmap plot = SKBitmap.Decode(expected), foundPlot = SKBitmap.Decode(found))
                {
                    Assert.Equal(plot.Info.Size, foundPlot.Info.Size);
                    Assert.Equal(1, Ink(foundPlot) / Ink(plot), 0.25);
                }

                break;
            default:
                Assert.Equal(File.ReadAllBytes(expected), File.ReadAllBytes(found));
                break;
        }

        static double Ink(SKBitmap plot) => plot.Pixels.Sum(pixel => 255.0 - pixel.Green);
    }

    /// <summary>But for the separators in paths, and the last digits of fractions.</summary>
    private static void AssertSameText(string expected, string found)
    {
        const string Fraction = @"(?<=[\s,:\[]|^)-?\d+(\.\d+)?(E-?\d+)?(?=[\s,\]}]|$)";
        found = Regex.Replace(found, @"\\\\?", "/");
        Assert.Equal(Regex.Replace(expected, Fraction, "#"), Regex.Replace(found, Fraction, "#"));
        Assert.All(Numbers(expected).Zip(Numbers(found)), pair => Assert.Equal(pair.First, pair.Second, Tolerance));

        static IEnumerable<double> Numbers(string text) =>
            Regex.Matches(text, Fraction).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));
    }

    private string MakeInputs(string name)
    {
        string folder = other.Studio.PathOf(name);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, Song)));
        int[][] chords = [[48, 60, 64, 67], [53, 60, 65, 69], [50, 62, 65, 69], [55, 62, 67, 71], [57, 60, 64, 69],
            [43, 62, 65, 71]];
        var notes = Enumerable.Range(0, 24).SelectMany(beat => chords[beat % 6].SelectMany(key => new[]
        {
            new MidiFileEvent(240 * beat, 0x90, (byte)(key + (beat / 12 * 2)), 80),
            new MidiFileEvent((240 * beat) + 230, 0x80, (byte)(key + (beat / 12 * 2)), 64),
        }));
        using (FileStream file = File.Create(Path.Combine(folder, Song)))
        {
            new MidiFile(0, 480, [[.. notes.OrderBy(note => note.Tick)]]).Write(file);
        }

        float[] sound =
            [.. chords.SelectMany(chord => Signals.Tones(44_100, 0.5, [.. chord.Select(key => Signals.Hertz(key))]))];
        Sound.Write(Path.Combine(folder, Take), 44_100, sound);
        File.WriteAllText(
            Path.Combine(folder, Scale), "Reine Stimmung für Ørjan\n7\n9/8\n5/4\n4/3\n3/2\n884.4\n15/8\n2/1\n");
        PlainSoundFont.Write(Path.Combine(folder, "plain ß.sf2"));
        return folder;
    }
}
