using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

// Audio servers and the headless window each need the processor, and Avalonia is one to a process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A test's own sound servers, screen and link folder, so that nothing it starts meets the user's.</summary>
internal sealed class Studio : IDisposable
{
    private readonly List<Tool> tools = [];
    private Tool jack;

    public Studio() => Variables = new()
    {
        ["RTA_LINK_FOLDER"] = LinkFolder,

        // JACK has room for eight names and frees a crashed server's only when that name returns, so a checkout keeps to one.
        ["JACK_DEFAULT_SERVER"] = $"rta-test-{Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(Repository.Root)))[..8]}",
        ["JACK_NO_AUDIO_RESERVATION"] = "1",
        ["JACK_NO_START_SERVER"] = "1",
        ["PULSE_SERVER"] = $"unix:{PathOf("pulse.sock")}",
        ["DBUS_SESSION_BUS_ADDRESS"] = $"unix:path={PathOf("no-bus")}",
        ["XDG_CONFIG_HOME"] = PathOf("config"),
        ["XDG_RUNTIME_DIR"] = Folder.Root,
        ["DISPLAY"] = null,
        ["SESSION_MANAGER"] = null,
    };

    public ScratchFolder Folder { get; } = new();

    /// <summary>The environment of all that it starts.</summary>
    public Dictionary<string, string> Variables { get; }

    public string LinkFolder => PathOf("link");

    public static int FreeUdpPort()
    {
        using var socket = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.Client.LocalEndPoint).Port;
    }

    public static void Signal(Tool tool, string signal) => Tool.Run("sh", ["-c", $"kill -{signal} {tool.Id}"]).Succeeded();

    /// <summary>The JSON lines that a host has printed so far.</summary>
    public static List<JsonElement> Frames(string output) => [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    /// <summary>Waits for a frame, printed from now on, that meets a condition.</summary>
    public static JsonElement NextFrame(Tool host, Func<JsonElement, bool> condition, string what)
    {
        int seen = host.Output.Length;
        JsonElement found = default;
        WaitFor(host, what, () =>
        {
            string output = host.Output;
            (found, seen) = (Frames(output[seen..]).Find(frame => condition(frame)), output.Length);
            return found.ValueKind != JsonValueKind.Undefined;
        });
        return found;
    }

    public static void WaitToHear(Tool host, string text, int times = 1) => WaitFor(host, text, () => host.Errors.Split(text).Length > times);

    public string PathOf(string name) => Folder.PathOf(name);

    public Tool Start(string program, params string[] arguments)
    {
        tools.Add(Tool.Start(program, arguments, Variables));
        return tools[^1];
    }

    public ToolResult Run(string program, params string[] arguments) => Tool.Run(program, arguments, environment: Variables);

    /// <summary>With Ctrl-C in working order, which a shell switches off for its background jobs.</summary>
    public Tool StartRta(params string[] arguments) => Start("env", ["--default-signal=INT", Repository.Rta, .. arguments]);

    public Tool StartLive(string audio, params string[] arguments) =>
        StartRta(["live", "--no-window", "--json", "--audio", audio, .. arguments.Contains("--midi") ? [] : new[] { "--midi", audio == "jack" ? "jack" : "none" }, .. arguments]);

    public ToolResult RunOnClock(params string[] arguments) => Run(Repository.Rta, ["live", "--no-window", "--audio", "clock", "--midi", "none", .. arguments]);

    public void StartJack(int sampleRateHertz = 48_000)
    {
        jack = Start("jackd", "-n", Variables["JACK_DEFAULT_SERVER"], "--no-realtime", "-S", "-t", "5000", "-d", "dummy", "-r", $"{sampleRateHertz}", "-p", "1024");
        WaitForPort("system:playback_1");
    }

    public void StopJack(string signal = "TERM")
    {
        Signal(jack, signal);
        jack.Finish();
    }

    public void WaitForPort(string name) => WaitFor(jack, name, () => Run("jack_lsp").Output.Contains(name, StringComparison.Ordinal));

    public void Connect(string source, string target) => WaitFor(jack, $"{source} to reach {target}", () => Run("jack_connect", source, target).ExitCode == 0);

    /// <summary>Records a JACK port with JACK's own recorder.</summary>
    public float[] Record(string port, int seconds)
    {
        string path = PathOf($"{Guid.NewGuid():N}.wav");
        Run("jack_rec", "-f", path, "-d", $"{seconds}", "-b", "32", "-B", "1000000", port).Succeeded();
        return Sound.Read(path);
    }

    /// <summary>A sound server with two devices that play into nothing.</summary>
    public Tool StartPulseAudio()
    {
        File.Delete(PathOf("pulse.sock"));
        var server = Start(
            "pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no", "--disable-shm",
            "-L", "module-null-sink sink_name=speakers rate=48000 norewinds=1 sink_properties=device.description=Speakers",
            "-L", "module-null-sink sink_name=room rate=48000 norewinds=1 sink_properties=device.description=Room",
            "-L", $"module-native-protocol-unix auth-anonymous=1 socket={PathOf("pulse.sock")}");
        WaitFor(server, "PulseAudio", () => Run("pactl", "info").ExitCode == 0);
        return server;
    }

    public void StartScreen(string size = "1280x720")
    {
        var screen = Start("Xvfb", "-displayfd", "1", "-screen", "0", $"{size}x24", "-nolisten", "tcp", "-noreset");
        WaitFor(screen, "Xvfb", () => screen.Output.Length > 0);
        Variables["DISPLAY"] = $":{screen.Output.Trim()}";
    }

    public void Dispose()
    {
        // Servers that are asked to stop remove their shared memory and locks.
        foreach (var tool in tools.AsEnumerable().Reverse())
        {
            if (!tool.HasExited)
            {
                Tool.Run("sh", ["-c", $"kill {tool.Id}"]);
                SpinWait.SpinUntil(() => tool.HasExited, TimeSpan.FromSeconds(10));
            }

            tool.Dispose();
        }

        Folder.Dispose();
    }

    private static void WaitFor(Tool tool, string what, Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(1) && (!tool.HasExited || condition()), $"Gave up waiting for {what}.\n{tool.Errors}");
        }
    }
}
