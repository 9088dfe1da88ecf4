namespace RealtimeAnalysis.Live.Audio;

/// <summary>
/// Keeps a driver's callbacks out of the engine once the driver is closed, even if its sound service hangs and calls
/// again later. The audio thread never waits here.
/// </summary>
internal sealed class CallbackGate
{
    private const int Open = 0, Inside = 1, Closed = 2;

    private int state;

    /// <summary>Audio thread. If it gives true, call <see cref="Leave"/> after the block.</summary>
    public bool TryEnter() => Interlocked.CompareExchange(ref state, Inside, Open) == Open;

    public void Leave() => Volatile.Write(ref state, Open);

    /// <summary>Waits for a block that is under way, which waits for nothing itself. None starts afterwards.</summary>
    public void Close()
    {
        while (Interlocked.CompareExchange(ref state, Closed, Open) == Inside)
        {
            Thread.Sleep(1);
        }
    }
}
