namespace RealtimeAnalysis.Link.Osc;

/// <summary>Says when to try a socket again. Each failure allocates, so the wait doubles without end.</summary>
internal struct RetryClock
{
    private long dueMilliseconds, waitMilliseconds;

    /// <summary>Call on each round for as long as the failure lasts.</summary>
    public bool IsDue()
    {
        long now = Environment.TickCount64;
        if (now < dueMilliseconds)
        {
            return false;
        }

        bool hasWaited = waitMilliseconds > 0;
        waitMilliseconds = Math.Max(250, 2 * waitMilliseconds);
        dueMilliseconds = now + waitMilliseconds;
        return hasWaited;
    }
}
