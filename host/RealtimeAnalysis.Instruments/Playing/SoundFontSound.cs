using MeltySynth;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>A SoundFont, played by MeltySynth, which is known to bend by channel and so is not tried.</summary>
internal sealed class SoundFontSound(SoundFont font) : ISound
{
    /// <summary>Room for the wheel, in steps of 0.15 cents.</summary>
    public const int RangeSemitones = 12;

    /// <summary>The library takes notes between its own blocks. This is a third of a millisecond.</summary>
    private const int InnerFrames = 16;

    private Synthesizer? synthesizer;

    public static Finding Finding { get; } =
        Finding.Assumed(TuningWay.Channels, RangeSemitones) with { WasHeard = true };

    public int LatencyFrames => 0;

    public ReadOnlySpan<Edit> Edits => default;

    public void Start(int sampleRateHertz)
    {
        if (sampleRateHertz is < 16_000 or > 192_000)
        {
            throw new InvalidDataException($"a SoundFont plays at 16,000 to 192,000 Hz, not at {sampleRateHertz}");
        }

        // Chorus would blur the tuning.
        SynthesizerSettings settings =
            new(sampleRateHertz) { BlockSize = InnerFrames, MaximumPolyphony = 128, EnableReverbAndChorus = false };
        synthesizer = new Synthesizer(font, settings) { MasterVolume = 1 };
    }

    public void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right)
    {
        try
        {
            int done = 0;
            for (int index = 0; index < events.Count; index++)
            {
                ReadOnlySpan<byte> midi = events.GetMidi(index, out int sample);
                int due = Math.Min(sample, left.Length);
                synthesizer!.Render(left[done..due], right[done..due]);
                done = due;
                if (midi is [< 0xF0 and byte status, byte first, ..])
                {
                    synthesizer.ProcessMidiMessage(status & 15, status & 0xF0, first, midi.Length > 2 ? midi[2] : 0);
                }
            }

            synthesizer!.Render(left[done..], right[done..]);
        }
        catch (IndexOutOfRangeException)
        {
            // The library finds some damage only when a note plays. This is then reported as any broken sound is.
            synthesizer!.NoteOffAll(immediate: true);
            left.Fill(float.NaN);
        }
    }

    public void Dispose() => synthesizer = null;
}
