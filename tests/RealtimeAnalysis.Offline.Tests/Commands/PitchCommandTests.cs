using System.Text.Json;

namespace RealtimeAnalysis.Offline.Tests.Commands;

public class PitchCommandTests : WithPieces
{
    public PitchCommandTests() => Save("triad.scl", "Triad\n3\n5/4\n3/2\n2/1\n"u8.ToArray());

    [Theory]
    [InlineData("0 1 4 6", "0 1 3 7", "--order 2 --period 12 --sigma 0", 0.8333)]
    [InlineData("0 4 7", "C4, E4, G5", "--order 3", 0)]
    [InlineData("-5 0 4", "(C Fb G)", "--order 3", 0)]
    [InlineData("0 400 700", "0c 400c 7\\12", "--order 3", 0)]
    [InlineData("4:5:6", "triad.scl", "--order 3", 0)]
    [InlineData("1/1 5/4 3/2", "10.5 396.8 712.5", "--order 3 --relative", 0)]
    [InlineData("0 6 11", "3 9 14", "--order 3 --relative --period 19", 0)]
    [InlineData("0 884", "1902 884", "--period 3/1", 0)]
    [InlineData("0 4 7", "12 4 7", "--order 1 --period none", 0.3333)]
    [InlineData("0 7@0.75", "0", "--order 1", 0.2)]
    [InlineData("400", "400.4", "--order 1 --exact", 0.0044)]
    [InlineData("0 4 7", "0 3 7", "--order 1 --metric lp", 0.3333)]
    [InlineData("0 4 7", "11 2 7", "--metric voice-leading", 3)]
    [InlineData("C", "G", "--metric spectral", 0.6558)]
    public void PitchesAreReadInEveryNotation(string a, string b, string options, double distance) =>
        Assert.Equal(distance, Json(["similarity", a, b, .. options.Split(' ')]).GetProperty("distance").GetDouble(), 1e-4);

    [Fact]
    public void TheDefaultScanFindsThePapersTemperaments()
    {
        JsonElement result = Json("temperaments");
        Assert.Equal(0.618, result.GetProperty("divisions").EnumerateArray().Single(point => point.GetProperty("steps").GetInt32() == 19).GetProperty("distance").GetDouble(), 5e-4);
        Assert.Equal(12000, result.GetProperty("generators").GetArrayLength());
        Assert.Equal(317.1, result.GetProperty("minima")[0].GetProperty("cents").GetDouble(), 0.2);
    }

    [Fact]
    public void ASilentKeyIsNull()
    {
        Save("a.kbm", "2\n0\n127\n60\n60\n100\n3\n0\nx\n"u8.ToArray());
        JsonElement result = Json("scale", "triad.scl", "--kbm", "a.kbm");
        Assert.Equal("Triad", result.GetProperty("description").GetString());
        Assert.Equal(["100", "null", "200"], result.GetProperty("frequencies").EnumerateArray().Skip(60).Take(3).Select(hertz => hertz.GetRawText()));
    }
}
