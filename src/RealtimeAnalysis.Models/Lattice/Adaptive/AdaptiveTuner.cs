using System.Numerics;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>Remembers where each sounding key lies and how far it has moved, and has the solver place the chord anew.</summary>
internal sealed class AdaptiveTuner
{
    // A note this young has no pitch for the ear yet, so a rolled chord can be tuned as one.
    private const double SettleSeconds = 0.027;

    // Under the smallest change of pitch that listeners notice in a note.
    private const float UnheardCents = 2.8f;

    // For each fifth towards the sharp side: about a sixth-comma meantone.
    private const float MeantoneLeanCents = -2;

    // Pure fifths lean the other way, and exactly so.
    private const float PythagoreanLeanCents = 1.955f;

    // The neighbourhood remembers some twenty notes.
    private const float KeptPerNote = 0.95f;

    private readonly ChordSolver solver = new();
    private readonly KeyHistory[] keys = new KeyHistory[128];

    // The recent notes as a direction on the circle of fifths.
    private Vector2 neighbourhood;

    /// <summary>Cents from equal temperament.</summary>
    public float OffsetCents(int key) => keys[key].Cents;

    /// <summary>Whether the last solution was free to put the key anywhere, with no glide.</summary>
    public bool WasFree(int key) => keys[key].WasFree;

    public void Strike(int key, double seconds)
    {
        keys[key] = new KeyHistory { IsNew = true, StruckSeconds = seconds };
        (float sine, float cosine) = float.SinCosPi(key * 7 % 12 / 6f);
        neighbourhood = (neighbourhood * KeptPerNote) + new Vector2(cosine, sine);
    }

    /// <summary>Takes note of a key that something else has placed.</summary>
    public void Adopt(int key, float cents) => keys[key] = new KeyHistory { Cents = cents, Span = new(cents, cents), StruckSeconds = double.NegativeInfinity };

    public void Reset() => neighbourhood = default;

    /// <summary>Forgets the keys too, and so is as a new one.</summary>
    public void Clear()
    {
        Reset();
        Array.Clear(keys);
    }

    /// <summary>
    /// Leans each pitch class as meantone would, flatter towards the sharp side of the recent notes.
    /// Pure thirds pull the same way, so a chord placed there leaves room for the chords likely to follow.
    /// </summary>
    public void LeanHome(Span<float> home, int primeLimit)
    {
        float centre = float.Atan2Pi(neighbourhood.Y, neighbourhood.X) * 6;
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            // Music borrows more sharps than flats, so the circle is cut on the sharp side's far end.
            float fifths = (pitchClass * 7 % 12) - centre;
            home[pitchClass] = (primeLimit == 3 ? PythagoreanLeanCents : MeantoneLeanCents) * (fifths - (12 * MathF.Floor((fifths + 5.5f) / 12)));
        }
    }

    /// <summary>Places every key of <paramref name="down"/> and each new key of <paramref name="pedalled"/>.</summary>
    public void Solve(KeySet down, KeySet pedalled, double seconds, bool isSteady, in Surroundings around)
    {
        Chord chord = solver.Chord;
        chord.Clear();
        bool canChange = false;
        for (Freedom freedom = Freedom.Free; freedom <= Freedom.Pedalled; freedom++)
        {
            foreach (int key in down | pedalled)
            {
                ref KeyHistory history = ref keys[key];
                if (FreedomOf(history, down.Has(key), seconds, isSteady) == freedom)
                {
                    history.WasFree = freedom == Freedom.Free;
                    history.Voice = chord.Add(VoiceOf(key, freedom, around));
                    canChange |= freedom <= Freedom.Held;
                }
            }
        }

        if (!canChange)
        {
            return;
        }

        Placement placement = solver.Solve(around);
        foreach (int key in down | pedalled)
        {
            ref KeyHistory history = ref keys[key];
            if (history.Voice >= 0 && chord.Voices[history.Voice].Freedom <= Freedom.Held)
            {
                float cents = history.Cents = placement[history.Voice];
                history.Span = history.WasFree ? new(cents, cents) : new(Math.Min(history.Span.Low, cents), Math.Max(history.Span.High, cents));
            }

            history.IsNew = false;
        }
    }

    private static Freedom FreedomOf(in KeyHistory history, bool isDown, double seconds, bool isSteady) =>
        history.IsNew ? Freedom.Free
        : !isDown ? Freedom.Pedalled
        : isSteady ? Freedom.Fixed
        : seconds - history.StruckSeconds <= SettleSeconds ? Freedom.Free
        : Freedom.Held;

    private Voice VoiceOf(int key, Freedom freedom, in Surroundings around)
    {
        ref KeyHistory history = ref keys[key];
        CentsRange reach = new(-around.ReachCents, around.ReachCents), still = new(history.Cents, history.Cents), span = history.Span;
        Voice voice = new() { PitchClass = key % 12, LowestKey = key, Freedom = freedom, Cents = history.Cents, Weight = 1 };
        voice.Allowed = voice.Unheard = freedom == Freedom.Free ? reach : still;
        if (freedom == Freedom.Held)
        {
            bool hasMoved = span.High - span.Low > UnheardCents + 0.01f;
            voice.Allowed = reach.NarrowedTo(new(span.High - around.MoveCents, span.Low + around.MoveCents));
            voice.Unheard = voice.Allowed.NarrowedTo(hasMoved ? new(history.Cents - UnheardCents, history.Cents + UnheardCents) : new(span.High - UnheardCents, span.Low + UnheardCents));
            voice.MovePrice = hasMoved ? Prices.LaterMove : Prices.FirstMove;
        }

        return voice;
    }

    private struct KeyHistory
    {
        public float Cents;

        /// <summary>The lowest and highest that it has been since it settled.</summary>
        public CentsRange Span;

        public double StruckSeconds;
        public int Voice;
        public bool IsNew;
        public bool WasFree;
    }
}
