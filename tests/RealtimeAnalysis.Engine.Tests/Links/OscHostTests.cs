using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Engine.Tests.Links;

/// <summary>
/// The other machine is a name that only this test's stand-in for a name server knows, as the loopback.
/// </summary>
public sealed class OscHostTests : IDisposable
{
    private const string Other = "desk.invalid";

    private readonly ScratchFolder folder = new();
    private readonly UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly ConcurrentQueue<string> lookedUp = new();
    private readonly Keyboard keys = new();

    private int Port => ((IPEndPoint)receiver.Client.LocalEndPoint).Port;

    private string HostsPath => folder.PathOf("data/hosts.txt");

    [Fact]
    public void AProjectsHostLoadsAndIsNotEvenLookedUpUntilTheUserAgreesOnce()
    {
        using (EngineWorker worker = Open(Other))
        {
            AssertWaits(worker);
            Assert.Equal((Other, 1),
                (keys.Engine.Settings.Tables.OscHost.ToString(), keys.Engine.GetParameter(ParameterId.OscOutput)));
            using var window = LinkClient.TryConnect(worker.Address);
            window.SetOscHost(Other);
            AssertSends(worker);
        }

        using (EngineWorker later = Open(Other.ToUpperInvariant()))
        {
            AssertSends(later);
        }

        lookedUp.Clear();
        using EngineWorker another = Open("hall.invalid");
        AssertWaits(another);
    }

    [Fact]
    public void AProgramThatNamesAHostAgreesToItForItsOwnRunOnly()
    {
        using (EngineWorker worker = Open("127.0.0.1"))
        {
            worker.SendOscTo(Other, Port);
            AssertSends(worker);
            Assert.Equal([Other], lookedUp);
            Assert.Throws<ArgumentException>(() => worker.SendOscTo("no host", Port));
        }

        lookedUp.Clear();
        using EngineWorker later = Open(Other);
        AssertWaits(later);
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("LocalHost")]
    public void ThisMachineNeedsNoAgreement(string host)
    {
        using EngineWorker worker = Open(host);
        AssertSends(worker);
        Assert.Empty(lookedUp);
    }

    /// <summary>Only the list is asked here; nothing is sent or looked up.</summary>
    [Theory]
    [InlineData("::1", true)]
    [InlineData("127.9.9.9", true)]
    [InlineData("192.0.2.1", false)]
    [InlineData("0.0.0.0", false)]
    [InlineData("localhost.invalid", false)]
    [InlineData("127.0.0.1.invalid", false)]
    [InlineData("", false)]
    public void OnlyTheLoopbackIsThisMachine(string host, bool isAgreed) =>
        Assert.Equal(isAgreed, new AgreedHosts(HostsPath).Has(host));

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", " \t\r")]
    [InlineData("utf-16", "\r\n")]
    public void TheListOpensAsReleasedAndAsEditorsSaveItAndKeepsItsLines(string encoding, string lineEnd)
    {
        string released = File.ReadAllText(Repository.PathOf("tests/fixtures/osc-hosts-1.txt"));
        string path = folder.PathOf("hosts");
        File.WriteAllText(
            path, released.TrimEnd().Replace("\n", lineEnd, StringComparison.Ordinal), Encoding.GetEncoding(encoding));
        new AgreedHosts(path).Agree("hall.invalid", forGood: true);
        string[] asked = [Other, "192.0.2.7", "hall.invalid", "gone.invalid", "desk"];
        Assert.Equal(asked[..3], asked.Where(new AgreedHosts(path).Has));
    }

    public void Dispose()
    {
        keys.Dispose();
        receiver.Dispose();
        folder.Dispose();
    }

    private EngineWorker Open(string savedHost)
    {
        using AudioEngine saved = new();
        saved.Settings.SetOscHost(new ShortText(savedHost));
        saved.SetParameter(ParameterId.OscPort, Port);
        saved.SetParameter(ParameterId.OscOutput, 1);
        Assert.True(keys.Engine.TryLoadState(saved.SaveState()));
        for (IPEndPoint sender = null; receiver.Available > 0;)
        {
            receiver.Receive(ref sender);
        }

        ILinkTransport transport = LinkFolder.Transport(folder.Root);
        return new EngineWorker(keys.Engine, "test", transport, new AgreedHosts(HostsPath), name =>
        {
            lookedUp.Enqueue(name);
            return [IPAddress.Loopback];
        });
    }

    private bool Step(EngineWorker worker)
    {
        keys.Wait();
        worker.Poll();
        return receiver.Available > 0;
    }

    private void AssertWaits(EngineWorker worker)
    {
        Assert.DoesNotContain(true, Enumerable.Range(0, 50).Select(_ => Step(worker)));
        Assert.Equal(Notices.OscHostNotAgreed, worker.Notices);
        Assert.Empty(lookedUp);
    }

    private void AssertSends(EngineWorker worker) =>
        Tool.WaitUntil(() => Step(worker) && worker.Notices == Notices.None, "OSC");
}
