using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>
/// What programs may rely on, as lines that are gathered from the running command. Each line of a release's record, in
/// tests/fixtures/released, must still be among them. CONTRIBUTING.md says how a release is recorded.
/// </summary>
public sealed partial class ReleasedTests : IDisposable
{
    private readonly Studio studio = new();

    private string Triad => Pieces.Chord(studio.PathOf("triad.mid"), 1, 60, 64, 67);

    public void Dispose() => studio.Dispose();

    [Fact]
    public void CommandsFlagsAndTheirChoicesStay()
    {
        IEnumerable<string> commands = Help().Split("Commands:")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[2] != ' ').Select(line => line.Trim().Split(' ')[0]);
        Hold("flags", commands.Append("").AsParallel().SelectMany(command =>
        {
            string help = command == "" ? Help() : Help(command);
            string usage = help.Split("Usage:")[1].Trim().Split('\n')[0].Trim();
            return Flag().Matches(help).SelectMany(flag => ValuesOf(flag.Groups[2].Value).Select(value =>
                $"{command} {flag.Groups[1]} {value}".Trim())).Append(usage);
        }));

        static string[] ValuesOf(string shown) => shown.Contains('|') ? shown.Split('|') : [shown == "" ? "" : "VALUE"];
    }

    [Fact]
    public void JsonKeysAndCsvColumnsOfTheFileCommandsStay()
    {
        string audio = Sound.Write(studio.PathOf("a.wav"), 48_000, Signals.Tones(48_000, 1, 220, 233)), midi = Triad;
        string other = Pieces.Chord(studio.PathOf("other.mid"), 1, 62, 65, 69), scale = studio.PathOf("a.scl");
        File.WriteAllText(scale, "Three notes\n3\n5/4\n3/2\n2/1\n");
        string[][] lines =
        [
            ["analyze", audio, "--csv", studio.PathOf("a.csv")], ["fingerprint", midi, other], ["key", midi],
            ["patterns", midi, "--shape", "0 4 7"], ["patterns", midi, "--key", "C major"], ["structure", Cadences()],
            ["similarity", "0 4 7", "0 3 7"], ["temperaments", "--step", "100"], ["scale", scale],
            ["retune", midi, "--out", studio.PathOf("just.mid")],
        ];
        List<string> keys = [.. lines.AsParallel().SelectMany(line => KeysOf(line[0], Run([.. line, "--json"])))];
        string[] columns = File.ReadLines(studio.PathOf("a.csv")).First().Split(',');
        Hold("files", keys.Concat(columns.Select((name, index) => $"analyze column {index:00} {name}")));
    }

    [Fact]
    public void JsonKeysOscAddressesAndTidalNamesOfTheLiveHostStay()
    {
        string midi = Pieces.Chord(studio.PathOf("eight.mid"), 1, 48, 52, 55, 60, 64, 67, 72, 76);
        Hold("live", ((string[][])[[], ["--tidal"]]).AsParallel().SelectMany(form =>
        {
            using UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
            receiver.Client.ReceiveBufferSize = 1 << 22;
            string[] clock = ["live", "--no-window", "--json", "--audio", "clock", "--midi", "none", "--input", midi];
            List<string> found = [.. KeysOf(
                "live", Run([.. clock, "--osc", $"{receiver.Client.LocalEndPoint}", "--osc-rate", "5", .. form]))];
            for (IPEndPoint sender = null; receiver.Available > 0;)
            {
                string[] words = Encoding.Latin1.GetString(receiver.Receive(ref sender))
                    .Split('\0', StringSplitOptions.RemoveEmptyEntries);

                // How many points a diagram has, or notes a chord, is no promise; the types of each are.
                bool isList = words[0].Contains("diagram") || words[0].EndsWith("notes", StringComparison.Ordinal);
                string types = isList ? Repeats().Replace(words[1][1..], "$1...") : words[1][1..];
                found.AddRange(
                    types == "" ? [] : [$"{words[0]} {types} {(words[0] == "/ctrl" ? words[2] : "")}".Trim()]);
            }

            return found;
        }));
    }

    [Fact]
    [Trait("Needs", "tools")]
    public void JsonKeysOfTheDevicesAndTheWindowStay()
    {
        studio.StartJack();
        studio.StartScreen();
        studio.Start(Repository.Rta, "demo", "--no-window", "--audio", "clock", "--seconds", "100");
        Hold("desktop", [.. KeysOf("devices", Run("devices", "--json")),
            .. KeysOf("monitor", Run("monitor", "--measure", "--snapshot", studio.PathOf("a.png")))]);
    }

    /// <summary>DAW projects hold these ids, and automation as shares of these ranges.</summary>
    [Fact]
    public void ParametersStay() => Hold("parameters",
    [
        .. Parameters.All.ToArray().Select(each =>
            $"{(int)each.Id:00} {each.Key}, {each.Use}: {(each.Choices is [] ? $"{each.Minimum} to {each.Maximum} {each.Unit}" : string.Join(", ", each.Choices))}".Trim()),
    ]);

    private static void Hold(string part, IEnumerable<string> gathered)
    {
        string[] lines = [.. gathered.Distinct().Order(StringComparer.Ordinal)];
        File.WriteAllLines(Path.Combine(
            Directory.CreateDirectory(Repository.PathOf("artifacts/released")).FullName, $"{part}.txt"), lines);
        string[] records = Directory.GetFiles(
            Repository.PathOf("tests/fixtures/released"), $"{part}.txt", SearchOption.AllDirectories);
        Assert.NotEmpty(records);
        Assert.Empty(records.SelectMany(File.ReadLines).Except(lines));
    }

    /// <summary>The path and kind of each value in some lines of JSON.</summary>
    private static IEnumerable<string> KeysOf(string command, string output) =>
        Studio.Frames(output).SelectMany(root => Walk($"{command} $", root));

    private static IEnumerable<string> Walk(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            value.EnumerateObject().SelectMany(member => Walk($"{path}.{member.Name}", member.Value)),
        JsonValueKind.Array =>
            value.EnumerateArray().SelectMany(item => Walk($"{path}[]", item)).Append($"{path} Array"),
        JsonValueKind.Null => [],
        JsonValueKind.True or JsonValueKind.False => [$"{path} Boolean"],
        _ => [$"{path} {value.ValueKind}"],
    };

    [GeneratedRegex(@"^  (--[a-z-]+)(?: <(\S+)>)?", RegexOptions.Multiline)]
    private static partial Regex Flag();

    [GeneratedRegex(@"^(i?ff)\1*$")]
    private static partial Regex Repeats();

    /// <summary>Two phrases in turn, so that there is a structure to find.</summary>
    private string Cadences()
    {
        int[] roots = [60, 65, 67, 60, 60, 65, 67, 60, 57, 50, 62, 55, 64, 53, 60, 65, 67, 60];
        MidiFileEvent[] events = [.. Enumerable.Repeat(roots, 3).SelectMany(phrase => phrase).SelectMany((root, beat) =>
            new MidiFileEvent[] { new(480 * beat, 0x90, (byte)root, 90), new(480 * (beat + 1), 0x80, (byte)root) })];
        using FileStream file = File.Create(studio.PathOf("cadences.mid"));
        new MidiFile(0, 480, [events]).Write(file);
        return file.Name;
    }

    private string Help(params string[] command) => Run([.. command, "--help"]).ReplaceLineEndings("\n");

    private string Run(params string[] arguments) => studio.Run(Repository.Rta, arguments).Succeeded();
}
