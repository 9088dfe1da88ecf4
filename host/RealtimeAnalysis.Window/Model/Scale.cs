using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Window.Model;

/// <summary>A note of the scale.</summary>
/// <param name="Key">Its pitch as a MIDI key with a fraction, at A = 440 Hz.</param>
internal readonly record struct ScaleNote(double Key, string Name);

/// <summary>The engine's scale, as the editor changes it and the strip plays it.</summary>
internal sealed class Scale(Session session)
{
    private static readonly int[] PrimeLimits = [.. Parameters.Of(ParameterId.PrimeLimit).Choices.Select(int.Parse)];

    private LatticeSet set;
    private int setVersion = -1;

    public LatticeSet Set
    {
        get
        {
            if (setVersion != session.SettingsVersion)
            {
                (set, setVersion) = (session.Tables.SetOf(Choice, PrimeLimit), session.SettingsVersion);
            }

            return set;
        }
    }

    /// <summary>The pitch class of 1/1.</summary>
    public int Tonic => ChosenTonic >= 0 ? ChosenTonic : session.Now.Tonic;

    /// <summary>Whether keys follow the scale too. The strip always does.</summary>
    public bool TunesNotes => (TuningMode)session[ParameterId.Mode] == TuningMode.Scale;

    /// <summary>The Scala table that stands in for the set, if one does.</summary>
    public string? TableName => Choice == ScaleChoice.Scala && session.Tables.HasScala ? session.Tables.ScalaName.ToString() : null;

    private ScaleChoice Choice => (ScaleChoice)session[ParameterId.Scale];

    private int ChosenTonic => (int)session[ParameterId.Tonic] - 1;

    private int PrimeLimit => PrimeLimits[(int)session[ParameterId.PrimeLimit]];

    private double ReferenceSemitones => Pitch.CentsOfHertz(session.Now.ReferenceHertz) / 100;

    /// <summary>Adds or removes a point. The last one stays, and a full set takes no more.</summary>
    public void Toggle(LatticePoint point)
    {
        var edited = Set;
        if (!edited.Add(point) && edited.Points.Length > 1)
        {
            edited.Remove(point);
        }

        Use(edited);
    }

    /// <summary>Raises the prime limit if the set needs it.</summary>
    public void Use(LatticeSet chosen)
    {
        int limit = chosen.Points.ToArray().Max(point => point.PrimeLimit);
        if (limit > PrimeLimit)
        {
            session[ParameterId.PrimeLimit] = Array.IndexOf(PrimeLimits, limit);
        }

        session.SetCustomSet(chosen);
        session[ParameterId.Scale] = (int)ScaleChoice.Custom;
    }

    /// <summary>The pitch of a point in the octave above the tonic next to middle C.</summary>
    public double KeyOf(LatticePoint point) => 60 + (Tonic > 6 ? Tonic - 12 : Tonic) + (point.Cents / 100) + ReferenceSemitones;

    /// <summary>The nearest note of the scale, tuned as far as the depth says.</summary>
    public ScaleNote Snap(double key)
    {
        double origin = Tonic + ReferenceSemitones;
        var (point, cents) = Set.Snap(100 * (key - origin));
        double pitch = TableName is null ? origin + (cents / 100) : NearestInTable(key), tempered = Math.Round(pitch - ReferenceSemitones);
        string name = TableName is null ? $"{NoteNames.Of(point, Tonic)} {point}" : $"{NoteNames.OfKey((int)tempered)} {NoteNames.Signed(100 * (pitch - ReferenceSemitones - tempered))} ¢";
        return new ScaleNote(double.Lerp(tempered + ReferenceSemitones, pitch, session[ParameterId.Depth] / 100), name);
    }

    private double NearestInTable(double key) => ((ReadOnlySpan<float>)session.Tables.ScalaHertz).ToArray()
        .Where(hertz => hertz > 0)
        .Select(hertz => Pitch.KeyOfHertz<double>(hertz) + Math.Max(ChosenTonic, 0) + ReferenceSemitones)
        .MinBy(pitch => Math.Abs(pitch - key));
}
