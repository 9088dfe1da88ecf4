namespace RealtimeAnalysis.Engine;

/// <summary>One block of audio. Each channel is empty or holds <see cref="Frames"/> samples; an output may be its own input.</summary>
/// <param name="frames">The block's length, which may be 0.</param>
/// <remarks>It lives on the audio thread's stack, for one call. The memory stays the caller's.</remarks>
public readonly ref struct AudioBlock(int frames)
{
    /// <summary>The block's length.</summary>
    public int Frames { get; } = frames;

    /// <summary>The only input if it is mono. Empty for silence.</summary>
    public ReadOnlySpan<float> InLeft { get; init; }

    /// <summary>Empty for mono.</summary>
    public ReadOnlySpan<float> InRight { get; init; }

    /// <summary>The only output if it is mono. Empty if none is wanted.</summary>
    public Span<float> OutLeft { get; init; }

    /// <summary>Empty for mono.</summary>
    public Span<float> OutRight { get; init; }

    internal AudioBlock Slice(int start, int count) => new(count)
    {
        InLeft = InLeft.IsEmpty ? default : InLeft.Slice(start, count),
        InRight = InRight.IsEmpty ? default : InRight.Slice(start, count),
        OutLeft = OutLeft.IsEmpty ? default : OutLeft.Slice(start, count),
        OutRight = OutRight.IsEmpty ? default : OutRight.Slice(start, count),
    };

    /// <summary>Fills the outputs with the inputs, bit for bit, or with silence.</summary>
    internal void Pass(bool keepsInput)
    {
        Copy(keepsInput ? InRight.IsEmpty ? InLeft : InRight : default, OutRight);
        Copy(keepsInput ? InLeft : default, OutLeft);
    }

    private static void Copy(ReadOnlySpan<float> source, Span<float> target)
    {
        source[..Math.Min(source.Length, target.Length)].CopyTo(target);
        target[Math.Min(source.Length, target.Length)..].Clear();
    }
}
