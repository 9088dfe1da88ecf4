using System.Globalization;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The host's OSC, against liblo's tools.</summary>
[Trait("Needs", "tools")]
public sealed class OscTests : IDisposable
{
    private readonly Studio studio = new();
    private readonly int port = Studio.FreeUdpPort();

    public void Dispose() => studio.Dispose();

    [Fact]
    public void OscdumpReceivesEveryMeasure()
    {
        var dump = studio.Start("oscdump", "-L", $"{port}");
        StartTriad("--osc", $"127.0.0.1:{port}");
        Tool.WaitUntil(() => dump.Output.Contains("/rta/key is 0 \"major\"", StringComparison.Ordinal) && Last(dump, "/rta/roughness f") is [> 0.05] && Last(dump, "/rta/notes iffiffiff") is [_, ..], "a triad");
        double[] notes = Last(dump, "/rta/notes iffiffiff");
        Assert.Equal([60, 64, 67], new[] { notes[0], notes[3], notes[6] });
        Assert.Equal(1.25, notes[5] / notes[2], 4);
        Assert.Equal([0, 4, 7], Last(dump, "/rta/heights f{12}").Index().OrderByDescending(height => height.Item).Take(3).Select(height => height.Index).Order());
        Assert.Equal(1, Last(dump, "/rta/chroma f{12}").Max());
        Assert.Equal([1, -1], Last(dump, "/rta/diagram/2 ff"));
        Assert.Equal(2, Last(dump, "/rta/diagram/1 f+").Count(value => value == -1));
    }

    [Fact]
    public void TidalGetsOnlyNamedNumbers()
    {
        var dump = studio.Start("oscdump", "-L", $"{port}");
        StartTriad("--tidal", "--osc", $"{port}");
        Tool.WaitUntil(() => Last(dump, "/ctrl sf \"note1\"") is [> 63.8 and < 64], "a low E");
        Assert.All(dump.Output.TrimEnd().Split('\n'), line => Assert.Matches("^\\S+ /ctrl sf \"[a-z0-9_]+\" [-0-9.]+$", line));
    }

    [Fact]
    public void OscsendSetsAParameterAfterAMalformedPacket()
    {
        var host = StartTriad("--osc-control", $"{port}");
        Studio.NextFrame(host, frame => frame.GetProperty("notes") is var notes && notes.GetArrayLength() == 3 && notes[1].GetProperty("cents").GetDouble() < -5, "a just third");
        using var sender = new System.Net.Sockets.UdpClient();
        sender.Send("/rta/parameter/depth\0\0\0\0,f\0\0\0"u8, "127.0.0.1", port);
        studio.Run("oscsend", "127.0.0.1", $"{port}", "/rta/parameter/concert-pitch", "f", "432").Succeeded();
        var tuned = Studio.NextFrame(host, frame => Math.Abs(frame.GetProperty("reference").GetDouble() - 432) < 0.01, "the new pitch").GetProperty("notes");
        Assert.Equal(1.25, tuned[1].GetProperty("hertz").GetDouble() / tuned[0].GetProperty("hertz").GetDouble(), 4);
    }

    private static double[] Last(Tool dump, string start) =>
        Regex.Matches(dump.Output, $"{start} (.+)\n").LastOrDefault()?.Groups[1].Value.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray() ?? [];

    private Tool StartTriad(params string[] arguments) => studio.StartLive("clock", ["--input", Pieces.Chord(studio.PathOf("triad.mid"), 300, 60, 64, 67), .. arguments]);
}
