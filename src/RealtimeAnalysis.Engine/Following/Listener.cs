using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>Draws from each hop, and the notes that sound in it, the Tonnetz heights, the key and the reference pitch.</summary>
internal sealed class Listener(Retuner retuner)
{
    // Heights are shown against the tallest or this, so that they sink in a long silence.
    private const float LeastTallestSeconds = 0.05f;

    private readonly KeyFollower keyFollower = new();
    private readonly PitchFollower pitchFollower = new();
    private FadingWeights soundedSeconds;
    private Twelve<float> heights;
    private HeightChoice heightSource;
    private float concertHertz, concertCents, memorySeconds;

    public bool FollowsAudio { get; private set; }

    public MusicalKey? Key => keyFollower.Key;

    public ReadOnlySpan<float> Heights => heights;

    /// <summary>From A = 440 Hz.</summary>
    public float ReferenceCents => concertCents + pitchFollower.Cents;

    public void Configure(in ParameterValues settings)
    {
        if (FollowsAudio != settings.IsOn(ParameterId.FollowAudio) || concertHertz != settings[ParameterId.ConcertPitch])
        {
            pitchFollower.Reset();
        }

        (FollowsAudio, concertHertz) = (settings.IsOn(ParameterId.FollowAudio), settings[ParameterId.ConcertPitch]);
        (heightSource, memorySeconds) = ((HeightChoice)settings[ParameterId.HeightSource], settings[ParameterId.Memory]);
        concertCents = Pitch.CentsOfHertz(concertHertz);
    }

    /// <summary>Returns whether the key changed.</summary>
    public bool Hear(AudioAnalyzer analyzer, double nowSeconds)
    {
        float seconds = (float)(analyzer.HopSamples / analyzer.SampleRate);
        Twelve<float> played = default, raised = default;
        foreach (Note note in retuner.Table.Notes)
        {
            played[note.Key % 12] = note.IsTuned ? 1 : played[note.Key % 12];
            if (FollowsAudio && note.IsTuned)
            {
                float cents = (100 * (note.Key - Pitch.ConcertKey)) + note.PlayedCents + retuner.Router.Input.WheelCents(note);
                pitchFollower.OwnPitches.Note(Pitch.HertzOfCents(cents), nowSeconds);
            }
        }

        if (FollowsAudio)
        {
            pitchFollower.OwnPitches.Expire(nowSeconds);
            pitchFollower.Hear(analyzer, concertHertz, seconds);
        }

        retuner.Planner.Band = pitchFollower.HearsPitch ? analyzer.Peaks : null;
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            float chroma = analyzer.Chroma[pitchClass];
            raised[pitchClass] = Math.Max(heightSource == HeightChoice.Notes ? 0 : chroma, heightSource == HeightChoice.Audio ? 0 : played[pitchClass]);
            played[pitchClass] += pitchFollower.HearsPitch ? chroma : 0;
        }

        Raise(raised, seconds);
        return keyFollower.Hear(played, seconds);
    }

    /// <summary>Keeps the reference and the key: a band does not retune because the transport jumped.</summary>
    public void Reset()
    {
        (soundedSeconds, heights, retuner.Planner.Band) = (default, default, null);
        keyFollower.Reset();
    }

    private void Raise(ReadOnlySpan<float> strengths, float seconds)
    {
        soundedSeconds.Advance(strengths, seconds, memorySeconds);
        float tallest = LeastTallestSeconds;
        foreach (float value in soundedSeconds.Values)
        {
            tallest = float.MaxNative(tallest, value);
        }

        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            heights[pitchClass] = soundedSeconds.Values[pitchClass] / tallest;
        }
    }
}
