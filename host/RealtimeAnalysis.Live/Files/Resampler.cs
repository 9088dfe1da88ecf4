namespace RealtimeAnalysis.Live.Files;

/// <summary>
/// Windowed-sinc interpolation, so that a file keeps its pitch on a device of another rate.
/// Images and aliases would read as roughness, so they stay under the peak picker's floor.
/// </summary>
internal sealed class Resampler
{
    private const int Crossings = 24;
    private const int StepsPerCrossing = 512;

    // The passband ends here, as a share of the lower Nyquist frequency, to leave room for the filter's slope.
    private const double Bandwidth = 0.88;

    private readonly float[] kernel = new float[(Crossings * StepsPerCrossing) + 2];

    public Resampler()
    {
        kernel[0] = 1;
        for (int step = 1; step < Crossings * StepsPerCrossing; step++)
        {
            double x = Math.PI * step / StepsPerCrossing, taper = x / Crossings;
            double blackmanHarris = 0.35875 + (0.48829 * Math.Cos(taper)) + (0.14128 * Math.Cos(2 * taper)) + (0.01168 * Math.Cos(3 * taper));
            kernel[step] = (float)(Math.Sin(x) / x * blackmanHarris);
        }
    }

    /// <summary>How many source frames on each side of a position count, when an output frame advances by <paramref name="step"/>.</summary>
    public static int Reach(double step) => (int)Math.Ceiling(Crossings * Math.Max(1, step) / Bandwidth);

    /// <summary>The signal at a position between frames. At a step of 1 it is the frame itself.</summary>
    public StereoFrame At(ReadOnlySpan<StereoFrame> source, double position, double step)
    {
        if (step == 1)
        {
            return source[(int)position];
        }

        double cutoff = Bandwidth / Math.Max(1, step), reach = Crossings / cutoff;
        double left = 0, right = 0;
        for (int index = (int)Math.Ceiling(position - reach); index < position + reach; index++)
        {
            double place = Math.Abs(index - position) * cutoff * StepsPerCrossing;
            int below = (int)place;
            double weight = double.Lerp(kernel[below], kernel[below + 1], place - below);
            left += source[index].Left * weight;
            right += source[index].Right * weight;
        }

        return new StereoFrame((float)(left * cutoff), (float)(right * cutoff));
    }
}
