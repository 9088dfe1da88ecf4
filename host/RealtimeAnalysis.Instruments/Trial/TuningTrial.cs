using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>
/// Finds out by listening how an instrument can be tuned. Two keys are played alone, to learn their sound. Then each
/// way of tuning must move them, sounding together, in opposite directions by as much as it was told. A way that bends
/// first has its bends measured. The first way that hits both pitches wins, or else the nearest that is of use.
/// </summary>
internal sealed class TuningTrial
{
    // A tritone, whose notes share no low partial.
    private const int LowKey = 60, HighKey = 66;
    private const double LowCents = -31, HighCents = 37;

    // The lower is what vibrato and chorus leave of a measurement. Past the higher, a third is hardly better than tempered.
    private const double GoodCents = 3, UsableCents = 8;

    // Two samples of one instrument match by 0.6 or more, and two noises by about 0.2.
    private const double LeastLikeness = 0.4, LeastLevel = 0.2;

    private readonly TestNotes notes;
    private readonly float[] low, high;
    private bool lacksChannels;

    private TuningTrial(TestNotes notes)
    {
        this.notes = notes;
        notes.HearBackground();
        low = notes.Play(TuningWay.None, [new(LowKey)]);
        high = notes.Play(TuningWay.None, [new(HighKey)]);
    }

    private bool IsPitched => PitchMeter.Find(low, high, 100 * (HighKey - LowKey), 60).Likeness > LeastLikeness;

    /// <summary>Plays up to 40 notes, and leaves the instrument untuned.</summary>
    /// <param name="only">A way to measure and take, even if it fails.</param>
    /// <param name="buffers">Null for new ones.</param>
    /// <returns>
    /// Null if nothing pitched was heard. <see cref="TuningWay.Copies"/> means one bend for all notes, for what is no
    /// plugin too.
    /// </returns>
    public static Finding? Run(ITrialInstrument instrument, TuningWay? only = null, TrialBuffers? buffers = null)
    {
        using TestNotes notes = new(instrument, buffers ?? new TrialBuffers());
        TuningTrial trial = new(notes);
        if (!trial.IsPitched)
        {
            return null;
        }

        TuningWay[] ways = instrument.IsPlugin
            ? [TuningWay.Expression, TuningWay.Mpe, TuningWay.Channels, TuningWay.Mts, TuningWay.Copies]
            : [TuningWay.Mpe, TuningWay.Channels, TuningWay.Mts, TuningWay.Copies];
        Finding found =
            only is { } way ? trial.Try(way) ?? Finding.Assumed(way) with { ErrorCents = 100 } : trial.BestOf(ways);
        double[] offsets = [.. trial.MeasureOffsets(isThorough: !instrument.IsPlugin).DefaultIfEmpty(0)];
        found = found with
        {
            WasHeard = true,
            IsMonophonic = trial.IsMonophonic(),
            LacksChannels = trial.lacksChannels,
            OffsetCents = offsets.Average(),
            OffsetSpreadCents = instrument.IsPlugin ? 0 : offsets.Max() - offsets.Min(),
        };
        notes.Finish();
        return found;
    }

    /// <summary>Silences and untunes an instrument whose trial was broken off.</summary>
    public static void Undo(ITrialInstrument instrument)
    {
        using EventBuffer events = new();
        foreach (int channel in (int[])[0, 1, TuningMessages.LastChannel])
        {
            events.Add(new EngineEvent(EventKind.NoteOff, channel, LowKey, 64));
            events.Add(new EngineEvent(EventKind.NoteOff, channel, HighKey, 64));
            events.Bend(0, channel, 0);
        }

        events.TuneKey(0, LowKey, 0);
        events.TuneKey(0, HighKey, 0);
        events.CloseZone();
        instrument.Play(events, new float[instrument.SampleRateHertz / 5]);
    }

    private static double Miss(float[] sought, float[] heard, double cents) =>
        PitchMeter.Find(sought, heard, 0, 80) is { Level: > LeastLevel } match ? Math.Abs(match.Cents - cents) : 100;

    private Finding BestOf(TuningWay[] ways)
    {
        Finding? best = null;
        foreach (TuningWay way in ways)
        {
            // A worse way must be clearly more exact.
            if (Try(way) is { } found && found.ErrorCents < (best?.ErrorCents - GoodCents ?? UsableCents))
            {
                best = found;
            }

            if (best?.ErrorCents <= GoodCents)
            {
                break;
            }
        }

        return best ?? Finding.Assumed(TuningWay.None);
    }

    private Finding? Try(TuningWay way)
    {
        notes.Open(way);
        BendCurve? curve = TuningMessages.UsesBends(way) ? MeasureBends(way) : Finding.Assumed(way).Curve;
        Finding? found = curve is null ? null : Check(new Finding(way, curve));
        notes.Close(way);
        return found;
    }

    private Finding Check(Finding found)
    {
        TuningWay way = found.Way;
        bool isSpread = way is TuningWay.Mpe or TuningWay.Channels;
        TestNote lower = new(LowKey, TuningMessages.FirstChannel(way), found.Curve.BendFor(LowCents), LowCents);
        TestNote upper = new(HighKey, isSpread ? TuningMessages.LastChannel : 0, found.Curve.BendFor(HighCents), HighCents);
        float[] first = notes.Play(way, way == TuningWay.Copies ? [lower] : [lower, upper]);
        float[] second = way == TuningWay.Copies ? notes.Play(way, [upper]) : first;
        double error = Math.Max(Miss(low, first, LowCents), Miss(high, second, HighCents));
        lacksChannels |= way == TuningWay.Channels && PitchMeter.Find(high, second, 0, 80).Level <= LeastLevel;
        return found with
        {
            ErrorCents = error,
            KeepsFirstPitch = error < UsableCents
                && Miss(low, notes.Play(way, [lower with { IsTunedLate = true }]), LowCents) > -LowCents / 2,
        };
    }

    /// <summary>Null if bends do nothing, or if an MPE zone's master has no say.</summary>
    private BendCurve? MeasureBends(TuningWay way)
    {
        // Small enough for a range of 96 semitones, and then large enough for one of 1.
        const int SmallBend = 256, LargeBend = 4096, ReachCents = 450, NoticedCents = 20;
        int channel = TuningMessages.FirstChannel(way);
        if (way == TuningWay.Mpe && !ObeysMaster())
        {
            return null;
        }

        // Each side by itself: many a synthesizer bends a tone up and an octave down.
        return Side(1) is { } up && Side(-1) is { } down ? BendCurve.Through([(0, 0), .. up, .. down]) : null;

        (int Bend, double Cents)[]? Side(int sign)
        {
            (int bend, double cents) = (SmallBend, sign * CentsOf(sign * SmallBend, 0));
            (bend, cents) = cents < NoticedCents ? (LargeBend, sign * CentsOf(sign * LargeBend, 0)) : (bend, cents);
            if (!(cents >= NoticedCents))
            {
                return null;
            }

            // A near point for the tuning, and a far one for the wheel. Multiples of 128 are exact in seven bits too.
            int[] bends = [BendOf(50), BendOf(200)];
            return [.. bends.Distinct().Select(each => (each, CentsOf(each, (int)(each * cents / bend))))];

            int BendOf(double wanted) => sign * 128 * Math.Clamp((int)Math.Round(wanted * bend / cents / 128), 1, 63);
        }

        double CentsOf(int sent, int expected) =>
            PitchMeter.Find(low, notes.Play(way, [new(LowKey, channel, sent)]), expected, ReachCents)
                is { Likeness: > LeastLikeness } match ? match.Cents : double.NaN;

        // Whatever bends by channel would otherwise pass for MPE, and then lose the pedal and play drums on channel 10.
        bool ObeysMaster() =>
            PitchMeter.Find(low, notes.Play(way, [new(LowKey, channel)], masterBend: 1024), 0, 650).Cents > 8;
    }

    private bool IsMonophonic()
    {
        float[] both = notes.Play(TuningWay.None, [new(LowKey), new(HighKey)]);
        return Math.Min(PitchMeter.Find(low, both, 0, 20).Level, PitchMeter.Find(high, both, 0, 20).Level) < LeastLevel;
    }

    /// <param name="isThorough">
    /// Whether to hold each key for two seconds. A slow vibrato starts alike in each short note,
    /// and passes for an offset.
    /// </param>
    private IEnumerable<double> MeasureOffsets(bool isThorough)
    {
        const int Stretches = 4;
        foreach ((int key, float[] first) in ((int, float[])[])[(LowKey, low), (HighKey, high)])
        {
            float[] tempered = notes.SpectrumOfKey(key);
            foreach (float[] heard in isThorough ? [first, .. notes.Hold(key, Stretches)] : new[] { first })
            {
                // A sound that has died away, or is transposed further, has only noise at the key's partials.
                if (PitchMeter.Find(tempered, heard, 0, 150) is { Likeness: > 0.05 } match
                    && PitchMeter.Find(first, heard, 0, 80).Likeness > LeastLikeness)
                {
                    yield return match.Cents;
                }
            }
        }
    }
}
