using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>The buffers of a plugin's audio ports.</summary>
internal static unsafe class Channels
{
    /// <summary>A plugin that claims more ports, or more channels on one, is taken to be broken.</summary>
    private const int Most = 256;

    public static int Checked(long count) => count is >= 0 and <= Most
        ? (int)count
        : throw new InvalidDataException($"it claims {count} ports or channels, and the limit is {Most}");

    public static float** Allocate(long count, NativeArena arena)
    {
        var channels = (float**)arena.Allocate<nint>(Checked(count));
        for (int index = 0; index < count; index++)
        {
            channels[index] = arena.Allocate<float>(ISound.MostFrames);
        }

        return channels;
    }

    /// <summary>Before a block: a plugin with nothing to play may leave its output alone.</summary>
    public static void Clear(float** channels, int count, int frames)
    {
        for (int index = 0; index < Math.Min(count, 2); index++)
        {
            new Span<float>(channels[index], frames).Clear();
        }
    }

    /// <summary>Takes a port's first two channels, or its only one twice.</summary>
    public static void Copy(float** channels, int count, Span<float> left, Span<float> right)
    {
        new Span<float>(channels[0], left.Length).CopyTo(left);
        new Span<float>(channels[Math.Min(count, 2) - 1], right.Length).CopyTo(right);
    }
}
