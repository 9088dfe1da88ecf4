using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine.Threading;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Tests.Threads;

public class LockFreeTests
{
    private const int Count = 300_000;

    [Fact]
    public void EachFrameArrivesWholeAndInOrderOrIsCounted()
    {
        using NativeArena arena = new();
        LockFreeQueue<Checksummed> queue = new(8, arena);
        Thread writer = Write(serial => queue.TryWrite(Checksummed.Of(serial)));
        Checksummed frame = default;
        long latest = 0, received = 0;
        for (bool isLastRound = false; !isLastRound;)
        {
            isLastRound = !writer.IsAlive;
            for (; queue.TryRead(ref frame); latest = frame[0], received++)
            {
                Assert.True(frame.IsWhole() && frame[0] > latest);
            }
        }

        Assert.Equal(Count, received + queue.Refused);
        Assert.InRange(received, 8, Count);
    }

    private static Thread Write(Action<long> write)
    {
        Thread writer = new(() => Enumerable.Range(1, Count).ToList().ForEach(serial => write(serial))) { IsBackground = true };
        writer.Start();
        return writer;
    }

    /// <summary>A serial number, words that depend on it, and the sum of them all.</summary>
    [InlineArray(64)]
    private struct Checksummed
    {
        private long first;

        public static Checksummed Of(long serial)
        {
            Checksummed made = default;
            for (int at = 0; at < 63; at++)
            {
                made[63] += made[at] = serial * ((at * 2654435761L) + 1);
            }

            return made;
        }

        public readonly bool IsWhole()
        {
            long sum = 0;
            foreach (long word in this[..63])
            {
                sum += word;
            }

            return sum == this[63];
        }
    }
}
