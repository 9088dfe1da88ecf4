using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

[Trait("Needs", "tools")]
public sealed class NuGetTests : IDisposable
{
    private readonly Stranger user = new();

    public void Dispose() => user.Dispose();

    [Fact]
    public void TheToolDoesTheMainJobAndSaysWhereThePluginsAre()
    {
        user.Run("dotnet", "tool", "install", "--tool-path", "tools", "--source", Path.GetDirectoryName(Package("Cli")), "RealtimeAnalysis.Cli").Succeeded();
        string rta = user.PathOf("tools/rta");
        user.DoTheMainJob(rta);

        ToolResult refused = user.Run(rta, "install");
        Assert.Equal(1, refused.ExitCode);
        Assert.Matches(@"not in the \.NET tool.*--from", refused.Errors);
        user.Run(rta, "install", "--from", Repository.PathOf("dist")).Succeeded();
        Assert.True(File.Exists(Path.Combine(user.Home, ".clap", "RealtimeAnalysis.clap")));
    }

    [Fact]
    public void TheToolCarriesItsLicencesAndOnlyDesktopLibraries()
    {
        using var package = ZipFile.OpenRead(Package("Cli"));
        string[] names = [.. package.Entries.Select(entry => entry.FullName)];
        Assert.Contains("licences/SkiaSharp/LICENSE.txt", names);
        Assert.Equal(["linux-arm64", "linux-x64", "osx", "win-arm64", "win-x64"], names.Where(name => name.Contains("libSkiaSharp", StringComparison.Ordinal)).Select(name => name.Split('/')[^3]).Order());
    }

    [Theory]
    [InlineData("Models")]
    [InlineData("Engine")]
    [InlineData("Link")]
    [InlineData("Offline")]
    public void ALibraryHasItsReadmeAndDocumentation(string name)
    {
        using var package = ZipFile.OpenRead(Package(name));
        Assert.Superset(new HashSet<string> { "README.md", $"lib/net10.0/RealtimeAnalysis.{name}.xml" }, package.Entries.Select(entry => entry.FullName).ToHashSet());
    }

    [Fact]
    public void TheManualsExampleRunsOnTheLibraries()
    {
        BuildExample(1, "Offline");
        user.Variables["LC_ALL"] = "C";
        string printed = user.Run("dotnet", "built/example.dll", user.Recording, user.Triad, user.Retuned).Succeeded();
        Assert.Equal(Stranger.Roughness, double.Parse(Regex.Match(printed, "The recording: (.*)").Groups[1].Value, CultureInfo.InvariantCulture), 0.05 * Stranger.Roughness);
        user.AssertRetunedIsJust();
        Receiver synthesizer = new();
        printed.Split('\n', StringSplitOptions.RemoveEmptyEntries)[3..].ToList().ForEach(line => synthesizer.Take(Convert.FromHexString(line)));
        Assert.InRange(synthesizer.ErrorCents(60, 64, 5 / 4.0), 0, 1);
    }

    [Fact]
    public void TheManualsWorkerGivesFramesAndSendsOsc()
    {
        using UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
        BuildExample(2, "Link");
        IPEndPoint sender = (IPEndPoint)receiver.Client.LocalEndPoint;
        Assert.Equal("Key 60, 2 loops\n", user.Run("dotnet", "built/example.dll", $"{sender.Port}").Succeeded());
        Assert.NotEqual(0, receiver.Available);
        Assert.Equal("/rta/roughness"u8, receiver.Receive(ref sender).AsSpan(0, 14));
    }

    private static string Package(string name) => Stranger.Built($"RealtimeAnalysis.{name}.{Stranger.Version}.nupkg");

    private void BuildExample(int number, string library)
    {
        // Other packages come from the cache that the build filled, so no feed is asked, however it is configured.
        string cache = Tool.Run("dotnet", ["nuget", "locals", "global-packages", "--list"], folder: Repository.Root).Succeeded().Split(": ", 2)[1].Trim();
        File.WriteAllText(user.PathOf("nuget.config"), $"""
            <configuration>
              <packageSources><clear /><add key="built" value="{Path.GetDirectoryName(Package(library))}" /><add key="cache" value="{cache}" /></packageSources>
              <packageSourceMapping>
                <packageSource key="built"><package pattern="RealtimeAnalysis.*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        user.Run("dotnet", "new", "console", "--output", "example", "--no-update-check").Succeeded();
        user.Run("dotnet", "add", "example", "package", $"RealtimeAnalysis.{library}").Succeeded();
        File.WriteAllText(user.PathOf("example/Program.cs"),
            File.ReadAllText(Repository.PathOf("docs/packages.md")).Split("```csharp")[number].Split("```")[0]);
        user.Run("dotnet", "build", "example", "--output", "built", "--disable-build-servers").Succeeded();
    }
}
