using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Models.Memory;

/// <summary>
/// Hands out zeroed, aligned buffers that the garbage collector never sees, and frees them together.
/// All plugin instances share one heap, so large managed buffers would cause collections in all of them.
/// </summary>
internal sealed unsafe class NativeArena : IDisposable
{
    private const int CacheLineBytes = 64;

    private readonly List<nint> blocks = [];

    public T* Allocate<T>(int count) where T : unmanaged
    {
        nuint bytes = checked((nuint)Math.Max(count, 1) * (nuint)sizeof(T));
        void* block = NativeMemory.AlignedAlloc(bytes, CacheLineBytes);
        blocks.Add((nint)block);

        // Touching every page here keeps page faults off the audio thread.
        NativeMemory.Clear(block, bytes);
        return (T*)block;
    }

    public void Dispose()
    {
        foreach (nint block in blocks)
        {
            NativeMemory.AlignedFree((void*)block);
        }

        blocks.Clear();
    }
}
