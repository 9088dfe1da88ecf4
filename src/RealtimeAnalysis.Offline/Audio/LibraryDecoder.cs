namespace RealtimeAnalysis.Offline.Audio;

/// <summary>A decoder from a library, which meets a damaged file with whatever exception happens first.</summary>
internal abstract class LibraryDecoder : IAudioDecoder
{
    private bool hasFailed;

    public abstract int SampleRate { get; }

    public abstract int Channels { get; }

    public string? Damage => hasFailed ? "the recording is damaged" : Shortfall;

    protected long FramesRead { get; private set; }

    /// <summary>What is missing from a file that was read to its end.</summary>
    protected abstract string? Shortfall { get; }

    public int Read(Span<float> interleaved)
    {
        try
        {
            int frames = hasFailed ? 0 : ReadSamples(interleaved) / Channels;
            FramesRead += frames;
            return frames;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            hasFailed = true;
            return 0;
        }
    }

    protected static T Open<T>(string format, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception failure)
        {
            throw new InvalidDataException($"the {format} header is damaged or cut off", failure);
        }
    }

    protected abstract int ReadSamples(Span<float> interleaved);
}
