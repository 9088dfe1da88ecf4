using System.Net.Sockets;
using System.Runtime.Versioning;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Engine.Tests.Links;

[UnsupportedOSPlatform("windows")]
public sealed class LinkFolderTests : IDisposable
{
    private const UnixFileMode Shared = (UnixFileMode)0b111_101_101;

    private readonly ScratchFolder folder = new();
    private readonly AudioEngine engine = new();

    [Fact]
    [Trait("System", "linux")]
    public void ANamedFolderKeepsItsPermissionsAndTheSocketIsItsOwnersAlone()
    {
        File.SetUnixFileMode(folder.Root, Shared);
        using EngineWorker worker = new(engine, "test", folder.Root);
        Assert.Equal(Shared, File.GetUnixFileMode(folder.Root));
        Assert.Equal((UnixFileMode)0b110_000_000, File.GetUnixFileMode(worker.Address));
    }

    [Fact]
    [Trait("System", "linux")]
    public void AFolderThatIsMadeIsItsOwnersAlone()
    {
        using EngineWorker worker = new(engine, "test", folder.PathOf("new"));
        Assert.Equal((UnixFileMode)0b111_000_000, File.GetUnixFileMode(folder.PathOf("new")));
    }

    [Fact]
    [Trait("System", "linux")]
    public void OfAllThatRefuseOnlyACrashedEnginesSocketIsRemoved()
    {
        using Socket crashed = Refusing("12-0123abcd.sock"), another = Refusing("database.sock");
        File.WriteAllText(folder.PathOf("empty.sock"), "");
        File.WriteAllText(folder.PathOf("13-0123abcd.sock"), "");
        File.CreateSymbolicLink(folder.PathOf("14-0123abcd.sock"), "database.sock");
        Assert.DoesNotContain(folder.PathOf("database.sock"), LinkFolder.List(folder.Root));
        Assert.All(Directory.GetFiles(folder.Root), path => Assert.Null(LinkClient.TryConnect(path, folder.Root)));
        Assert.Equal(
            ["13-0123abcd.sock", "14-0123abcd.sock", "database.sock", "empty.sock"],
            Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void WithNowhereToListenTheWorkerSaysSoAndRuns()
    {
        File.WriteAllText(folder.PathOf("file"), "");
        using EngineWorker worker = new(engine, "test", folder.PathOf("file"));
        worker.Poll();
        Assert.Equal((null, Notices.LinkUnavailable), (worker.Address, worker.Notices));
    }

    public void Dispose()
    {
        engine.Dispose();
        folder.Dispose();
    }

    private Socket Refusing(string name)
    {
        Socket socket = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        socket.Bind(new UnixDomainSocketEndPoint(folder.PathOf(name)));
        return socket;
    }
}
