using System.Runtime.Versioning;
using System.Text.Json;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests.Lifecycle;

[SupportedOSPlatform("linux")]
[Trait("Needs", "tools")]
public sealed class LifecycleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public LifecycleTests() => Tool.Run("clang", ["-w", Repository.PathOf("tests/RealtimeAnalysis.Plugin.Tests/Lifecycle/host.c"), "-o", Host, "-pthread"]).Succeeded();

    private string Host => folder.PathOf("host");

    private Dictionary<string, string> Variables => new() { [LinkFolder.Variable] = folder.PathOf("link") };

    [Fact]
    public void AHundredLoadsAndUnloadsLeaveNoThreadOrFileAndLittleGarbage()
    {
        var (threads, files, kilobytes) = Growth("rounds");
        Assert.Equal((0, 0), (threads, files));
        Assert.Empty(Directory.GetFiles(folder.PathOf("link")));

        // What remains is small garbage, which waits for a collection that is put off for as long as possible.
        Assert.InRange(kilobytes / 100, int.MinValue, 120);
    }

    /// <summary>In this process, an earlier test may have paid for whatever is made at its first use.</summary>
    [Theory]
    [InlineData("VST3")]
    [InlineData("CLAP")]
    public void InANewProcessTheFirstBlocksAllocateNothing(string format)
    {
        string guest = Repository.PathOf("artifacts/bin/RealtimeAnalysis.Guest/release/guest");
        Soak soak = JsonSerializer.Deserialize<Soak>(
            Tool.Run(guest, [typeof(Soak).Assembly.Location, "soak", format, Published.Clap]).Succeeded());
        Assert.Equal((0, 0, 0), (soak.Collections, soak.AudioThreadBytes, soak.Bytes));
        Assert.True(soak is { Frames: > 100, OscPackets: > 100 });
    }

    [Fact]
    public void AnInstanceAddsAtMostFourMegabytes() => Assert.InRange(Growth("instances").Kilobytes / 32, 100, 4000);

    [Theory]
    [InlineData("Nehalem")]
    [InlineData("IvyBridge")]
    public void OnAProcessorWithoutAvx2ThePluginDeclinesAndTheHostLives(string processor) =>
        Assert.Equal("declined\n", Tool.Run("qemu-x86_64", ["-cpu", processor, Host, Published.Clap, "rounds"], environment: Variables).Succeeded());

    [Fact]
    public void OpeningTheWindowLeavesTheHostsHandlersAndFilesAloneAndItEndsWithTheInstance()
    {
        string standIn = Path.Combine(Directory.CreateDirectory(folder.PathOf("rta")).FullName, "rta"), library = folder.PathOf("RealtimeAnalysis.clap");
        File.Copy(Published.Clap, library);
        File.WriteAllText(standIn, "#!/bin/sh\nls -l /proc/$$/fd\necho \"process $$ $*\"\nexec sleep 600\n");
        File.SetUnixFileMode(standIn, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using var host = Tool.Start(Host, [library, "window"], Variables);
        Tool.WaitUntil(() => host.Output.Contains("process") || host.HasExited, "the window");
        string socket = LinkFolder.List(folder.PathOf("link")).Single(), output = host.Finish().Succeeded();
        Assert.EndsWith($" monitor --engine {socket}\nkept\nkept\nkept\nkept\n", output);
        Assert.DoesNotContain("/dev/zero", output);
        Assert.False(Directory.Exists($"/proc/{output.Split("process ")[1].Split(' ')[0]}"));
    }

    public void Dispose() => folder.Dispose();

    private (int Threads, int Files, int Kilobytes) Growth(string scenario)
    {
        int[] counts = [.. Tool.Run(Host, [Published.Clap, scenario], environment: Variables).Succeeded().Split().SkipLast(1).Select(int.Parse)];
        return (counts[3] - counts[0], counts[4] - counts[1], counts[5] - counts[2]);
    }
}
