using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>
/// Places a chord on the lattice. It tries each pure shape, slid onto a sounding note or towards home, and the new notes
/// fitted one by one around the old. The cheapest wins, by impurity, held notes heard to move, and distance from home.
/// </summary>
internal sealed class ChordSolver
{
    // Bounds the work for an event, however many notes sound.
    private const int MostAnchors = 4, MostPolished = 8;

    private readonly ChordShapes threeLimit = ChordShapes.ThreeLimit;
    private readonly ChordShapes fiveLimit = ChordShapes.FiveLimit;
    private readonly Shortlist shortlist = new();
    private Surroundings around;

    public Chord Chord { get; } = new();

    public Placement Solve(in Surroundings surroundings)
    {
        around = surroundings;
        ChordShapes shapes = around.PrimeLimit == 3 ? threeLimit : fiveLimit;
        int classes = Chord.PlayedClasses, root = JustIntervals.HarmonicRoot(classes, around.PrimeLimit);
        shortlist.Clear();
        if (root >= 0)
        {
            Twelve<float> harmonic = default;
            for (int pitchClass = 0; pitchClass < 12; pitchClass++)
            {
                harmonic[pitchClass] = JustIntervals.Of(JustIntervals.Between(root, pitchClass), around.PrimeLimit).OffsetCents;
            }

            Chord.Tabulate(shapes.FirstSpelling, harmonic);
            TryShape(harmonic);
        }
        else
        {
            Chord.Tabulate(shapes.FirstSpelling, []);
            for (int rank = 0; rank < shapes.CountFor(classes); rank++)
            {
                TryShape(shapes.Shape(classes, rank));
            }
        }

        FitNoteByNote(shapes);
        if (shortlist.BestFaultCents > 1)
        {
            Polish(shortlist.Best);
        }

        return shortlist.Choose(Chord, around);
    }

    private void TryShape(in Twelve<float> shape)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        CentsRange slides = new(float.MinValue, float.MaxValue);
        float homeward = 0, played = 0;
        foreach (ref readonly Voice voice in voices)
        {
            if (voice.Freedom != Freedom.Pedalled)
            {
                slides = slides.NarrowedTo(new CentsRange(-around.ReachCents, around.ReachCents) - shape[voice.PitchClass]);
                homeward += around.Home[voice.PitchClass] - shape[voice.PitchClass];
                played++;
            }
        }

        homeward /= played;
        CentsRange reachable = slides;
        foreach (ref readonly Voice voice in voices)
        {
            reachable = voice.Freedom == Freedom.Held ? reachable.NarrowedTo(voice.Allowed - shape[voice.PitchClass]) : reachable;
        }

        TrySlide(shape, reachable.Clamp(homeward));
        TryAnchors(shape, slides, reachable, homeward);
        if (around.Band is not null && voices[0].Freedom == Freedom.Free)
        {
            // The band may be on a neighbouring spelling of the same chord.
            float onHome = around.Home[voices[0].PitchClass] - shape[voices[0].PitchClass];
            for (int commas = -1; commas <= 1; commas++)
            {
                TrySlide(shape, reachable.Clamp(onHome + (commas * JustIntervals.SyntonicCommaCents)));
            }
        }
    }

    /// <summary>Slides the shape onto each sounding note, and from there as far towards home as goes unheard.</summary>
    private void TryAnchors(in Twelve<float> shape, CentsRange slides, CentsRange reachable, float homeward)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        uint covered = 0;
        for (int anchor = 0, tried = 0; anchor < voices.Length && tried < MostAnchors; anchor++)
        {
            int anchorClass = voices[anchor].PitchClass;
            if (voices[anchor].Freedom == Freedom.Free || ((covered >> anchor) & 1) != 0 || ((Chord.PlayedClasses >> anchorClass) & 1) == 0)
            {
                continue;
            }

            tried++;
            float exact = voices[anchor].Cents - shape[anchorClass];
            CentsRange unheard = slides.NarrowedTo(voices[anchor].Unheard - shape[anchorClass]);
            for (int other = 0; other < voices.Length; other++)
            {
                ref readonly Voice voice = ref voices[other];
                if (voice.Freedom != Freedom.Free && ((Chord.PlayedClasses >> voice.PitchClass) & 1) != 0)
                {
                    covered |= Math.Abs(voice.Cents - shape[voice.PitchClass] - exact) < 0.05f ? 1u << other : 0;
                    unheard = voice.Freedom == Freedom.Held ? unheard.NarrowedTo(voice.Unheard - shape[voice.PitchClass]) : unheard;
                }
            }

            unheard = unheard.NarrowedTo(reachable);
            float nearest = unheard.Clamp(exact), crept = unheard.Clamp(homeward);
            TrySlide(shape, nearest);
            if (crept != nearest)
            {
                TrySlide(shape, crept);
            }
        }
    }

    /// <summary>Offers the slid shape twice if need be: with every held note joining it, and with those that would be heard staying.</summary>
    private void TrySlide(in Twelve<float> shape, float slideCents)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        Placement joining = default, staying = default;
        bool differ = false;
        for (int at = 0; at < voices.Length; at++)
        {
            ref readonly Voice voice = ref voices[at];
            joining[at] = voice.Allowed.Clamp(shape[voice.PitchClass] + slideCents);
            bool isHeard = !voice.Unheard.Holds(joining[at]);
            staying[at] = isHeard ? voice.Cents : joining[at];
            differ |= isHeard;
        }

        Offer(joining);
        if (differ)
        {
            Offer(staying);
        }
    }

    /// <summary>Leaves the old notes, and makes each new one pure to whichever placed note suits the rest best.</summary>
    private void FitNoteByNote(ChordShapes shapes)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        Placement placement = default, presence = default;
        for (int at = 0; at < voices.Length; at++)
        {
            (placement[at], presence[at]) = voices[at].Freedom == Freedom.Free ? (0, 0) : (voices[at].Cents, 1f);
        }

        for (int next = 0; next < voices.Length; next++)
        {
            if (presence[next] > 0)
            {
                continue;
            }

            float home = around.Home[voices[next].PitchClass], least = float.MaxValue;
            placement[next] = voices[next].Allowed.Clamp(home);
            for (int from = 0; from < voices.Length; from++)
            {
                if (presence[from] == 0)
                {
                    continue;
                }

                bool isJudged = Chord.IsJudged(from, next, out float step);
                for (int spelling = 0; spelling < (isJudged ? 1 : 2); spelling++)
                {
                    step = spelling == 0 ? step : shapes.OtherSpelling[JustIntervals.Between(voices[from].PitchClass, voices[next].PitchClass)];
                    float pure = placement[from] + step, cents = voices[next].Allowed.Clamp(pure);
                    float cost = CostAt(next, cents, placement, presence) + (0.1f * Math.Abs(pure - cents));
                    (placement[next], least) = cost < least ? (cents, cost) : (placement[next], least);
                }
            }

            presence[next] = 1;
        }

        Offer(placement);
    }

    /// <summary>Where no shape is pure, as under a pedal, moves each voice in turn to wherever it is purest against the rest.</summary>
    private void Polish(Placement placement)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        Placement everyone = default;
        ((Span<float>)everyone).Fill(1);
        for (int at = 0; at < Math.Min(voices.Length, MostPolished) && voices[at].Freedom <= Freedom.Held; at++)
        {
            float best = placement[at], least = CostAt(at, best, placement, everyone);
            for (int from = 0; from <= voices.Length && least > 0; from++)
            {
                // The last try is as far towards the best as the voice can go unheard.
                float step = 0;
                if (from == voices.Length || Chord.IsJudged(from, at, out step))
                {
                    float cents = from == voices.Length ? voices[at].Unheard.Clamp(best) : voices[at].Allowed.Clamp(placement[from] + step);
                    float cost = Math.Abs(cents - best) > 0.05f ? CostAt(at, cents, placement, everyone) : least;
                    (best, least) = cost < least ? (cents, cost) : (best, least);
                }
            }

            placement[at] = best;
        }

        Offer(placement);
    }

    private float CostAt(int voice, float cents, in Placement placement, in Placement presence)
    {
        float drift = cents - around.Home[Chord.Voices[voice].PitchClass];
        return Chord.ImpurityCents(voice, cents, placement, presence) + Chord.Voices[voice].PriceOf(cents) + (Prices.NoteDrift * drift * drift);
    }

    private void Offer(in Placement placement)
    {
        ReadOnlySpan<Voice> voices = Chord.Voices;
        float faultCents = Chord.ImpurityCents(placement), squaredDrift = 0, played = 0;
        for (int at = 0; at < voices.Length; at++)
        {
            ref readonly Voice voice = ref voices[at];
            faultCents += voice.PriceOf(placement[at]);
            if (voice.Freedom != Freedom.Pedalled)
            {
                float drift = placement[at] - around.Home[voice.PitchClass];
                squaredDrift += drift * drift;
                played++;
            }
        }

        shortlist.Offer(placement, voices.Length, faultCents, Prices.ChordDrift * squaredDrift / Math.Max(played, 1));
    }
}
