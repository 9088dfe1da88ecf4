using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>The built-in voice of each of a feeder's engines.</summary>
internal sealed class VoiceInstrument(FileFeeder feeder) : IInstrument
{
    private float[] more = [];

    public AudioEngine[] Engines => [.. feeder.Ports.Select(port => port.Engine)];

    public double NextSeconds => feeder.NextSeconds;

    public void PlayNext()
    {
        feeder.Feed();
        foreach (PortEngine port in feeder.Ports)
        {
            port.Process(default);
            if (feeder.IsDone)
            {
                port.Engine.SetParameter(ParameterId.Panic, 1);
            }
        }
    }

    public void Render(Span<float> left, Span<float> right)
    {
        int frames = left.Length;
        feeder.Ports[0].Process(new AudioBlock(frames) { OutLeft = left, OutRight = right });
        foreach (PortEngine port in feeder.Ports.AsSpan(1))
        {
            more = more.Length < 2 * frames ? new float[2 * frames] : more;
            port.Process(new AudioBlock(frames) { OutLeft = more.AsSpan(0, frames), OutRight = more.AsSpan(frames, frames) });
            for (int at = 0; at < frames; at++)
            {
                (left[at], right[at]) = (left[at] + more[at], right[at] + more[frames + at]);
            }
        }
    }

    /// <summary>The feeder is its maker's to dispose.</summary>
    public void Dispose() => more = [];
}
