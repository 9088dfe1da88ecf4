using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Memory;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;

namespace RealtimeAnalysis.Engine.Following;

/// <summary>Draws from each hop, and the notes that sound in it, the Tonnetz heights, the key and the reference pitch.</summary>
internal sealed class Listener(Retuner retuner, NativeArena arena)
{
    // Heights are shown against the tallest or this, so that they sink in a long silence.
    private const float LeastTallestSeconds = 0.05f;

    private readonly KeyFollower keyFollower = new();
    private readonly PitchFollower pitchFollower = new(arena);
    private FadingWeights soundedSeconds;
    private Twelve<float> heights;
    private HeightChoice heightSource;
    private float concertHertz, concertCents, memorySeconds;

    public bool FollowsAudio { get; private set; }

    public MusicalKey? Key => keyFollower.Key;

    public ReadOnlySpan<float> Heights => heights;

    /// <summary>From A = 440 Hz.</summary>
    public float ReferenceCents => concertCents + pitchFollower.Cents;

    public HeardStandard Standard => new(Pitch.HertzOfCents(concertCents + pitchFollower.HeardCents), pitchFollower.Confidence);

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
        foreach (NoteTable table in retuner.Planner.Tables)
        {
            foreach (Note note in table.Notes)
            {
                played[note.Key % 12] = note.IsTuned ? 1 : played[note.Key % 12];
            }
        }

        foreach (Note note in FollowsAudio ? retuner.Table.Notes : [])
        {
            if (note.IsTuned)
            {
                float cents = retuner.Router.Input.Pitch.SoundingCents(note);
                pitchFollower.OwnPitches.Note(Pitch.HertzOfKey<float>(note.Key, cents), nowSeconds);
            }
        }

        if (FollowsAudio)
        {
            pitchFollower.OwnPitches.Expire(nowSeconds);
            pitchFollower.Hear(analyzer.PitchedPartials, concertHertz, seconds, ((ReadOnlySpan<float>)played).Contains(1));
        }

        retuner.Planner.Band = FollowsAudio ? analyzer.PitchedPartials : null;
        for (int pitchClass = 0; pitchClass < 12; pitchClass++)
        {
            // A pitch class counts once however it is doubled, as it does when played.
            float heard = Math.Min(analyzer.PitchClasses[pitchClass], 1);
            raised[pitchClass] = Math.Max(heightSource == HeightChoice.Notes ? 0 : heard, heightSource == HeightChoice.Audio ? 0 : played[pitchClass]);
            played[pitchClass] += retuner.Planner.Band is null ? 0 : heard;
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
