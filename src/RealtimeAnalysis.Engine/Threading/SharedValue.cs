namespace RealtimeAnalysis.Engine.Threading;

/// <summary>A large value that other threads write under a lock, and that the audio thread copies without ever waiting.</summary>
internal sealed class SharedValue<T>(T initial) where T : struct
{
    private readonly Lock writers = new();
    private T value = initial;

    // Odd while a write is under way.
    private int version = 2;

    public int Version => Volatile.Read(ref version);

    public T Read()
    {
        lock (writers)
        {
            return value;
        }
    }

    public void Write(in T replacement)
    {
        lock (writers)
        {
            Interlocked.Increment(ref version);
            value = replacement;
            Interlocked.Increment(ref version);
        }
    }

    /// <summary>Updates <paramref name="copy"/> if there is a newer value. A write under way is left for the next call.</summary>
    public bool TryRefresh(ref T copy, ref int copiedVersion)
    {
        int before = Version;
        return before != copiedVersion && before % 2 == 0 && TryCopy(before, ref copy, ref copiedVersion);
    }

    private bool TryCopy(int before, ref T copy, ref int copiedVersion)
    {
        T draft = value;
        Interlocked.MemoryBarrier();
        if (Version != before)
        {
            return false;
        }

        (copy, copiedVersion) = (draft, before);
        return true;
    }
}
