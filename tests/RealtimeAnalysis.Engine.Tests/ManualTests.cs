using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests;

public partial class ManualTests
{
    [Fact]
    public void EachParameterIsListedAsItIs()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/parameters.md"));
        foreach (Parameter parameter in Parameters.All)
        {
            (string values, string chosen) = parameter.Choices is [_, ..] choices
                ? (string.Join(", ", choices), choices[(int)parameter.Default])
                : ($"{parameter.Minimum} to {parameter.Maximum} {parameter.Unit}".TrimEnd(), $"{parameter.Default}");
            Assert.Contains($"| {(int)parameter.Id} | `{parameter.Key}` | {parameter.Name} | {values} | {chosen} |", page);
        }
    }

    [Fact]
    public void EachLinkLeadsToAPageAndItsHeading()
    {
        string[] pages = [Repository.PathOf("README.md"), Repository.PathOf("CONTRIBUTING.md"),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md")];
        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (page, File: link.Groups[1].Value, Heading: link.Groups[2].Value))).ToList();
        Assert.NotEmpty(links);
        Assert.All(links, link =>
        {
            string target = link.File == "" ? link.page : Path.Combine(Path.GetDirectoryName(link.page), link.File);
            Assert.True(File.Exists(target));
            Assert.True(link.Heading == "" || File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Heading));
        });
    }

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => letter == '-' || char.IsLetterOrDigit(letter)));

    [GeneratedRegex(@"\]\(([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();
}
