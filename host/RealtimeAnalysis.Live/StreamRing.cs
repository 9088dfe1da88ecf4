namespace RealtimeAnalysis.Live;

/// <summary>A lock-free stream from one writing thread to one reading thread. What does not fit is refused whole.</summary>
internal sealed class StreamRing<T>(int capacity)
    where T : unmanaged
{
    private readonly T[] items = new T[capacity];
    private long written;
    private long read;

    public int Count => (int)(Volatile.Read(ref written) - Volatile.Read(ref read));

    public int Room => items.Length - Count;

    /// <summary>Writes two runs, which the reader sees together or not at all.</summary>
    public bool TryWrite(ReadOnlySpan<T> first, ReadOnlySpan<T> second = default)
    {
        if (first.Length + second.Length > Room)
        {
            return false;
        }

        CopyIn(first, written);
        CopyIn(second, written + first.Length);
        Volatile.Write(ref written, written + first.Length + second.Length);
        return true;
    }

    /// <summary>Fills as much of <paramref name="destination"/> as it can, and says how much that was.</summary>
    public int Read(Span<T> destination)
    {
        int count = Math.Min(destination.Length, Count);
        int start = (int)(read % items.Length), beforeWrap = Math.Min(count, items.Length - start);
        items.AsSpan(start, beforeWrap).CopyTo(destination);
        items.AsSpan(0, count - beforeWrap).CopyTo(destination[beforeWrap..]);
        Volatile.Write(ref read, read + count);
        return count;
    }

    private void CopyIn(ReadOnlySpan<T> source, long position)
    {
        int start = (int)(position % items.Length), beforeWrap = Math.Min(source.Length, items.Length - start);
        source[..beforeWrap].CopyTo(items.AsSpan(start));
        source[beforeWrap..].CopyTo(items);
    }
}
