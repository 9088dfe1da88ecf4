using System.IO.Pipes;
using System.Runtime.Versioning;
using System.Security.Principal;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests.Guest;

/// <summary>
/// Looks at a plugin's named pipe with .NET's own client, and at what the link does when an end stalls or goes.
/// </summary>
[SupportedOSPlatform("windows")]
internal static class PipeProbe
{
    public static object Take(string format)
    {
        HostedPlugin plugin = HostedPlugin.Create(format);
        string address = LinkFolder.List(Published.Links).Single();
        using NamedPipeClientStream stalled = new($"RealtimeAnalysis-{Path.GetFileName(address)}");
        stalled.Connect(TimeSpan.FromMinutes(1));
        string[] rules =
        [
            .. stalled.GetAccessControl().GetAccessRules(true, true, typeof(SecurityIdentifier)).Cast<PipeAccessRule>()
                .Select(rule => $"{rule.AccessControlType} {rule.IdentityReference}"),
        ];

        // Far more than a pipe holds goes to the client that never reads.
        using var window = LinkClient.TryConnect(address);
        int frames = 0;
        Tool.WaitUntil(() => (frames += Play(plugin, window)) > 2000, "frames beside a stalled window");

        plugin.Dispose();
        Tool.WaitUntil(() => !window.TryReadFrame() && !window.IsConnected, "the window to notice the end");
        int leftByEngine = LinkFolder.List(Published.Links).Length;

        // As a crash leaves it.
        File.WriteAllBytes(address, []);
        bool reachesCrashed = LinkClient.TryConnect(address) is not null;
        string user = WindowsIdentity.GetCurrent().User.Value;
        return new { rules, user, leftByEngine, reachesCrashed, crashedStays = File.Exists(address) };
    }

    private static int Play(HostedPlugin plugin, LinkClient window)
    {
        plugin.Process(16384, Signals.Noise(16384, 1), new float[16384]);
        int frames = 0;
        while (window.TryReadFrame())
        {
            frames++;
        }

        return frames;
    }
}
