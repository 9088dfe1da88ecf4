namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>Finds the parts of a file that are decoded one after another.</summary>
internal interface IPartFinder
{
    /// <summary>What was wrong with the file so far, if anything.</summary>
    string? Damage { get; }

    /// <summary>What opens the next part; null after the last.</summary>
    Func<IAudioDecoder>? Next();
}

/// <summary>Plays a file's parts in turn, all at the rate and with the channels of the first.</summary>
internal sealed class JoinedDecoder : IAudioDecoder
{
    private readonly IPartFinder parts;
    private IAudioDecoder? part;
    private string? damage;

    public JoinedDecoder(IPartFinder parts)
    {
        this.parts = parts;
        part = OpenNext(out InvalidDataException? refusal) ?? throw refusal ?? new InvalidDataException("no whole frame of sound follows the file's tag");
        (SampleRate, Channels) = (part.SampleRate, part.Channels);
    }

    public int SampleRate { get; }

    public int Channels { get; }

    public string? Damage => parts.Damage ?? damage;

    public int Read(Span<float> interleaved)
    {
        while (part is not null)
        {
            if (part.Read(interleaved) is > 0 and int frames)
            {
                return frames;
            }

            damage ??= part.Damage;
            part.Dispose();
            part = OpenNext(out _);
            part = part is null || (part.SampleRate, part.Channels) == (SampleRate, Channels) ? part : new ConvertedDecoder(part, SampleRate, Channels);
        }

        return 0;
    }

    public void Dispose() => part?.Dispose();

    private IAudioDecoder? OpenNext(out InvalidDataException? refusal)
    {
        for (refusal = null; parts.Next() is { } open;)
        {
            try
            {
                return open();
            }
            catch (InvalidDataException failure)
            {
                (refusal, damage) = (refusal ?? failure, IAudioDecoder.Damaged);
            }
        }

        return null;
    }
}
