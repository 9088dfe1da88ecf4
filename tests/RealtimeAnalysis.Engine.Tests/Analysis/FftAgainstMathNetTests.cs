using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Tests.Analysis;

public unsafe class FftAgainstMathNetTests
{
    public static TheoryData<int> Sizes => [.. Enumerable.Range(7, 10).Select(bits => 1 << bits)];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void EveryBinMatches(int size)
    {
        float[] samples = Signals.Noise(size, seed: size);
        var expected = samples.Zip(Window.HannPeriodic(size), (sample, weight) => new Complex(sample * weight * 4 / size, 0)).ToArray();
        Fourier.Forward(expected, FourierOptions.Matlab);

        using var arena = new NativeArena();
        var fft = new RealFft(size, arena);
        fixed (float* input = samples)
        {
            fft.Transform(FftPlan.For(size), input);
        }

        double tolerance = 1e-6 * expected.Max(bin => bin.Magnitude);
        for (int bin = 0; bin <= size / 2; bin++)
        {
            Assert.Equal(expected[bin].Real, fft.Re[bin], tolerance);
            Assert.Equal(expected[bin].Imaginary, fft.Im[bin], tolerance);
        }
    }
}
