using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Live.Files;

/// <summary>A progression in C major, played tempered and then just.</summary>
internal static class DemoPiece
{
    public const double HalfSeconds = 13;

    private const double ChordSeconds = 1.4;
    private const double RestSeconds = 0.8;
    private const byte Velocity = 88;

    // I vi ii V, which sinks by a comma if common tones are kept, then a cadence. Close voicings make the beats plain.
    private static readonly byte[][] Chords =
    [
        [48, 60, 64, 67], [45, 60, 64, 69], [50, 62, 65, 69], [43, 62, 67, 71], [52, 64, 67, 71], [53, 65, 69, 72], [55, 62, 67, 71], [48, 64, 67, 72],
    ];

    public static Sequence Create(bool loops, float justDepth = 100) => new([.. Half(0, depth: 0), .. Half(HalfSeconds, justDepth)], 2 * HalfSeconds, loops);

    public static bool IsJustAt(double seconds) => seconds % (2 * HalfSeconds) >= HalfSeconds;

    private static IEnumerable<Cue> Half(double startSeconds, float depth)
    {
        yield return new Cue(startSeconds, [], ParameterId.Depth, depth);
        for (int index = 0; index <= Chords.Length; index++)
        {
            byte[] before = index > 0 ? Chords[index - 1] : [], chord = index < Chords.Length ? Chords[index] : [];
            double seconds = startSeconds + (index < Chords.Length ? index * ChordSeconds : HalfSeconds - RestSeconds);
            foreach (byte key in before.Except(chord))
            {
                yield return new Cue(seconds, [0x80, key, 64]);
            }

            foreach (byte key in chord.Except(before))
            {
                yield return new Cue(seconds, [0x90, key, Velocity]);
            }
        }
    }
}
