using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Probing;

/// <summary>The second process of a <see cref="Probe"/>.</summary>
internal static partial class ProbeProcess
{
    /// <summary>Private to a release.</summary>
    public const string Argument = "--probe-for-rta";

    /// <summary>Does not return: what a plugin does when it is unloaded can no longer matter.</summary>
    public static void Serve(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            const uint NoDialogs = 0x8003;
            _ = SetErrorMode(NoDialogs);
        }

        MainLoop.Start(loop =>
        {
            byte[] asked = File.ReadAllBytes(Path.Combine(folder, Probe.RequestFile));
            ProbeRequest request = JsonSerializer.Deserialize(asked, ProbeJson.Default.ProbeRequest)!;
            ProbeReport report = Answer(request, folder, loop);
            string draft = Path.Combine(folder, "draft");
            File.WriteAllBytes(draft, JsonSerializer.SerializeToUtf8Bytes(report, ProbeJson.Default.ProbeReport));
            File.Move(draft, Path.Combine(folder, Probe.ReportFile));
            Process.GetCurrentProcess().Kill();
        });

        // The input ends when the first process does, and a plugin that hangs must not outlive it.
        Console.OpenStandardInput().CopyTo(Stream.Null);
        Process.GetCurrentProcess().Kill();
    }

    [LibraryImport("kernel32")]
    private static partial uint SetErrorMode(uint mode);

    private static ProbeReport Answer(ProbeRequest request, string folder, MainLoop loop)
    {
        try
        {
            PluginFile file = PluginFile.Open(request.Path, loop);
            if (request.Id is null)
            {
                return new ProbeReport(Instruments: [.. file.List()]);
            }

            HostedPlugin plugin = file.Create(request.Id);
            using NativeBytes state = new();
            state.Set(File.ReadAllBytes(Path.Combine(folder, Probe.StateFile)));
            _ = state.Length > 0 && plugin.TryLoad(state);
            using UnheardPlugin tried = new(plugin, loop) { PulsePath = Path.Combine(folder, Probe.PulseFile) };
            Finding? found = TuningTrial.Run(tried, request.Way);
            if (found is null)
            {
                // A sampler loads on a thread of its own, and is silent until then.
                tried.Idle(TimeSpan.FromSeconds(1));
                found = TuningTrial.Run(tried, request.Way);
            }

            return new ProbeReport(Finding: found ?? Finding.Assumed(request.Way ?? plugin.DeclaredWay));
        }
        catch (InvalidDataException fault)
        {
            return new ProbeReport(Fault: fault.Message);
        }
    }

    /// <summary>A plugin that plays as fast as it can, into memory.</summary>
    private sealed class UnheardPlugin : ITrialInstrument, IDisposable
    {
        private const int BlockFrames = 256;

        private readonly HostedPlugin plugin;
        private readonly MainLoop loop;
        private readonly EventBuffer due = new();
        private readonly float[] right = new float[BlockFrames];

        public UnheardPlugin(HostedPlugin plugin, MainLoop loop)
        {
            (this.plugin, this.loop) = (plugin, loop);
            plugin.Start(SampleRateHertz);
        }

        /// <summary>A file that grows as long as it plays.</summary>
        public required string PulsePath { get; init; }

        public int SampleRateHertz => 48_000;

        public bool IsPlugin => true;

        public void Idle(TimeSpan time)
        {
            for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < time; loop.Turn(10))
            {
                plugin.Serve();
            }
        }

        public void Play(EventBuffer events, Span<float> sound)
        {
            File.AppendAllText(PulsePath, ".");
            loop.Turn(0);
            plugin.Serve();
            for (int start = 0, next = 0; start < sound.Length; start += BlockFrames)
            {
                Span<float> left = sound.Slice(start, Math.Min(BlockFrames, sound.Length - start));
                for (; next < events.Count && events.Events[next].Sample < start + left.Length; next++)
                {
                    due.AddFrom(events, events.Events[next] with { Sample = events.Events[next].Sample - start });
                }

                plugin.Process(due, default, left, right.AsSpan(0, left.Length));
                due.Clear();
                for (int at = 0; at < left.Length; at++)
                {
                    left[at] += right[at];
                }
            }
        }

        public void Dispose() => due.Dispose();
    }
}
