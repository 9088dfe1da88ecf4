using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Vst3;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>One interface of an object that the host owns, so that references to it are not counted.</summary>
internal unsafe struct HostFacet
{
    public void* Table;
    public Guid Id;

    /// <summary>Another interface that a plugin gets by asking this one, or null.</summary>
    public HostFacet* Next;

    /// <summary>A handle of the object behind it, or 0 once that has gone.</summary>
    public nint Owner;

    public static FUnknown Unknown => new() { QueryInterface = &Query, AddRef = &Count, Release = &Count };

    /// <summary>
    /// Makes one that is never freed. Toolkits keep the host's objects in statics, and release them as late as the
    /// end of the process.
    /// </summary>
    public static HostFacet* Keep(void* table, Guid id, GCHandle owner, HostFacet* next = null) =>
        Abi.Native.Keep(new HostFacet { Table = table, Id = id, Owner = (nint)owner, Next = next });

    public static T? OwnerOf<T>(void* facet) where T : class =>
        ((HostFacet*)facet)->Owner is not 0 and nint owner ? (T?)GCHandle.FromIntPtr(owner).Target : null;

    [UnmanagedCallersOnly]
    private static int Query(Facet* self, Guid* id, void** found)
    {
        var facet = (HostFacet*)self;
        while (facet != null && facet->Id != *id && *id != Iid.FUnknown)
        {
            facet = facet->Next;
        }

        *found = facet;
        return facet == null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint Count(Facet* self) => 1;
}
