using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;
using RealtimeAnalysis.Plugin.Tests.Hosts;
using Xunit.Sdk;

namespace RealtimeAnalysis.Plugin.Tests.Guest;

/// <summary>
/// The test hosts as a program, which RealtimeAnalysis.Guest runs on Windows or ARM. It prints lines of JSON.
/// </summary>
public static unsafe class GuestHost
{
    private const int Rate = 48_000, Block = 480;

    /// <param name="arguments">A command, the format, the plugin's library, and what the command takes.</param>
    public static int Run(string[] arguments)
    {
        Environment.SetEnvironmentVariable(Published.LibraryVariable, arguments[2]);
        string format = arguments[1];
        switch (arguments[0])
        {
            case "tests":
                return RunFormatTests(format == "VST3" ? typeof(Vst3Tests) : typeof(ClapTests));
            case "probe":
                Print(Enum.GetValues<EngineRole>()
                    .Select(role => Probe(format, role, arguments.ElementAtOrDefault(3))));
                return 0;
            case "soak":
                Print(Soak.Run(format, audioSeconds: 30));
                return 0;
            case "pipe" when OperatingSystem.IsWindows():
                Print(PipeProbe.Take(format));
                return 0;
            case "editor":
                Perform(format, opensWindow: false, OperatingSystem.IsWindows()
                    ? GuestWindow.Create(1280, 720)
                    : nint.Parse(arguments[3], CultureInfo.InvariantCulture));
                return 0;
            default:
                Perform(format, opensWindow: arguments[0] == "window");
                return 0;
        }
    }

    private static int RunFormatTests(Type tests)
    {
        List<string> passed = [], failed = [];
        foreach (MethodInfo test
            in typeof(FormatTests).GetMethods().Where(method => method.IsDefined(typeof(FactAttribute))))
        {
            foreach (object[] row
                in test.GetCustomAttributes<DataAttribute>().SelectMany(data => data.GetData(test)).DefaultIfEmpty([]))
            {
                // Under Wine 8 the runtime can hang after an exception, and then only this names the test.
                Console.Error.WriteLine(test.Name);
                try
                {
                    test.Invoke(Activator.CreateInstance(tests), BindingFlags.DoNotWrapExceptions, null, row,
                        CultureInfo.InvariantCulture);
                    passed.Add(test.Name);
                }
                catch (Exception failure)
                {
                    failed.Add($"{test.Name}({string.Join(", ", row)}): {failure}");
                }
            }
        }

        Print(new { passed, failed });
        return 0;
    }

    /// <summary>What one plugin makes of a chord, what it saves, and what it makes of another system's state.</summary>
    private static object Probe(string format, EngineRole role, string otherState)
    {
        using HostedPlugin plugin = HostedPlugin.Create(format, role);
        float[] band = Signals.Tones(Rate, 3, 261.63, 329.63, 392), sound = new float[2 * band.Length];
        Array.ForEach([60, 64, 67], key => plugin.Note(true, 0, key));
        plugin.Process(band.Length, [.. band, .. band], sound);
        bool passesAudio =
            MemoryMarshal.AsBytes(sound.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes<float>([.. band, .. band]));
        double roughness = plugin.Value(ParameterId.Roughness);
        string[] midi = [.. plugin.Sent.Select(sent => Convert.ToHexString(sent.Bytes))];
        double[] voiceCents = role == EngineRole.Effect
            ? []
            : [.. new[] { 60, 64, 67 }.Select(key => Signals.CentsNear(sound[^Rate..], Rate, key))];

        Customize(plugin);
        using HostedPlugin reopened = HostedPlugin.Create(format, role);
        bool opened = otherState is not null && reopened.Load(Convert.FromHexString(otherState.Split(',')[(int)role]));
        return new
        {
            passesAudio,
            roughness,
            midi,
            voiceCents,
            state = Convert.ToHexString(plugin.Save()),
            reopenedState = opened ? Convert.ToHexString(reopened.Save()) : "",
            reopenedPitch = reopened.Value(ParameterId.ConcertPitch),
        };
    }

    private static void Customize(HostedPlugin plugin)
    {
        using var window = LinkClient.TryConnect(LinkFolder.List(Published.Links).Single());
        window.SetScala("Flügel 純正", [.. Enumerable.Range(0, 128).Select(key => 20f + (7.3f * key))]);
        window.SetParameter(ParameterId.ConcertPitch, 432.5f);
        Tool.WaitUntil(
            () =>
            {
                plugin.Process(Block);
                window.TryReadFrame();
                return plugin.Value(ParameterId.ConcertPitch) == 432.5;
            },
            "the window's edits");
    }

    /// <summary>
    /// Holds C, E and G over a band that changes its chord, in about real time, until the input closes.
    /// </summary>
    /// <param name="parent">A window to open the editor in, or 0.</param>
    private static void Perform(string format, bool opensWindow, nint parent = 0)
    {
        using HostedPlugin plugin = HostedPlugin.Create(format);
        float[] band = [.. new[] { 48, 53, 55, 57, 50 }.SelectMany(
            root => Signals.Tones(Rate, 1, [.. new[] { 0, 4, 7 }.Select(step => Signals.Hertz(root + step))]))];
        Receiver synthesizer = new();
        Task input = Task.Run(Console.In.ReadToEnd);
        plugin.NameTrack("Flügel");
        plugin.Automate(ParameterId.OpenWindow, opensWindow ? 1 : 0);
        Array.ForEach([60, 64, 67], key => plugin.Note(true, 0, key));
        if (parent != 0)
        {
            plugin.ResizeEditor(1280, 720);
            _ = plugin.OpenEditor(parent) ? 0 : throw new InvalidOperationException("The editor does not open.");
        }

        for (int block = 0; !input.IsCompleted; block++)
        {
            if (parent != 0 && OperatingSystem.IsWindows())
            {
                GuestWindow.Pump();
            }

            plugin.Process(Block, band.AsSpan(block % (band.Length / Block) * Block, Block), new float[Block]);
            plugin.Sent.ForEach(sent => synthesizer.Take(sent.Bytes));
            plugin.Sent.Clear();
            if (block % 20 == 0)
            {
                double thirdCents = synthesizer[64].Pitch - synthesizer[60].Pitch;
                long allocated = Published.Heap->AllocatedBytes();
                Print(new { block, thirdCents, allocated, links = Published.Links, edits = plugin.Edits });
            }

            Thread.Sleep(1000 * Block / Rate);
        }
    }

    private static void Print(object value) => Console.WriteLine(JsonSerializer.Serialize(value));
}
