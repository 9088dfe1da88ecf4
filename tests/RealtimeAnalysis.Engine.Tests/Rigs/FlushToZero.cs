using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Engine.Tests;

/// <summary>Sets this thread's processor to treat subnormal numbers as zero, as most DAWs do. For glibc on x86-64.</summary>
internal sealed partial class FlushToZero : IDisposable
{
    private const int ControlRegister = 7, FlushAndReadAsZero = 0x8040;

    private readonly int[] before = new int[8];

    public FlushToZero()
    {
        Assert.Equal(0, fegetenv(before));
        Assert.Equal(0, fesetenv([.. before[..ControlRegister], before[ControlRegister] | FlushAndReadAsZero]));
        Assert.Equal(0, BitConverter.SingleToInt32Bits(float.Epsilon * before.Length));
    }

    public void Dispose() => _ = fesetenv(before);

    [LibraryImport("libm.so.6")]
    private static partial int fegetenv([Out] int[] environment);

    [LibraryImport("libm.so.6")]
    private static partial int fesetenv([In] int[] environment);
}
