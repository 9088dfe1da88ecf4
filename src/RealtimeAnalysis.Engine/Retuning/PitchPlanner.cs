using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Lattice.Adaptive;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>Says where each key should sound, by the mode, the depth and the reference pitch.</summary>
internal sealed class PitchPlanner : IDisposable
{
    private readonly AdaptiveTuner tuner = SpareParts.Tuners.Take();
    private readonly KeyboardScale scale = new();
    private Surroundings around = new() { PrimeLimit = 5 };
    private float depth = 1;
    private bool hasBandKey;

    public TuningMode Mode { get; private set; }

    /// <summary>How far the reference is from A = 440 Hz.</summary>
    public float ReferenceCents { get; set; }

    public float ReferenceHertz => Pitch.HertzOfCents(ReferenceCents);

    public int Tonic => scale.Tonic;

    /// <summary>The partials to be smooth against, while the tuning follows audio.</summary>
    public Partials? Band
    {
        get => around.Band;
        set => around.Band = value;
    }

    /// <summary>
    /// Returns whether the chord must be planned again. The depth and the reference only scale and shift it.
    /// </summary>
    public bool Configure(in ParameterValues settings, in UserTables tables, MusicalKey? key)
    {
        var before = (Mode, around.PrimeLimit, hasBandKey ? Tonic : -1);
        Mode = (TuningMode)settings[ParameterId.Mode];
        depth = settings[ParameterId.Depth] / 100;
        around.PrimeLimit = settings.PrimeLimit;
        hasBandKey = settings.IsOn(ParameterId.FollowAudio) && (key is not null || settings.IsOn(ParameterId.Tonic));
        scale.Lay(settings, tables, key);
        return Mode == TuningMode.Scale || before != (Mode, around.PrimeLimit, hasBandKey ? Tonic : -1);
    }

    /// <summary>Cents from equal temperament at A = 440 Hz.</summary>
    public float Cents(int key) => ReferenceCents + (depth * (Mode == TuningMode.Scale ? scale.OffsetCents(key) : tuner.OffsetCents(key)));

    /// <summary>A Scala key map may leave keys out.</summary>
    public bool IsSilent(int key) => Mode == TuningMode.Scale && scale.IsSilent(key);

    /// <summary>Whether a key that was down already may go to its new pitch without a glide.</summary>
    public bool MayJump(int key) => Mode == TuningMode.Adaptive && tuner.WasFree(key);

    public void Strike(int key, double seconds) => tuner.Strike(key, seconds);

    public void Reset() => tuner.Reset();

    public void Dispose()
    {
        tuner.Clear();
        SpareParts.Tuners.Return(tuner);
    }

    public void Plan(KeySet down, KeySet pedalled, double seconds)
    {
        if (Mode == TuningMode.Scale)
        {
            foreach (int key in down | pedalled)
            {
                tuner.Adopt(key, scale.OffsetCents(key));
            }

            return;
        }

        if (hasBandKey)
        {
            // A band does not drift with us, so home is the just scale on its tonic.
            for (int pitchClass = 0; pitchClass < 12; pitchClass++)
            {
                around.Home[pitchClass] = JustIntervals.Of(JustIntervals.Between(Tonic, pitchClass), Math.Min(around.PrimeLimit, 5)).OffsetCents;
            }
        }
        else
        {
            tuner.LeanHome(around.Home, around.PrimeLimit);
        }

        around.ReferenceHertz = ReferenceHertz;
        tuner.Solve(down, pedalled, seconds, Mode == TuningMode.Steady, around);
    }
}
