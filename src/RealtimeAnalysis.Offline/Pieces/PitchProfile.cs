using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Following;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Morphology;
using RealtimeAnalysis.Models.Tonnetz;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Recordings;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>What a piece does with the twelve pitch classes: the source of its key and its fingerprint.</summary>
/// <remarks>Any thread but an audio thread. Once made it does not change, so threads may share it.</remarks>
/// <example>
/// <code>
/// MusicalKey? key = PitchProfile.Of("chorale.mid").Key;
/// </code>
/// </example>
public sealed class PitchProfile
{
    // Enough to decide between a key and its relative or its dominant, which score within a tenth or two, but not to overrule the notes.
    private const float EndingBonus = 0.2f;

    private readonly double[] seconds = new double[12];

    // For each pitch class, its share of the bass at the end.
    private readonly float[] ending = new float[12];

    private PitchProfile()
    {
    }

    /// <summary>For each pitch class, C first, the summed lengths of its notes, written or heard.</summary>
    public IReadOnlyList<double> Seconds => seconds;

    /// <summary>The key whose pattern fits best, helped by the bass on which the piece ends; null if nothing sounds.</summary>
    public MusicalKey? Key => seconds.Max() == 0 ? null : Enumerable.Range(0, 24)
        .Select(index => new MusicalKey(index % 12, index >= 12))
        .MaxBy(key => Fit(key) + (EndingBonus * Closure(key)));

    /// <summary>A recording's own A, within half a semitone of 440 Hz. Null for MIDI, and for sound that keeps to no tempered scale.</summary>
    public double? StandardHertz { get; private set; }

    internal float[] Weights => [.. Relative(seconds).Select(height => (float)height)];

    /// <summary>Reads a MIDI or audio file, told by its content.</summary>
    /// <param name="warn">Told when the file is cut off or damaged.</param>
    /// <param name="progress">Told the share of a recording that is done.</param>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static PitchProfile Of(string path, Action<string>? warn = null, Action<double>? progress = null) =>
        With(PartialMethod.Resolved, path, warn, progress);

    /// <summary>The same, with a choice of how a recording's partials are found.</summary>
    public static PitchProfile With(PartialMethod partials, string path, Action<string>? warn, Action<double>? progress)
    {
        using PipedInput? job = PipedInput.BeginJob();
        return FileKinds.Of(path) switch
        {
            FileKind.Midi => Of(MidiFile.Read(path, warn).Notes()),
            var kind and (FileKind.Unknown or FileKind.Score) =>
                throw new InputException(path, FileKinds.Refusal(kind, $"MIDI or {FileKinds.Recordings}")),
            _ => AtItsOwnStandard(new RecordingStream(path, partials, warn, progress)),
        };
    }

    internal static PitchProfile Of(IReadOnlyList<MidiNote> notes)
    {
        // Notes that stop just as the last one starts are not part of the last chord.
        const double OverlapSeconds = 0.05;
        PitchProfile profile = new();
        foreach (MidiNote note in notes)
        {
            profile.seconds[note.Key % 12] += note.EndSeconds - note.StartSeconds;
        }

        if (notes is [.., var last])
        {
            profile.ending[notes.Where(note => Math.Max(note.EndSeconds - OverlapSeconds, note.StartSeconds + OverlapSeconds) > last.StartSeconds).Min(note => note.Key) % 12] = 1;
        }

        return profile;
    }

    /// <summary>Divided by the tallest.</summary>
    internal static double[] Relative(IReadOnlyList<double> heights) => [.. heights.Select(height => height == 0 ? 0 : height / heights.Max())];

    internal float Fit(MusicalKey key) => KeyFinder.Score(Weights, key);

    // A piece in a minor key may also end on its dominant, by a Phrygian cadence.
    private float Closure(MusicalKey key) => ending[key.Tonic] + (key.IsMinor ? ending[(key.Tonic + 7) % 12] / 2 : 0);

    /// <summary>A recording far from 440 Hz has its notes astride the semitones, and is heard a second time around its own standard.</summary>
    private static PitchProfile AtItsOwnStandard(RecordingStream stream)
    {
        const float HarmlessCents = 15;
        PitchProfile profile = OfRecording(stream);
        return stream.Partials == PartialMethod.Resolved && profile.StandardHertz is { } hertz && Math.Abs(Pitch.CentsOfHertz(hertz)) > HarmlessCents
            ? OfRecording(stream with { ConcertHertz = (float)hertz, Warn = null })
            : profile;
    }

    private static PitchProfile OfRecording(RecordingStream stream)
    {
        const float EndingSeconds = 1, AudibleShare = 0.05f, BassShare = 0.2f, LowestBassHertz = 50;
        PitchProfile profile = new();
        StandardMeter standard = new();
        FadingWeights bass = default;
        float loudest = 0;
        stream.Run(atHop: null, Observe);
        profile.StandardHertz = standard.Hertz;
        ((ReadOnlySpan<float>)bass.Values).CopyTo(profile.ending);
        float total = profile.ending.Sum() + float.Epsilon;
        foreach (ref float share in profile.ending.AsSpan())
        {
            share /= total;
        }

        return profile;

        unsafe void Observe(AudioAnalyzer analyzer)
        {
            standard.Hear(analyzer);
            double hopSeconds = analyzer.SecondsBetweenReadings;
            for (int pitchClass = 0; pitchClass < 12; pitchClass++)
            {
                profile.seconds[pitchClass] += analyzer.PitchClasses[pitchClass] * hopSeconds;
            }

            // The bass is the lowest strong partial. Time stands still in a quiet tail, so that the last chord is remembered.
            ReadOnlySpan<float> amplitudes = analyzer.PartialAmplitudes;
            float strongest = 0;
            foreach (float amplitude in amplitudes)
            {
                strongest = Math.Max(strongest, amplitude);
            }

            loudest = Math.Max(loudest, strongest);
            for (int peak = 0; peak < amplitudes.Length && strongest > AudibleShare * loudest; peak++)
            {
                if (amplitudes[peak] > BassShare * strongest && analyzer.PartialHertz[peak] >= LowestBassHertz)
                {
                    Span<float> sounding = stackalloc float[12];
                    sounding[(int)MathF.Round(Pitch.KeyOfHertz(analyzer.PartialHertz[peak], stream.ConcertHertz)) % 12] = 1;
                    bass.Advance(sounding, (float)hopSeconds, EndingSeconds);
                    return;
                }
            }
        }
    }
}
