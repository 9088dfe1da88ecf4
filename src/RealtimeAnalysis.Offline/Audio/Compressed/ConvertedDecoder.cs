namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>Another decoder's sound at a given rate and number of channels. Missing channels repeat those there are; spare ones are mixed in.</summary>
internal sealed class ConvertedDecoder(IAudioDecoder source, int sampleRate, int channels) : IAudioDecoder
{
    private const int BlockFrames = 1024;

    private readonly Resampler resampler = new(source.SampleRate, sampleRate, channels);
    private readonly float[] block = new float[BlockFrames * source.Channels];
    private long framesIn, framesOut;
    private bool hasEnded;

    public int SampleRate => sampleRate;

    public int Channels => channels;

    public string? Damage => source.Damage;

    public int Read(Span<float> interleaved)
    {
        long left = hasEnded ? (framesIn * sampleRate / source.SampleRate) - framesOut : BlockFrames;
        int frames = (int)Math.Clamp(left, 0, Math.Min(BlockFrames, interleaved.Length / channels));
        if (frames > 0)
        {
            Fill(resampler.InputFor(frames));
            resampler.Resample(interleaved[..(frames * channels)]);
            frames = (int)(hasEnded ? Math.Clamp((framesIn * sampleRate / source.SampleRate) - framesOut, 0, frames) : frames);
        }

        framesOut += frames;
        return frames;
    }

    public void Dispose() => source.Dispose();

    private void Fill(Span<float> wanted)
    {
        wanted.Clear();
        int given = source.Channels;
        for (int frames; !wanted.IsEmpty && !hasEnded; wanted = wanted[(frames * channels)..])
        {
            frames = source.Read(block.AsSpan(0, Math.Min(BlockFrames, wanted.Length / channels) * given));
            (framesIn, hasEnded) = (framesIn + frames, frames == 0);
            for (int frame = 0; frame < frames; frame++)
            {
                for (int channel = 0; channel < Math.Max(channels, given); channel++)
                {
                    wanted[(frame * channels) + (channel % channels)] += block[(frame * given) + (channel % given)] * Math.Min(1, (float)channels / given);
                }
            }
        }
    }
}
