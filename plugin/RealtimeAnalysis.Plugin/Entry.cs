using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Plugin.Clap;
using RealtimeAnalysis.Plugin.Vst3;
using RealtimeAnalysis.Plugin.Window;

namespace RealtimeAnalysis.Plugin;

/// <summary>What entry.c calls, once it knows that the processor suffices.</summary>
internal static unsafe class Entry
{
    /// <summary>Makes all that the library keeps for good, so that nothing after it can fail for want of memory.</summary>
    [UnmanagedCallersOnly(EntryPoint = "rta_start")]
    public static bool Start(byte* libraryPath)
    {
        try
        {
            WindowProgram.LibraryPath = Path.GetFullPath(Marshal.PtrToStringUTF8((nint)libraryPath) is { Length: > 0 } path ? path : ".");
            return Vst3Factory.Instance != null && ClapFactory.Instance != null && HeapGauge.Instance != null;
        }
        catch (Exception)
        {
            return false;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "rta_vst3_factory")]
    public static void* GetVst3Factory() => Vst3Factory.Instance;

    [UnmanagedCallersOnly(EntryPoint = "rta_clap_factory")]
    public static void* GetClapFactory(byte* id) =>
        Native.Bytes(id).SequenceEqual("clap.plugin-factory"u8) ? ClapFactory.Instance
        : Native.Bytes(id).SequenceEqual(HeapGauge.FactoryId) ? HeapGauge.Instance
        : null;
}
