using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>The chosen lattice set or Scala scale, laid on the 128 keys.</summary>
internal sealed class KeyboardScale
{
    // NaN for a silent key.
    private KeyTable offsetCents;

    public int Tonic { get; private set; }

    public float OffsetCents(int key) => IsSilent(key) ? 0 : offsetCents[key];

    public bool IsSilent(int key) => float.IsNaN(offsetCents[key]);

    public void Lay(in ParameterValues settings, in UserTables tables, MusicalKey? key)
    {
        var choice = (ScaleChoice)settings[ParameterId.Scale];
        bool isInUse = (TuningMode)settings[ParameterId.Mode] == TuningMode.Scale;
        int chosenTonic = (int)settings[ParameterId.Tonic] - 1;
        Tonic = chosenTonic >= 0 ? chosenTonic : key is { } found ? TonicFor(found, isInUse ? choice : default) : 0;
        if (!isInUse)
        {
            return;
        }

        if (choice == ScaleChoice.Scala && tables.HasScala)
        {
            LayScala(tables.ScalaHertz, Math.Max(chosenTonic, 0));
            return;
        }

        LatticeSet set = tables.SetOf(choice, settings.PrimeLimit);
        for (int semitones = 0; semitones < 12; semitones++)
        {
            float offset = (float)set.Snap(100 * semitones).Cents - (100 * semitones);
            for (int at = (Tonic + semitones) % 12; at < 128; at += 12)
            {
                offsetCents[at] = offset;
            }
        }
    }

    /// <summary>A major set goes on a minor key's relative major, and the reverse, so that the key keeps its notes.</summary>
    private static int TonicFor(MusicalKey key, ScaleChoice choice) => (choice, key.IsMinor) switch
    {
        (ScaleChoice.Major, true) => (key.Tonic + 3) % 12,
        (ScaleChoice.Minor, false) => (key.Tonic + 9) % 12,
        _ => key.Tonic,
    };

    private void LayScala(ReadOnlySpan<float> hertz, int semitonesUp)
    {
        for (int key = 0; key < 128; key++)
        {
            int source = key - semitonesUp;
            offsetCents[key] = source >= 0 && hertz[source] > 0
                ? (float)Pitch.CentsAboveKey<double>(hertz[source], source)
                : float.NaN;
        }
    }
}
