using System.Runtime.InteropServices;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Audio;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The system's devices through miniaudio, on a real PulseAudio server.</summary>
[Trait("Needs", "tools")]
public sealed partial class SystemAudioTests : IDisposable
{
    private readonly Studio studio = new();

    public void Dispose() => studio.Dispose();

    [Fact]
    public void ItHearsADeviceAndOutlivesItsServer()
    {
        string tone = Sound.Write(studio.PathOf("a.wav"), 48_000, Signals.Sines(48_000, 60, (440, 0.3)));
        var host = studio.StartLive("system", "--audio-in", "Room", "--audio-out", "Speakers");
        Studio.WaitToHear(host, "The named sound device is not there");
        for (int round = 1; round <= 2; round++)
        {
            var server = studio.StartPulseAudio();
            Assert.Contains("Speakers", studio.Run(Repository.Rta, "devices").Succeeded(), StringComparison.Ordinal);
            studio.Start("paplay", "--device=room", tone);
            Studio.WaitToHear(host, "in: Monitor of Room; out: Speakers", round);
            Studio.NextFrame(host, frame => frame.GetProperty("chroma")[9].GetDouble() == 1, "an A");
            Studio.Signal(server, "TERM");
            server.Finish();
            Studio.WaitToHear(host, "The sound device has gone.", round);
            Studio.NextFrame(host, frame => frame.GetProperty("chroma")[9].GetDouble() == 0, "silence, on the clock");
        }

        Studio.Signal(host, "INT");
        ToolResult result = host.Finish();
        result.Succeeded();
        Assert.EndsWith("with 0 garbage collections.\n", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void WaitingForAnAbsentDeviceAllocatesNothingAndFindsItWhenItComes()
    {
        studio.StartPulseAudio();
        Dictionary<string, string> ours =
            new() { ["PULSE_SERVER"] = studio.Variables["PULSE_SERVER"], ["PULSE_COOKIE"] = studio.PathOf("cookie") };
        try
        {
            Assert.All(ours, variable => Assert.Equal(0, setenv(variable.Key, variable.Value, 1)));
            DeviceWatch watch = new();
            LiveOptions options = new() { AudioIn = PortChoice.None, AudioOut = new PortChoice(["Stage"]) };
            Assert.Null(watch.TryOpen(options));
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int second = 0; second < 20; second++)
            {
                watch.TryOpen(options);
            }

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            studio.Run("pactl", "load-module", "module-null-sink", "sink_properties=device.description=Stage")
                .Succeeded();
            using DeviceDriver found = watch.TryOpen(options);
            Assert.EndsWith("out: Stage", found.Description, StringComparison.Ordinal);
        }
        finally
        {
            // The runtime's copy of the environment is still the one that this process started with.
            ours.Keys.ToList().ForEach(name => _ = Environment.GetEnvironmentVariable(name) is { } old
                ? setenv(name, old, 1) : unsetenv(name));
        }
    }

    [Fact]
    public void TheDemoComesOutOfTheSpeakers()
    {
        studio.StartPulseAudio();
        var listener = studio.StartLive("system", "--audio-in", "Speakers", "--audio-out", "none");
        Studio.WaitToHear(listener, "Audio: PulseAudio");
        var demo = studio.StartRta("demo", "--no-window", "--seconds", "120", "--audio", "system");
        Studio.WaitToHear(demo, "in: none; out: Speakers");
        Studio.NextFrame(listener, frame => frame.GetProperty("roughness").GetDouble() > 0.05 && frame.GetProperty("tonic").ToString() == "0", "chords in C");
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrites);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int unsetenv(string name);
}
