namespace RealtimeAnalysis.Host.Tests;

/// <summary>The system's devices through miniaudio, on a real PulseAudio server.</summary>
public sealed class SystemAudioTests : IDisposable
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
        host.Finish().Succeeded();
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
}
