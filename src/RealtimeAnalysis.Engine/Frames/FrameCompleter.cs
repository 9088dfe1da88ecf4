using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Expectation;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>Adds to a frame what the audio thread need not wait for: diagrams, lattice points and the affinity of chords.</summary>
internal sealed class FrameCompleter
{
    // A chord must last this long to count, so that a roll or a late release is not one.
    private const double ChordSeconds = 0.06;

    private readonly float[] chordCents = new float[Frame.MostNotes];
    private int chordSize;
    private KeySet chordKeys, latestKeys;
    private double latestSinceSeconds;
    private float affinity;

    public void Complete(ref Frame frame, in ParameterValues settings, in UserTables tables)
    {
        Span<double> heights = stackalloc double[12];
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            heights[pitchClass] = frame.Heights[pitchClass];
        }

        frame.Diagrams = TonnetzPersistence.Compute(heights);
        if (frame.KeyTonic == Frame.NoKey && heights.ContainsAnyExcept(0))
        {
            // The audio's key is worth showing even when the tuning does not follow it.
            (frame.KeyTonic, frame.IsMinor) = KeyFinder.Find(frame.Heights);
        }

        Spell(ref frame, settings, tables);
        CompareChords(frame);
        frame.Affinity = affinity;
    }

    private static void Spell(ref Frame frame, in ParameterValues settings, in UserTables tables)
    {
        Span<TunedNote> notes = frame.NoteSpace[..frame.NoteCount];
        Span<int> keys = stackalloc int[notes.Length];
        Span<float> offsets = stackalloc float[notes.Length];
        Span<LatticePoint> points = stackalloc LatticePoint[notes.Length];
        float referenceCents = Pitch.CentsOfHertz(frame.ReferenceHertz);
        float depth = Math.Max(settings[ParameterId.Depth] / 100, 0.01f);
        int primeLimit = settings.PrimeLimit;
        for (int at = 0; at < notes.Length; at++)
        {
            (keys[at], offsets[at]) = (notes[at].Key, (notes[at].Cents - referenceCents) / depth);
        }

        if ((TuningMode)settings[ParameterId.Mode] == TuningMode.Scale)
        {
            LatticeSet set = tables.SetOf((ScaleChoice)settings[ParameterId.Scale], primeLimit);
            for (int at = 0; at < notes.Length; at++)
            {
                points[at] = set.Snap((100 * (keys[at] - frame.LatticeTonic)) + offsets[at]).Point;
            }
        }
        else
        {
            ChordSpeller.Spell(keys, offsets, frame.LatticeTonic, primeLimit, points);
        }

        for (int at = 0; at < notes.Length; at++)
        {
            notes[at] = notes[at] with { Point = points[at] };
        }
    }

    /// <summary>With no notes, the chord is the audio's strong pitch classes.</summary>
    private void CompareChords(in Frame frame)
    {
        Span<float> cents = stackalloc float[Frame.MostNotes];
        KeySet keys = default;
        int size = 0;
        foreach (TunedNote note in frame.Notes)
        {
            keys.Set(note.Key, true);
            cents[size++] = (100 * note.Key) + note.Cents;
        }

        for (int pitchClass = 0; pitchClass < 12 && frame.NoteCount == 0; pitchClass++)
        {
            if (frame.Chroma[pitchClass] > 0.5f)
            {
                keys.Set(60 + pitchClass, true);
                cents[size++] = 100 * (60 + pitchClass);
            }
        }

        (latestKeys, latestSinceSeconds) = (keys, keys == latestKeys ? latestSinceSeconds : frame.Seconds);
        if (size > 0 && keys != chordKeys && frame.Seconds - latestSinceSeconds >= ChordSeconds)
        {
            affinity = chordSize > 0 ? ChordAffinity.Between(chordCents.AsSpan(0, chordSize), cents[..size]) : 0;
            cents.CopyTo(chordCents);
            (chordKeys, chordSize) = (keys, size);
        }
    }
}
