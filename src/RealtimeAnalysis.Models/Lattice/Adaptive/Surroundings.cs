using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Spectrum;

namespace RealtimeAnalysis.Models.Lattice.Adaptive;

/// <summary>What the solver knows besides the chord.</summary>
internal struct Surroundings
{
    public int PrimeLimit;

    /// <summary>Where each pitch class would rather be, in cents from equal temperament.</summary>
    public Twelve<float> Home;

    /// <summary>The partials that the audio input has now, when following it.</summary>
    public Partials? Band;

    /// <summary>The pitch of A against <see cref="Band"/>.</summary>
    public float ReferenceHertz;

    /// <summary>How far from equal temperament a note may lie. The higher harmonics need more room.</summary>
    public readonly float ReachCents => PrimeLimit switch { <= 5 => 24.9f, 7 => 34, _ => 55 };

    /// <summary>How far a held note may move in all: a syntonic comma, or the higher limits' wider ones.</summary>
    public readonly float MoveCents => PrimeLimit <= 5 ? 21.9f : 2 * ReachCents;
}
