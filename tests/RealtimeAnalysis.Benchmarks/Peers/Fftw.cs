using System.Runtime.InteropServices;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Benchmarks.Peers;

/// <summary>FFTW's single-precision real transform of one fixed input, planned with its most patient search.</summary>
internal sealed unsafe partial class Fftw
{
    private const string Library = "libfftw3f.so.3";
    private const uint Patient = 32;

    private readonly nint plan;

    public Fftw(ReadOnlySpan<float> samples, NativeArena arena)
    {
        Input = arena.Allocate<float>(samples.Length);
        plan = fftwf_plan_dft_r2c_1d(samples.Length, Input, arena.Allocate<float>(samples.Length + 2), Patient);
        samples.CopyTo(new Span<float>(Input, samples.Length));
    }

    public float* Input { get; }

    public void Transform() => fftwf_execute(plan);

    [LibraryImport(Library)]
    private static partial nint fftwf_plan_dft_r2c_1d(int size, float* input, float* output, uint flags);

    [LibraryImport(Library)]
    [SuppressGCTransition]
    private static partial void fftwf_execute(nint plan);
}
