using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The boundaries that docs/architecture.md describes.</summary>
public sealed partial class ArchitectureTests
{
    private static readonly Assembly[] Libraries =
        [typeof(Pitch).Assembly, typeof(AudioEngine).Assembly, typeof(EngineWorker).Assembly,
            typeof(InputException).Assembly];

    [Theory]
    [InlineData(typeof(AudioEngine))]
    [InlineData(typeof(EngineWorker))]
    public void OnlyTestsAndBenchmarksSeeInside(Type oneOfAnAssembly) => Assert.All(
        oneOfAnAssembly.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => Assert.Matches(@"\.(Tests|Benchmarks)$", friend.AssemblyName));

    [Fact]
    public void TheEngineHasNoSocketsAndStartsNoThreads()
    {
        Assert.DoesNotContain(typeof(AudioEngine).Assembly.GetReferencedAssemblies(),
            name => name.Name.StartsWith("System.Net", StringComparison.Ordinal));
        Assert.DoesNotContain(
            Sources("src/RealtimeAnalysis.Engine"), path => StartsThread().IsMatch(File.ReadAllText(path)));
    }

    [Fact]
    public void TheWindowsFoldersDependOnEachOtherOneWay()
    {
        // Each may use those before it. The window itself is in the project's root.
        string[] order =
            ["Link", "Model", "Drawing", "Files", "Views", "Chrome", "RealtimeAnalysis.Window", "Probes", "Editing"];
        Assert.All(Sources("host/RealtimeAnalysis.Window"), path =>
        {
            string folder = Path.GetFileName(Path.GetDirectoryName(path));
            IEnumerable<string> used = WindowFolder().Matches(File.ReadAllText(path))
                .Select(use => use.Groups[1].Success ? use.Groups[1].Value : "RealtimeAnalysis.Window");
            Assert.Contains(folder, order);
            Assert.Empty(used.Except(order[..(Array.IndexOf(order, folder) + 1)]));
        });
    }

    [Fact]
    public void OnlyPitchKnowsTheFrequencyOfAKey() => Assert.Equal(
        ["Pitch.cs"],
        ((string[])["src", "host", "plugin"]).SelectMany(Sources)
            .Where(path => File.ReadLines(path).Any(line => PitchArithmetic().IsMatch(line.Split("//")[0])))
            .Select(Path.GetFileName));

    [Fact]
    public void EachPublicTypeOrElseEachOfItsMembersNamesItsThread()
    {
        // These have members for different threads, so a word on the type is not enough.
        Type[] mixed = [typeof(AudioEngine), typeof(EventBuffer), typeof(FrameReader), typeof(EngineSettings),
            typeof(EngineWorker)];
        List<string> silent = [];
        foreach (Assembly library in Libraries)
        {
            ILookup<string, string> comments =
                XDocument.Load(Path.ChangeExtension(library.Location, "xml")).Descendants("member")
                .ToLookup(member => member.Attribute("name").Value[2..].Split('(')[0], member => member.Value);
            foreach (Type type in library.GetExportedTypes().Where(type => !type.IsEnum && !type.IsNested))
            {
                IEnumerable<string> members = type.GetMembers(
                    BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
                    .Where(member => member is PropertyInfo or ConstructorInfo or MethodInfo { IsSpecialName: false })
                    .Select(member => $"{type.FullName}.{member.Name.Replace('.', '#')}");
                silent.AddRange((mixed.Contains(type) ? members : [type.FullName])
                    .Where(name =>
                        !comments[name].Any(text => text.Contains("thread", StringComparison.OrdinalIgnoreCase))));
            }
        }

        Assert.True(silent is [], $"These do not say which thread may call them: {string.Join(", ", silent)}");
    }

    private static string[] Sources(string folder) =>
        Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories);

    [GeneratedRegex(@"new Thread\(|Task\.(Run|Factory)|ThreadPool|Parallel\.|new Timer\(")]
    private static partial Regex StartsThread();

    [GeneratedRegex(@"RealtimeAnalysis\.Window\.(\w+)|\b(?:MonitorWindow|MonitorApp|WindowOptions)\b")]
    private static partial Regex WindowFolder();

    [GeneratedRegex(@"[*/] 440\b|\b440f? [*/]|[-+] 69(00)?\)|\b69(00)? \+|1200f? \* \w+\.Log2|ConcertKey = ")]
    private static partial Regex PitchArithmetic();
}
