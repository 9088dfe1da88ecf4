namespace RealtimeAnalysis.Live.Files;

/// <summary>Two samples of one instant.</summary>
internal readonly record struct StereoFrame(float Left, float Right)
{
    public static void Interleave(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<StereoFrame> frames)
    {
        for (int frame = 0; frame < left.Length; frame++)
        {
            frames[frame] = new StereoFrame(left[frame], right[frame]);
        }
    }
}
