using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;

namespace RealtimeAnalysis.Plugin;

/// <summary>Lets tests and benchmarks watch this library's own heap, which nothing outside it can see. It is no promise to hosts.</summary>
internal unsafe struct HeapGauge
{
    public static readonly HeapGauge* Instance = Native.Keep(new HeapGauge { Collections = &CountCollections, AllocatedBytes = &CountBytes, ThreadAllocatedBytes = &CountThreadBytes });

    public delegate* unmanaged<long> Collections, AllocatedBytes, ThreadAllocatedBytes;

    public static ReadOnlySpan<byte> FactoryId => "realtimeanalysis.private.heap"u8;

    [UnmanagedCallersOnly]
    private static long CountCollections() => GC.CollectionCount(0);

    [UnmanagedCallersOnly]
    private static long CountBytes() => GC.GetTotalAllocatedBytes(precise: true);

    [UnmanagedCallersOnly]
    private static long CountThreadBytes() => GC.GetAllocatedBytesForCurrentThread();
}
