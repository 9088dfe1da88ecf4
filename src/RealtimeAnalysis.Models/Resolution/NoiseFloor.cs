using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>
/// The power of the noise in each bin. Partials are narrow, so the lower quartile of a band of one spectrum is noise; the bands'
/// quartiles are then averaged over the history. A float's bits stand for its logarithm throughout, so every mean is geometric.
/// </summary>
internal sealed unsafe class NoiseFloor
{
    /// <summary>A partial stands 8 dB over the noise.</summary>
    public const float PartialOverNoise = 6;

    private const int BandBins = 48;

    // The powers of noise are spread exponentially, and the second least of six is then near 0.29 of their mean.
    private const float MeanOverQuartile = 3.5f;

    // A drum's stroke is over before the average has risen, so the middle frame's own level counts too, less its scatter.
    private const float MiddleShare = 0.7f;

    // Far under anything audible, and far over the subnormal numbers.
    private const float LeastPower = 1e-17f;

    private readonly int* quartiles;
    private readonly int* bands;
    private readonly int stride;

    public NoiseFloor(int mostBins, NativeArena arena)
    {
        stride = ((mostBins / BandBins) + 16) & ~7;
        quartiles = arena.Allocate<int>(SpectrumHistory.Frames * stride);
        bands = arena.Allocate<int>(stride);
        Power = arena.Allocate<float>(mostBins + (2 * SpectrumHistory.Padding));
    }

    /// <summary>For each bin, once <see cref="Average"/> has run.</summary>
    public float* Power { get; }

    /// <summary>Takes in the newest frame.</summary>
    public void Measure(SpectrumHistory history)
    {
        const int Newest = SpectrumHistory.Frames - 1;
        int* quartile = quartiles + (history.Slot(Newest) * stride);
        float* power = history.Power(Newest);
        for (int band = 0, count = BandCount(history); band < count; band++, power += BandBins)
        {
            Floats least = Vector256.Load(power), second = Vector256.Create(float.MaxValue);
            for (int at = 8; at < BandBins; at += 8)
            {
                Floats next = Vector256.Load(power + at);
                second = Vector256.MinNative(second, Vector256.MaxNative(least, next));
                least = Vector256.MinNative(least, next);
            }

            quartile[band] = Vector256.Sum(Vector256.MaxNative(second, Vector256.Create(LeastPower)).AsInt32() >> 3);
        }
    }

    /// <summary>Averages the frames, and draws a line through the bands' middles.</summary>
    public void Average(SpectrumHistory history)
    {
        int count = BandCount(history);
        for (int band = 0; band < count; band += 8)
        {
            Floats sum = Floats.Zero;
            for (int frame = history.First; frame <= history.Last; frame++)
            {
                sum += Vector256.ConvertToSingle(Vector256.Load(quartiles + (history.Slot(frame) * stride) + band));
            }

            Floats mean = Vector256.ConvertToInt32Native(sum * (1f / (history.Last + 1 - history.First))).AsSingle();
            Floats middle = Vector256.Load(quartiles + (history.Slot(SpectrumHistory.Middle) * stride) + band).AsSingle();
            (Vector256.MaxNative(mean, middle * MiddleShare) * MeanOverQuartile).AsInt32().Store(bands + band);
        }

        for (int band = -1, bin = 0; bin < history.BinCount + 8; band++)
        {
            int from = bands[Math.Clamp(band, 0, count - 1)], step = (bands[Math.Min(band + 1, count - 1)] - from) / BandBins;
            Vector256<int> level = Vector256.CreateSequence(from, step), rise = Vector256.Create(8 * step);
            for (int end = (band * BandBins) + (3 * BandBins / 2); bin < end; bin += 8, level += rise)
            {
                level.Store((int*)Power + bin);
            }
        }

        RaiseForRumble(history);
    }

    /// <summary>Rumble falls too steeply for a band to follow. Between notes the mean spectrum has deep valleys, and in rumble none.</summary>
    private void RaiseForRumble(SpectrumHistory history)
    {
        const int Lowest = 2, Reach = 5;
        const float MeanOverValley = 3;
        float* mean = stackalloc float[BandBins + 8];
        for (int bin = 0; bin < BandBins - 8; bin += 8)
        {
            Floats sum = Floats.Zero;
            for (int frame = history.First; frame <= history.Last; frame++)
            {
                sum += Vector256.Load(history.Power(frame) + bin);
            }

            (sum * (MeanOverValley / (history.Last + 1 - history.First))).Store(mean + 8 + bin);
        }

        new Span<float>(mean, 8 + Lowest).Fill(float.MaxValue);
        for (int bin = 0; bin < BandBins / 2; bin += 8)
        {
            Floats valley = Vector256.Create(float.MaxValue);
            for (int away = -Reach; away <= Reach; away++)
            {
                valley = Vector256.MinNative(valley, Vector256.Load(mean + 8 + bin + away));
            }

            Vector256.MaxNative(valley, Vector256.Load(Power + bin)).Store(Power + bin);
        }
    }

    private static int BandCount(SpectrumHistory history) => Math.Max(1, history.BinCount / BandBins);
}
