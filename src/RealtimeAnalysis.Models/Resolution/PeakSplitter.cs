using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace RealtimeAnalysis.Models.Resolution;

/// <summary>
/// Decides what eight peaks hold. A peak becomes the sinusoids that were fitted to it if they explain it and, where there are several,
/// its power swings as they predict: vibrato has sidebands too, but a flat envelope, and so has a release, whose envelope only falls.
/// Otherwise, as at an onset, it stays one partial.
/// </summary>
internal sealed unsafe class PeakSplitter(SpectrumHistory history, NoiseFloor floor, NativeArena arena)
{
    private const int Frames = SpectrumHistory.Frames, Most = PoleFinder.MostPoles;

    // A peak's power is summed this many bins to each side, or half way to the next peak.
    private const int ReachBins = 6;

    // Under a Hann window, a sinusoid's bins hold this many times its squared amplitude.
    private const float PowerInBins = 1.5f;

    // A fit may leave this share of the energy, and this share of the noise: three sinusoids take up much of that.
    private const float MostResidual = 0.01f, ResidualOverNoise = 0.5f;

    // Of the strongest amplitude in the peak. What is weaker is as likely the strong one's wavering.
    private const float LeastShare = 0.03f;

    // Of the swing that the sinusoids predict.
    private const float LeastSwing = 0.3f;

    // Sinusoids this far apart go through three quarters of a beat in the history, so the power cannot move one way for this share.
    private const float TurningBins = 0.3f, OneWayShare = 0.8f;

    // A peak that starts the history this far under its greatest power began within it.
    private const float OnsetShare = 0.003f;

    // Sinusoids that keep less of their power from one frame to the next were let go: they lose over 20 dB a second.
    private const float FadingShare = 0.9f;

    private const float ExactResidual = 2e-5f;
    private const float LeastTurnOfDecay = 0.3f;

    private readonly PeakSeries series = new(arena);
    private readonly PoleFinder poles = new(arena);
    private readonly SinusoidFit fit = new(arena);

    // Each peak's own stretch of the spectrum, in bins from it.
    private readonly Floats* edges = arena.Allocate<Floats>(2);

    /// <summary>In bins. Three for each peak, rising, of which those with no amplitude are absent.</summary>
    public Floats* Places { get; } = arena.Allocate<Floats>(Most);

    public Floats* Amplitudes { get; } = arena.Allocate<Floats>(Most);

    /// <summary>The power over the noise, in the middle frame, of these peaks.</summary>
    public float KeptPower { get; private set; }

    public void Split(LocalMaxima peaks, int first)
    {
        int* bins = peaks.Bins + first;
        Vector256<int> index = VectorMath.LaneIndices + Vector256.Create(first), count = Vector256.Create(peaks.Count);
        Floats bin = Vector256.ConvertToSingle(Vector256.Load(bins)), reach = Vector256.Create(ReachBins + 0.5f);
        Floats below = Vector256.MinNative((bin - Vector256.ConvertToSingle(Vector256.Load(bins - 1))) * 0.5f, reach);
        Floats above = Vector256.MinNative((Vector256.ConvertToSingle(Vector256.Load(bins + 1)) - bin) * 0.5f, reach);
        edges[0] = -Vector256.ConditionalSelect(Vector256.IsZero(index).AsSingle(), Vector256.MinNative(reach, bin - Floats.One), below);
        edges[1] = Vector256.ConditionalSelect(Vector256.LessThan(index + Vector256<int>.One, count).AsSingle(), above, reach);

        Floats noise = Lanes.Gather(floor.Power, bins).Item1, isPeak = Vector256.LessThan(index, count).AsSingle(), isSplit = Floats.Zero;
        new Span<Floats>(Amplitudes, Most).Clear();
        if (history.IsFull && bins[0] < history.PhaseBinCount - 2)
        {
            Floats hasPhases = Vector256.LessThan(bin, Vector256.Create(history.PhaseBinCount - 2f));
            Floats leastPower = Vector256.MaxNative(noise * NoiseFloor.PartialOverNoise, Vector256.Create(peaks.LeastPower));
            series.Gather(history, bins);
            poles.Find(series);
            fit.Fit(series, poles);
            isSplit = KeepSinusoids(isPeak & hasPhases & Explains(noise), leastPower);
            isSplit &= ~(FalseBeats(bins) | IsOnePitch(0, 1) | IsOnePitch(0, 2) | IsOnePitch(1, 2));
        }

        (Floats shift, Floats amplitude) = HannWindow.Interpolate(history.Power(SpectrumHistory.Middle), bins);
        for (int part = 0; part < Most; part++)
        {
            Places[part] = bin + Vector256.ConditionalSelect(isSplit, fit.Offsets[part], shift);
            Amplitudes[part] = Vector256.ConditionalSelect(isSplit, Amplitudes[part], part == 0 ? amplitude & isPeak : Floats.Zero);
        }

        Order(0, 1);
        Order(1, 2);
        Order(0, 1);
        KeptPower = Vector256.Sum(PowerOverNoise(bins, noise) & isPeak);
    }

    /// <summary>An onset can pass for large sinusoids that cancel, so the more they cancel, the closer the fit must be.</summary>
    private Floats Explains(Floats noise)
    {
        // A sinusoid's three bins average half the power of its peak.
        Floats meanPower = series.Energy * (2f / (Frames * series.Count));
        Floats claimed = (fit.Amplitudes[0] * fit.Amplitudes[0]) + (fit.Amplitudes[1] * fit.Amplitudes[1]) + (fit.Amplitudes[2] * fit.Amplitudes[2]);
        Floats residual = Vector256.MaxNative(fit.Residual, series.Energy * 1e-4f);
        return Vector256.LessThan(residual, (series.Energy * MostResidual) + (noise * (ResidualOverNoise * Frames * series.Count)))
            & (Vector256.LessThan(claimed, meanPower * 2) | Vector256.LessThan(claimed * residual, series.Energy * meanPower * MostResidual));
    }

    /// <summary>Returns the peaks that have any. In the trough of a beat, all of a peak's sinusoids may belong to its neighbour.</summary>
    private Floats KeepSinusoids(Floats isExplained, Floats leastPower)
    {
        Floats strongest = Vector256.MaxNative(fit.Amplitudes[0], Vector256.MaxNative(fit.Amplitudes[1], fit.Amplitudes[2]));
        Floats least = Vector256.MaxNative(strongest * LeastShare, Vector256.Sqrt(leastPower));
        for (int part = 0; part < Most; part++)
        {
            Amplitudes[part] = fit.Amplitudes[part] & isExplained & Vector256.GreaterThan(fit.Amplitudes[part], least) & IsOwn(fit.Offsets[part]);
        }

        return isExplained & Vector256.GreaterThan(strongest, least);
    }

    /// <summary>The peaks whose power moves less than the beats of their sinusoids would move it, only one way when it should turn, or up from nothing.</summary>
    private Floats FalseBeats(int* bins)
    {
        Floats low = Swing(0, 1), wide = Swing(0, 2), high = Swing(1, 2), all = low + wide + high;
        Floats predicted = all * (LeastSwing * LeastSwing * (Frames - 1));
        Floats quick = (low & IsQuick(0, 1)) + (wide & IsQuick(0, 2)) + (high & IsQuick(1, 2));

        // A release never fits exactly. It gets a sideband on each side, or parts into sinusoids that fade. True
        // partials may well fall all the way.
        Floats hasSidebands = Vector256.GreaterThan(Vector256.MinNative(low, high), Floats.Zero)
            & Vector256.GreaterThan(quick, all * 0.5f);
        Floats isInexact = Vector256.GreaterThan(fit.Residual, series.Energy * ExactResidual);
        uint mustTurn = (isInexact & (hasSidebands | IsFading())).ExtractMostSignificantBits();
        uint flat = 0;
        for (uint several = Vector256.GreaterThan(predicted, Floats.Zero).ExtractMostSignificantBits(); several != 0; several &= several - 1)
        {
            int lane = BitOperations.TrailingZeroCount(several);
            Floats offsets = Vector256.ConvertToSingle(VectorMath.LaneIndices), eight = Vector256.Create(8f);
            Floats isOwnBelow = Vector256.GreaterThanOrEqual(offsets - eight, Vector256.Create(((float*)edges)[lane]));
            Floats isOwnAbove = Vector256.LessThan(offsets, Vector256.Create(((float*)(edges + 1))[lane]));
            float moved = 0, travelled = 0, gained = 0, before = 0, atStart = 0, most = 0;
            for (int frame = 0; frame < Frames; frame++)
            {
                float* power = history.Power(frame) + bins[lane];
                float now = Vector256.Sum((Vector256.Load(power - 8) & isOwnBelow) + (Vector256.Load(power) & isOwnAbove)) / PowerInBins;
                float step = frame == 0 ? 0 : now - before;
                (moved, travelled, gained, before) = (moved + (step * step), travelled + Math.Abs(step), gained + step, now);
                (atStart, most) = (frame < 2 ? atStart + now : atStart, float.MaxNative(most, now));
            }

            bool isOneWay = Math.Abs(gained) > OneWayShare * travelled && ((mustTurn >> lane) & 1) != 0;
            flat |= moved < predicted[lane] || isOneWay || atStart < OnsetShare * most ? 1u << lane : 0;
        }

        Vector256<uint> bits = Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create(flat) & bits, bits).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats IsFading()
    {
        Floats surplus = Floats.Zero;
        for (int part = 0; part < Most; part++)
        {
            surplus += Amplitudes[part] * Amplitudes[part] * (poles.Poles[part].Power - Vector256.Create(FadingShare));
        }

        return Vector256.LessThan(surplus, Floats.Zero);
    }

    /// <summary>Two sinusoids that differ far more in their decay than in their frequency are one partial that swells or fades.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats IsOnePitch(int first, int second)
    {
        Floats radians = Vector256.Abs(fit.Offsets[first] - fit.Offsets[second]) * (MathF.PI / 2);
        Floats decay = Vector256.Abs(poles.Poles[first].Power - poles.Poles[second].Power) * 0.5f;
        return Vector256.GreaterThan(Amplitudes[first] * Amplitudes[second], Floats.Zero) & Vector256.LessThan(radians, decay * LeastTurnOfDecay);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats IsQuick(int first, int second) =>
        Vector256.GreaterThan(Vector256.Abs(fit.Offsets[first] - fit.Offsets[second]), Vector256.Create(TurningBins));

    /// <summary>The mean square of the change in power, from one frame to the next, that two sinusoids cause. The window smooths a fast beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats Swing(int first, int second)
    {
        Floats apart = fit.Offsets[first] - fit.Offsets[second];
        Floats swing = Amplitudes[first] * Amplitudes[second] * fit.Coherence(first, second)
            * apart * MathF.PI * VectorMath.Exp2(apart * apart * -0.725f);
        return swing * swing * 0.5f;
    }

    private Floats PowerOverNoise(int* bins, Floats noise)
    {
        Floats sum = Floats.Zero;
        for (int offset = -4; offset < 4; offset += 4)
        {
            (Floats a, Floats b, Floats c, Floats d) = Lanes.Gather(history.Power(SpectrumHistory.Middle) + offset, bins);
            sum += ((a - noise) & IsOwn(Vector256.Create(offset + 0f))) + ((b - noise) & IsOwn(Vector256.Create(offset + 1f)))
                + ((c - noise) & IsOwn(Vector256.Create(offset + 2f))) + ((d - noise) & IsOwn(Vector256.Create(offset + 3f)));
        }

        return Vector256.MaxNative(sum, Floats.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Floats IsOwn(Floats offset) => Vector256.GreaterThanOrEqual(offset, edges[0]) & Vector256.LessThan(offset, edges[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Order(int low, int high)
    {
        Floats swaps = Vector256.GreaterThan(Places[low], Places[high]);
        Floats places = (Places[low] ^ Places[high]) & swaps, amplitudes = (Amplitudes[low] ^ Amplitudes[high]) & swaps;
        Places[low] ^= places;
        Places[high] ^= places;
        Amplitudes[low] ^= amplitudes;
        Amplitudes[high] ^= amplitudes;
    }
}
