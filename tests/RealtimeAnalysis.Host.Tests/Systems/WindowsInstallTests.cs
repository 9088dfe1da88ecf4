using System.Security.Cryptography;

namespace RealtimeAnalysis.Host.Tests;

[Collection(WinePrefix.Collection)]
[Trait("Needs", "tools"), Trait("System", "windows")]
public sealed class WindowsInstallTests(WinePrefix prefix) : IDisposable
{
    private readonly Wine wine = new(prefix);

    public void Dispose() => wine.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TwoInstallsAndAnUninstallFromTheInstalledCopyLeaveWhatTheyShould(bool allUsers)
    {
        string root = allUsers ? Path.Combine(wine.Drive, "Program Files") : wine.LocalData;
        string common = Path.Combine(root, allUsers ? "Common Files" : "Programs/Common");
        string program = Path.Combine(root, "RealtimeAnalysis/rta");
        string[] install = allUsers ? ["install", "--all-users"] : ["install"];
        File.WriteAllText(
            Path.Combine(Directory.CreateDirectory(Path.Combine(common, "VST3")).FullName, "Other.vst3"), "kept");
        string[] before = Contents(root);

        wine.RunRta(install).Succeeded();
        string[] installed = Contents(root);
        Assert.Equal(Contents(Path.Combine(wine.Unpacked, "rta")), Contents(program));
        Assert.All(["VST3", "CLAP"], format => Assert.Equal(
            File.ReadAllBytes(OtherSystem.LibraryOf(format, wine.Unpacked)),
            File.ReadAllBytes(OtherSystem.LibraryOf(format, Path.Combine(common, format)))));

        File.WriteAllText(Path.Combine(program, "of an older release.dll"), "");
        wine.RunRta(install).Succeeded();
        Assert.Equal(installed, Contents(root));

        ToolResult removal = wine.Run(Path.Combine(program, "rta.exe"), [.. install, "--uninstall"]);
        Assert.Equal(3, removal.Succeeded().Split("Removed").Length - 1);
        Assert.Equal("", removal.Errors);
        Assert.Equal(before, Contents(root));
        Assert.False(Directory.Exists(program));
    }

    [Fact]
    public void NothingChangesWhileADawHasThePluginLoaded()
    {
        wine.RunRta("install").Succeeded();

        // The VST3 comes first, so an install that stopped at the CLAP would have replaced it.
        string plugins = Path.Combine(wine.LocalData, "Programs/Common");
        File.WriteAllText(Path.Combine(plugins, "VST3/RealtimeAnalysis.vst3/of an older release"), "");
        string[] before = Contents(wine.LocalData);
        Tool daw = wine.StartGuest("play", "CLAP", Path.Combine(plugins, "CLAP"));
        Studio.NextFrame(daw, _ => true, "the plugin to play");
        foreach (ToolResult refusal in new[] { wine.RunRta("install"), wine.RunRta("install", "--uninstall") })
        {
            Assert.Matches(@"^rta: C:.*RealtimeAnalysis\.clap: is in use\. Nothing was changed\. Close the DAW.*\n$",
                refusal.Errors);
            Assert.Equal(1, refusal.ExitCode);
            Assert.Equal(before, Contents(wine.LocalData));
        }

        daw.Finish().Succeeded();
        wine.RunRta("install", "--uninstall").Succeeded();
    }

    /// <summary>Each file's name and hash.</summary>
    private static string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => $"{Path.GetRelativePath(folder, path)} {Hash(path)}"),
    ];

    private static string Hash(string path) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
}
