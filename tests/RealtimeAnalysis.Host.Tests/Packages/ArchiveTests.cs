using System.Text.Json;

namespace RealtimeAnalysis.Host.Tests;

[Trait("Needs", "tools")]
public sealed class ArchiveTests : IDisposable
{
    private readonly Stranger user = new();
    private readonly string folder, rta;

    public ArchiveTests()
    {
        folder = Directory.CreateDirectory(user.PathOf("my downloads")).FullName;
        user.Run("tar", "-xf", Stranger.Built($"RealtimeAnalysis-{Stranger.Version}-linux-x64.tar.gz"), "-C", folder,
            "--strip-components=1").Succeeded();
        rta = Path.Combine(folder, "rta", "rta");
    }

    public void Dispose() => user.Dispose();

    [Fact]
    public void TheMainJobLoadsNothingFromDotNet()
    {
        // Launchers would find an installed .NET whatever the variables say, so the loader's log is the proof.
        user.Variables["DOTNET_ROOT"] = user.Variables["DOTNET_ROOT_X64"] = user.PathOf("nowhere");
        (user.Variables["LD_DEBUG"], user.Variables["LD_DEBUG_OUTPUT"]) = ("files", user.PathOf("loaded"));
        user.DoTheMainJob(rta);
        string loaded = string.Concat(Directory.GetFiles(user.PathOf(""), "loaded.*").Select(File.ReadAllText));
        Assert.Contains(Path.Combine(folder, "rta", "libSkiaSharp.so"), loaded);
        Assert.DoesNotMatch(@"libhostfxr|libcoreclr|libSystem\.", loaded);
    }

    [Fact]
    public void TheManualInItLinksOnlyToWhatItHolds()
    {
        Page[] pages = Page.AllIn(folder);
        Assert.Contains("../examples/pure-data.pd", pages.SelectMany(page => page.Targets));
        Assert.Empty(pages.SelectMany(page => page.BrokenLinks()));
    }

    [Fact]
    public void EveryPackageThatRtaUsesHasItsLicence()
    {
        var libraries = JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Repository.PathOf("artifacts/bin/RealtimeAnalysis.Cli/release/rta.deps.json"))).GetProperty("libraries");
        string[] packages = [.. libraries.EnumerateObject().Where(library => library.Value.GetProperty("type").GetString() == "package").Select(library => library.Name.Split('/')[0])];
        Assert.Contains("MeltySynth", packages);
        Assert.All(packages, package => Assert.Matches("Permission is hereby granted|Redistribution and use", Licences(package)));
        Assert.Contains(".NET Foundation", Licences("Microsoft.NETCore.App.Runtime.NativeAOT.*"));
        Assert.Contains("MiniAudio", Licences("SoundFlow"));
        Assert.Contains("libpng", Licences("SkiaSharp.NativeAssets.Linux"));

        string Licences(string package) => string.Concat(Directory.GetDirectories(Path.Combine(folder, "licences"), package).SelectMany(Directory.GetFiles).Select(File.ReadAllText));
    }

    [Fact]
    public void InstallPutsPluginsWhereADawLooksAndUninstallRemovesOnlyThose()
    {
        string[] others = [.. new[] { ".clap/Other.clap", ".local/share/RealtimeAnalysis/mine.scl", ".vst3/Other.vst3" }.Select(name => Path.Combine(user.Home, name))];
        foreach (string path in others)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path));
            File.WriteAllText(path, "kept");
        }

        // The second time is an upgrade.
        user.Run(rta, "install").Succeeded();
        user.Run(rta, "install").Succeeded();
        foreach (var (plugin, place) in new[] { ("RealtimeAnalysis.clap", ".clap"), ("RealtimeAnalysis.vst3", ".vst3") })
        {
            user.Run("diff", "-r", Path.Combine(folder, plugin), Path.Combine(user.Home, place, plugin)).Succeeded();
        }

        Directory.Delete(folder, recursive: true);
        string installed = Path.Combine(user.Home, ".local/share/RealtimeAnalysis/rta/rta");
        Assert.Equal(3, user.Run(installed, "install", "--uninstall").Succeeded().Split("Removed").Length - 1);
        Assert.Equal(others, Directory.GetFiles(user.Home, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void AnInstallThatFailsHalfwayChangesNothing()
    {
        user.Run(rta, "install").Succeeded();
        File.WriteAllText(Path.Combine(user.Home, ".vst3/RealtimeAnalysis.vst3/of an older release"), "");
        string[] before = Directory.GetFileSystemEntries(user.Home, "*", SearchOption.AllDirectories);

        // The command's folder is copied last.
        File.CreateSymbolicLink(Path.Combine(folder, "rta", "broken"), "nowhere");
        ToolResult result = user.Run(rta, "install");
        Assert.Matches(@"^rta: .*Nothing was changed\.\n$", result.Errors);
        Assert.Equal(
            before.Order(), Directory.GetFileSystemEntries(user.Home, "*", SearchOption.AllDirectories).Order());
    }

    [Fact]
    public void AnotherSystemsPluginsAreNotInstalled()
    {
        string contents = Path.Combine(folder, "RealtimeAnalysis.vst3", "Contents");
        Directory.Move(Path.Combine(contents, "x86_64-linux"), Path.Combine(contents, "aarch64-linux"));
        Assert.Matches(@"^rta: .*no plugins for this system.*linux-x64\n$", user.Run(rta, "install").Errors);
        Assert.Empty(Directory.GetFileSystemEntries(user.Home));
    }

    [Fact]
    public void AWindowThatFailsIsNotSaidToHaveClosed()
    {
        user.Variables["DISPLAY"] = "not a display";
        using Tool host = Tool.Start(rta, ["demo", "--audio", "clock"], user.Variables);
        Studio.WaitToHear(host, "The window has failed, and the sound goes on");
        Assert.DoesNotContain("has closed", host.Errors);
    }

    [Fact]
    public void AnOldProcessorGetsOneLineThatSaysWhatToDo()
    {
        ToolResult result = user.Run("qemu-x86_64", "-cpu", "Nehalem", rta, "--version");
        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"^rta: .*AVX2.*\.NET tool.*\n$", result.Errors);
    }

    [Fact]
    public void AMissingLibraryGetsOneLineThatNamesIt()
    {
        File.Delete(Path.Combine(folder, "rta", "libSkiaSharp.so"));
        ToolResult result = user.Run(rta, "analyze", user.Recording, "--plot", "plot.png");
        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"^rta: .*libSkiaSharp.*\n$", result.Errors);
    }
}
