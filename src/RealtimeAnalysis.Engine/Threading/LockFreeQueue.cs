using System.Numerics;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Threading;

/// <summary>Passes values from one thread to one other. Neither waits: when it is full, the new value is refused and counted.</summary>
internal sealed unsafe class LockFreeQueue<T> where T : unmanaged
{
    private readonly T* slots;
    private readonly uint capacity;
    private uint written;
    private uint read;
    private int refused;

    public LockFreeQueue(int leastCapacity, NativeArena arena)
    {
        capacity = BitOperations.RoundUpToPowerOf2((uint)leastCapacity);
        slots = arena.Allocate<T>((int)capacity);
    }

    public int Refused => Volatile.Read(ref refused);

    public bool TryWrite(in T value)
    {
        if (written - Volatile.Read(ref read) == capacity)
        {
            Volatile.Write(ref refused, refused + 1);
            return false;
        }

        slots[written & (capacity - 1)] = value;
        Volatile.Write(ref written, written + 1);
        return true;
    }

    /// <summary>For the reader.</summary>
    public void Clear() => Volatile.Write(ref read, Volatile.Read(ref written));

    /// <summary>Leaves <paramref name="value"/> alone when the queue is empty.</summary>
    public bool TryRead(ref T value)
    {
        if (Volatile.Read(ref written) == read)
        {
            return false;
        }

        value = slots[read & (capacity - 1)];
        Volatile.Write(ref read, read + 1);
        return true;
    }
}
