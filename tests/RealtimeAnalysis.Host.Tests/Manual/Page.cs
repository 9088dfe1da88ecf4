using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A page of Markdown, as far as the manual uses it.</summary>
internal sealed partial class Page(string path)
{
    private readonly string text = File.ReadAllText(path).ReplaceLineEndings("\n");

    public string Name { get; } = Path.GetRelativePath(Repository.Root, path);

    public string Folder { get; } = Path.GetDirectoryName(path);

    /// <summary>Of links and pictures.</summary>
    public IEnumerable<string> Targets =>
        Link().Matches(Span().Replace(Prose, "")).Select(link => link.Groups[1].Value);

    /// <summary>As GitHub makes them from the headings.</summary>
    public IEnumerable<string> Anchors => Heading().Matches(Prose)
        .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    /// <summary>Each span of code, and each line of a block of it.</summary>
    public IEnumerable<string> Code => Span().Matches(Prose).Select(span => span.Groups[1].Value)
        .Concat(Block().Matches(text).SelectMany(block => block.Groups[1].Value.Split('\n')));

    private string Prose => Block().Replace(text, "");

    /// <summary>The pages in a checkout or in an unpacked archive.</summary>
    public static Page[] AllIn(string root) =>
    [
        .. Directory.GetFiles(root, "*.md").Concat(Directory.GetFiles(Path.Combine(root, "docs"), "*.md"))
            .Select(path => new Page(path)),
    ];

    /// <summary>The links that lead to no file, or to no heading in it.</summary>
    public IEnumerable<string> BrokenLinks() => Targets.Where(target => !target.Contains("://") && !Exists(target))
        .Select(target => $"{Name}: {target}");

    [GeneratedRegex(@"^ *```\w*\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("`([^`\n]+)`")]
    private static partial Regex Span();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    private bool Exists(string target)
    {
        string[] parts = target.Split('#');
        string file = parts[0] == "" ? path : Path.Combine(Folder, parts[0]);
        return Path.Exists(file) && (parts.Length == 1 || new Page(file).Anchors.Contains(parts[1]));
    }
}
