using NAudio.Dsp;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>
/// Changes the rate of interleaved samples by NAudio's windowed sinc. Images and aliases would read as roughness, so the filter is
/// long enough to keep them under the peak picker's floor. It allocates only until it has met its largest block.
/// </summary>
internal sealed class Resampler
{
    private const int Taps = 128, Phases = 64;

    private readonly WdlResampler filter = new();
    private readonly int channels;
    private int inputFrames;

    public Resampler(int fromHertz, int toHertz, int channels)
    {
        this.channels = channels;
        filter.SetMode(interp: true, filtercnt: 0, sinc: fromHertz != toHertz, Taps, Phases);
        filter.SetFeedMode(wantInputDriven: false);
        filter.SetRates(fromHertz, toHertz);
    }

    /// <summary>Where to put the input that so many frames of output need.</summary>
    public Span<float> InputFor(int frames)
    {
        inputFrames = filter.ResamplePrepare(frames, channels, out Span<float> input);
        return input[..(inputFrames * channels)];
    }

    /// <summary>Gives the frames that <see cref="InputFor"/> was last asked about.</summary>
    public void Resample(Span<float> output) => output[(channels * filter.ResampleOut(output, inputFrames, output.Length / channels, channels))..].Clear();
}
