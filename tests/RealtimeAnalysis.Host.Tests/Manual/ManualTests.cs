using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>What the manual and the examples name must exist in the running product.</summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly Page[] Pages = Page.AllIn(Repository.Root);

    private readonly Studio studio = new();

    private static IEnumerable<(string Place, string Code)> Code =>
        Pages.SelectMany(page => page.Code.Select(code => (page.Name, code))).Concat(
            Directory.GetFiles(Repository.PathOf("examples")).Where(path => Path.GetExtension(path) != ".mid")
                .SelectMany(path => File.ReadLines(path).Select(line => (Path.GetFileName(path), line))));

    public void Dispose() => studio.Dispose();

    [Fact]
    public void EachLinkLeadsToAFileAndAHeading()
    {
        Assert.Contains("docs/osc.md", Pages.SelectMany(page => page.Targets));
        AssertNone(Pages.SelectMany(page => page.BrokenLinks()));
    }

    [Fact]
    public void TheReadmeListsEachPageAndEachPictureIsShown()
    {
        string[] listed = [.. Pages.Single(page => page.Name == "README.md").Targets];
        AssertNone(Pages.Select(page => page.Name.Replace('\\', '/')).Except([.. listed, "README.md"]));
        AssertNone(Directory.GetFiles(Repository.PathOf("docs/images")).Select(Path.GetFileName)
            .Except(Pages.SelectMany(page => page.Targets).Select(Path.GetFileName)));
    }

    [Fact]
    public void EachScriptAndExampleExists() =>
        AssertEach(SourcePath(), path => Path.Exists(Repository.PathOf(path.Value)));

    [Fact]
    public void EachCommandFlagAndChoiceExists()
    {
        string usage = Help();
        Dictionary<string, string> helps = Command().Matches(usage.Split("Commands:")[1]).AsParallel()
            .ToDictionary(command => command.Groups[1].Value, command => Help(command.Groups[1].Value));
        string anyHelp = usage + string.Concat(helps.Values);
        string scripts = string.Concat(Directory.GetFiles(Repository.PathOf("scripts")).Select(File.ReadAllText));

        AssertEach(CommandLine(), line => helps.TryGetValue(line.Groups[1].Value, out string help)
            && Flag().Matches(line.Groups[2].Value).All(flag => Offers(help, flag)));
        AssertEach(LooseFlags(), words => Flag().Matches(words.Value)
            .All(flag => Offers(anyHelp, flag) || scripts.Contains($"add_argument(\"{flag.Groups[1]}\"")));

        static bool Offers(string help, Match flag) =>
            Regex.Matches(help, $@"^  (?:-\S+, )*{flag.Groups[1]}(?: <(\S+)>)?[ ,]", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value.Split('|'))
                .Any(choices => choices is [_] || !flag.Groups[2].Success || choices.Contains(flag.Groups[2].Value));
    }

    [Fact]
    public void EachAddressAndParameterExists()
    {
        using UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
        receiver.Client.ReceiveBufferSize = 1 << 20;
        string triad = Pieces.Chord(studio.PathOf("triad.mid"), 1, 60, 64, 67);
        studio.RunOnClock("--input", triad, "--osc", $"{receiver.Client.LocalEndPoint}").Succeeded();
        HashSet<string> sent = [];
        for (IPEndPoint sender = null; receiver.Available > 0;)
        {
            sent.Add(Encoding.Latin1.GetString(receiver.Receive(ref sender)).Split('\0')[0]);
        }

        string[] keys = [.. Parameters.All.ToArray().Select(parameter => parameter.Key), "KEY"];
        AssertEach(Address(), address =>
            sent.Contains(address.Value) || keys.Any(key => address.Value == $"/rta/parameter/{key}"));
        AssertEach(Setting(), setting => keys.Contains(setting.Groups[1].Value));
    }

    private static void AssertEach(Regex pattern, Func<Match, bool> exists)
    {
        (string Place, Match Match)[] found =
            [.. Code.SelectMany(each => pattern.Matches(each.Code).Select(match => (each.Place, match)))];
        Assert.NotEmpty(found);
        AssertNone(found.Where(each => !exists(each.Match)).Select(each => $"{each.Place}: {each.Match}"));
    }

    private static void AssertNone(IEnumerable<string> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    [GeneratedRegex(@"(?<![\w/])(?:scripts|examples|tests|native)/[\w./-]*\w(?![\w./-])(?<![A-Z]{4})")]
    private static partial Regex SourcePath();

    [GeneratedRegex(@"^  ([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex Command();

    /// <summary>A command and its words, up to a pipe, a comment or the end of a span.</summary>
    [GeneratedRegex(@"(?<!build\.sh.*|route |[\w.-])(?:rta(?:\.exe)?|RealtimeAnalysis\.Cli --) ([a-z]+)\b([^|#`]*)")]
    private static partial Regex CommandLine();

    /// <summary>Flags with no command, or those of a script. Other programs' flags are not ours to check.</summary>
    [GeneratedRegex(@"^(?:--[a-z]|rta --|scripts/)[^|#]*")]
    private static partial Regex LooseFlags();

    [GeneratedRegex(@"(?<!\S)(--[a-z][a-z-]*)(?: ([a-z][a-z-]*)(?!\S))?")]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?<=^|[\s'""*])/rta/[\w/-]+")]
    private static partial Regex Address();

    [GeneratedRegex(@"--set ([\w-]+)=")]
    private static partial Regex Setting();

    private string Help(params string[] command) => studio.Run(Repository.Rta, [.. command, "--help"]).Succeeded();
}
