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
    private readonly AdaptiveTuner ownTuner = SpareParts.Tuners.Take();
    private readonly KeyboardScale scale = new();
    private Surroundings around = new() { PrimeLimit = 5 };
    private float depth = 1;
    private bool hasBandKey;
    private PitchPlanner lead;
    private NoteTable[] tables;
    private int plans;

    public PitchPlanner(NoteTable table) => (lead, tables) = (this, [table]);

    /// <summary>The notes that make up the chord: of this engine, and of any that it is tuned together with.</summary>
    public ReadOnlySpan<NoteTable> Tables => tables;

    /// <summary>Rises whenever one of those engines plans the chord.</summary>
    public int PlanCount => lead.plans;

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

    private AdaptiveTuner Tuner => lead.ownTuner;

    public void Join(PitchPlanner leader, NoteTable[] all) => (lead, tables) = (leader, all);

    /// <summary>
    /// Returns whether the chord must be planned again. The depth and the reference only scale and shift it.
    /// </summary>
    public bool Configure(in ParameterValues settings, in UserTables userTables, MusicalKey? key)
    {
        var before = (Mode, around.PrimeLimit, hasBandKey ? Tonic : -1);
        Mode = (TuningMode)settings[ParameterId.Mode];
        depth = settings[ParameterId.Depth] / 100;
        around.PrimeLimit = settings.PrimeLimit;
        hasBandKey = settings.IsOn(ParameterId.FollowAudio) && (key is not null || settings.IsOn(ParameterId.Tonic));
        scale.Lay(settings, userTables, key);
        return Mode == TuningMode.Scale || before != (Mode, around.PrimeLimit, hasBandKey ? Tonic : -1);
    }

    /// <summary>Cents from equal temperament at A = 440 Hz.</summary>
    public float Cents(int key) => ReferenceCents + (depth * (Mode == TuningMode.Scale ? scale.OffsetCents(key) : Tuner.OffsetCents(key)));

    /// <summary>A Scala key map may leave keys out.</summary>
    public bool IsSilent(int key) => Mode == TuningMode.Scale && scale.IsSilent(key);

    /// <summary>Whether a key that was down already may go to its new pitch without a glide.</summary>
    public bool MayJump(int key) => Mode == TuningMode.Adaptive && Tuner.WasFree(key);

    public void Strike(int key, double seconds) => Tuner.Strike(key, seconds);

    public void Reset() => Tuner.Reset();

    public void Dispose()
    {
        ownTuner.Clear();
        SpareParts.Tuners.Return(ownTuner);
    }

    public void Plan(KeySet down, KeySet pedalled, double seconds)
    {
        lead.plans++;
        if (Mode == TuningMode.Scale)
        {
            foreach (int key in down | pedalled)
            {
                Tuner.Adopt(key, scale.OffsetCents(key));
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
            Tuner.LeanHome(around.Home, around.PrimeLimit);
        }

        around.ReferenceHertz = ReferenceHertz;
        Tuner.Solve(down, pedalled, seconds, Mode == TuningMode.Steady, around);
    }
}
