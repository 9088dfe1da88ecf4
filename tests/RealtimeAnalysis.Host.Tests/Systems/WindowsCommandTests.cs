using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace RealtimeAnalysis.Host.Tests;

[Collection(WinePrefix.Collection)]
[Trait("Needs", "tools"), Trait("System", "windows")]
public sealed class WindowsCommandTests(WinePrefix prefix) : IDisposable
{
    private readonly Wine wine = new(prefix);

    public void Dispose() => wine.Dispose();

    [Fact]
    public void TheZipHasItsPapersAndNeedsNothingThatWindowsLacks()
    {
        string[] papers =
            ["README.md", "LICENSE", "docs/windows.md", "licences/MinGW-w64/LICENSE.txt", "licences/NAudio.WinMM"];
        Assert.All(papers, name => Assert.True(Path.Exists(Path.Combine(wine.Unpacked, name)), name));
        Assert.Equal(File.ReadAllBytes(Repository.PathOf("dist/win-x64/rta.exe")), File.ReadAllBytes(wine.Rta));

        // Wine has the Visual C++ runtime built in, so running the programs would not show that they need it.
        string[] programs = [.. Directory.GetFiles(wine.Unpacked, "*", SearchOption.AllDirectories)
            .Where(path => Regex.IsMatch(path, @"\.(exe|dll|vst3|clap)$"))];
        string[] imports = [.. Regex.Matches(Tool.Run("objdump", ["-p", .. programs]).Succeeded(), "DLL Name: (.*)")
            .Select(match => match.Groups[1].Value)];
        Assert.Contains("ucrtbase.dll", imports);

        // msvcrt.dll, with no number, is part of every Windows.
        Assert.DoesNotContain(
            imports, name => Regex.IsMatch(name, @"^(vcruntime|msvc(?!rt\.dll)|lib|mscoree)", RegexOptions.IgnoreCase));
        Assert.DoesNotContain(programs, path => path.Contains("coreclr", StringComparison.Ordinal));
    }

    [Fact]
    public void TheProgramHasAnIconAndItsVersion()
    {
        using System.Reflection.PortableExecutable.PEReader program = new(File.OpenRead(wine.Rta));
        var table = program.PEHeaders.PEHeader.ResourceTableDirectory;
        byte[] resources = [.. program.GetSectionData(table.RelativeVirtualAddress).GetContent(0, table.Size)];
        byte[] icon = File.ReadAllBytes(Repository.PathOf("host/RealtimeAnalysis.Window/Assets/icon.ico"));
        Assert.True(resources.AsSpan().IndexOf(icon.AsSpan(^1000..)) > 0);
        string text = Encoding.Unicode.GetString(resources);
        Assert.Matches($@"ProductName\0+RealtimeAnalysis\0.*ProductVersion\0+{Stranger.Version}\0", text);
    }

    [Fact]
    public void OnlyItsUserMayOpenThePipeAndNeitherEndWaitsForTheOther()
    {
        JsonElement pipe = wine.RunGuest("pipe", "CLAP");
        Assert.Equal([$"Allow {pipe.GetProperty("user")}"], pipe.GetProperty("rules").Deserialize<string[]>());
        Assert.Equal(0, pipe.GetProperty("leftByEngine").GetInt32());
        Assert.False(pipe.GetProperty("reachesCrashed").GetBoolean());
        Assert.False(pipe.GetProperty("crashedStays").GetBoolean());
    }

    [Fact]
    public void WildcardsMatchAsInAUnixShell()
    {
        foreach (string name in (string[])["b é.mid", "a.mid", "c.midi", ".hidden.mid", "sub 1/d.mid", "sub 2/e.MID"])
        {
            Directory.CreateDirectory(Path.GetDirectoryName(wine.Studio.PathOf(name)));
            Pieces.Chord(wine.Studio.PathOf(name), 1, 60, 64, 67);
        }

        var keys =
            JsonSerializer.Deserialize<JsonElement>(wine.RunRta("key", "*.mid", @"sub ?\*.mid", "--json").Succeeded());
        Assert.Equal(["a.mid", "b é.mid", @"sub 1\d.mid", @"sub 2\e.MID"],
            keys.EnumerateArray().Select(piece => piece.GetProperty("file").GetString()));
        ToolResult none = wine.RunRta("key", "*.kar");
        Assert.Equal((1, "rta: *.kar: no such file, and Windows allows no such name\n"), (none.ExitCode, none.Errors));
    }

    [Fact]
    public void TheDemoStopsWhenItsReaderHasGone()
    {
        string line = "wine \"$0\" demo --json --no-window --audio clock --seconds 100000 | head -n 1";
        ToolResult result = wine.Studio.Run("sh", "-c", line, wine.PathThere(wine.Rta));
        Assert.Single(Studio.Frames(result.Succeeded()));
        Assert.Contains("Stopped after", result.Errors);
    }

    [Fact]
    public void AWindowThatCouldNotOpenIsNotSaidToHaveClosed()
    {
        // A file stands where the link's folder would be made.
        File.WriteAllText(wine.Studio.PathOf("taken"), "");
        wine.Studio.Variables["RTA_LINK_FOLDER"] = wine.PathThere(wine.Studio.PathOf("taken"));
        ToolResult result = wine.RunRta("demo", "--audio", "clock", "--seconds", "1");
        Assert.Equal(0, result.ExitCode);
        Assert.Contains("No window could be opened", result.Errors);
        Assert.DoesNotContain("has closed", result.Errors);
    }

    [Fact]
    public void AnOldProcessorGetsOneLineThatSaysWhatToDo()
    {
        // Without this, Wine would start itself anew outside qemu.
        wine.Studio.Variables["WINELOADERNOEXEC"] = "1";
        ToolResult result = wine.WithoutOwnRemarks(wine.Studio.Run(
            "qemu-x86_64", "-cpu", "Nehalem", "/usr/lib/wine/wine64", wine.PathThere(wine.Rta), "--version"));
        Assert.Matches(@"^rta: .*AVX2.*\.NET tool.*\n$", result.Errors);
        Assert.Equal(1, result.ExitCode);
    }
}
