using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>
/// Carries parameters' values from any thread to one other. Each parameter has a slot, so it cannot overflow, and the
/// latest value wins.
/// </summary>
/// <param name="ids">In rising order.</param>
internal sealed class Mailbox(uint[] ids)
{
    private readonly double[] values = new double[ids.Length];
    private readonly int[] isNew = new int[ids.Length];
    private int hasNews;

    public void Post(Edit edit)
    {
        (int low, int high) = (0, ids.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = ids[middle] < edit.Id ? (middle + 1, high) : (low, middle);
        }

        if (low < ids.Length && ids[low] == edit.Id)
        {
            Volatile.Write(ref values[low], edit.Value);
            Volatile.Write(ref isNew[low], 1);
            Volatile.Write(ref hasNews, 1);
        }
    }

    /// <summary>Returns the part of the room that it filled. What does not fit waits.</summary>
    public Span<Edit> Collect(Span<Edit> room)
    {
        int count = 0;
        if (Volatile.Read(ref hasNews) != 0 && Interlocked.Exchange(ref hasNews, 0) != 0)
        {
            for (int index = 0; index < ids.Length && count < room.Length; index++)
            {
                if (isNew[index] != 0 && Interlocked.Exchange(ref isNew[index], 0) != 0)
                {
                    room[count++] = new Edit(ids[index], Volatile.Read(ref values[index]));
                }
            }

            Interlocked.Or(ref hasNews, count == room.Length ? 1 : 0);
        }

        return room[..count];
    }
}
