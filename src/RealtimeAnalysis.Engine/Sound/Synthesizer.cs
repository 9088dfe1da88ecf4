using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Retuning.Parts;
using RealtimeAnalysis.Models;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Sound;

/// <summary>The built-in voice: an organ-like tone for each note, and one for each finger on the strip.</summary>
internal sealed class Synthesizer : IDisposable
{
    /// <summary>Past this, a new note takes the quietest tone's place.</summary>
    public const int MostTones = 64;

    private const int Fingers = EngineEvent.Fingers;

    /// <summary>The most samples that <see cref="Render"/> gives at once.</summary>
    public const int LongestRun = 256;

    private const float NoteLevel = 0.11f;
    private const float KneeLevel = 0.8f;
    private const double HighestStripHertz = 2200;

    private readonly Oscillator[] tones = SpareParts.Tones.Take();
    private readonly Oscillator[] fingers = SpareParts.Fingers.Take();
    private readonly float[] mix = new float[LongestRun];
    private readonly double sampleRate;
    private readonly float attackRate, releaseRate, pedalRate;
    private readonly Echo echo;
    private bool playsNotes;
    private float gain, targetGain, send, targetSend;

    public Synthesizer(double sampleRate, NativeArena arena)
    {
        this.sampleRate = sampleRate;
        (attackRate, releaseRate, pedalRate) = (RateFor(0.004), RateFor(0.03), RateFor(2));
        echo = new Echo(sampleRate, arena);
    }

    public bool IsSounding { get; private set; }

    public void Configure(bool isOn, float decibels, float echoShare)
    {
        if (playsNotes && !isOn)
        {
            Release(tones, releaseRate);
        }

        (playsNotes, targetGain, targetSend) = (isOn, float.Exp10(decibels / 20), 0.7f * echoShare);
        (gain, send) = IsSounding ? (gain, send) : (targetGain, targetSend);
    }

    /// <summary>Brings a note's tone into line with the note.</summary>
    public void Follow(Note note, MidiInput input)
    {
        if (!playsNotes || !note.IsTuned)
        {
            return;
        }

        double hertz = HertzOf((100 * note.Key) + input.Pitch.SoundingCents(note));
        if (note.Tone == Note.NoToneYet)
        {
            note.Tone = Quietest();
            tones[note.Tone].Start(hertz, 1.15 * hertz, sampleRate);
            tones[note.Tone].Owner = note;
            tones[note.Tone].Fade(LevelOf(note, input), attackRate);
            IsSounding = true;
        }

        Oscillator tone = tones[note.Tone];
        if (tone.Owner == note)
        {
            tone.Tune(hertz, sampleRate);
            tone.Owner = note.IsSounding ? note : null;
            float fallRate = note.IsSounding ? pedalRate : releaseRate;
            tone.Fade(note.IsDown ? LevelOf(note, input) : 0, note.IsDown ? attackRate : fallRate);
            IsSounding |= note.IsDown;
        }
    }

    /// <param name="cents">Above MIDI key 0.</param>
    public void Touch(int finger, float cents, float level)
    {
        Oscillator tone = fingers[finger % Fingers];
        if (level > 0)
        {
            double hertz = HertzOf(Math.Clamp(cents, 0, 12700));
            if (tone.Owner is null)
            {
                tone.Start(hertz, Math.Max(hertz, HighestStripHertz), sampleRate);
            }

            tone.Tune(hertz, sampleRate);
            IsSounding = true;
        }

        tone.Owner = level > 0 ? this : null;
        tone.Fade(1.5f * NoteLevel * Math.Min(level, 1), level > 0 ? attackRate : releaseRate);
    }

    public void ReleaseFingers() => Release(fingers, releaseRate);

    /// <summary>Ends all sound within about 20 ms, which is as soon as can be without a click.</summary>
    public void FadeOut()
    {
        Release(tones, RateFor(0.002));
        Release(fingers, RateFor(0.002));
        echo.FadeOut();
    }

    public void Reset()
    {
        Array.ForEach(tones, static tone => tone.Silence());
        Array.ForEach(fingers, static tone => tone.Silence());
        echo.Reset();
        IsSounding = false;
    }

    public void Dispose()
    {
        Reset();
        SpareParts.Tones.Return(tones);
        SpareParts.Fingers.Return(fingers);
    }

    /// <summary>The next samples, good until the next call.</summary>
    public Span<float> Render(int count)
    {
        Span<float> samples = mix.AsSpan(0, count);
        samples.Clear();
        IsSounding = AddAll(fingers, samples) || echo.IsRinging;
        for (int at = 0; at < count && IsSounding; at++)
        {
            send = Approach(send, targetSend);
            samples[at] = echo.Process(samples[at], send);
        }

        IsSounding |= AddAll(tones, samples);
        foreach (ref float sample in samples)
        {
            gain = Approach(gain, targetGain);
            float loud = sample * gain, excess = Math.Abs(loud) - KneeLevel;

            // Below the knee nothing is distorted, since distortion would add partials of its own.
            sample = excess <= 0 ? loud : MathF.CopySign(KneeLevel + ((1 - KneeLevel) * excess / (excess + 1 - KneeLevel)), loud);
        }

        return samples;
    }

    /// <summary>Volume and expression follow General MIDI's square law, up to their usual values.</summary>
    private static float LevelOf(Note note, MidiInput input)
    {
        ChannelState part = input[input.PartOf(note.InChannel)];
        float share = Math.Min(part.ValueOf(Controller.Volume) / 100f, 1) * (part.ValueOf(Controller.Expression) / 127f);
        return NoteLevel * Math.Clamp(note.Strike.Value / 127, 0.05f, 1) * share * share;
    }

    private static double HertzOf(double centsAboveKeyZero) =>
        Pitch.HertzOfCents(centsAboveKeyZero - (100 * Pitch.ConcertKey));

    private static bool AddAll(Oscillator[] oscillators, Span<float> samples)
    {
        bool isAnyActive = false;
        foreach (Oscillator oscillator in oscillators)
        {
            if (oscillator.IsActive)
            {
                isAnyActive = true;
                oscillator.AddTo(samples);
            }
        }

        return isAnyActive;
    }

    private float Approach(float value, float target) => Math.Abs(target - value) < 1e-4f ? target : value + ((target - value) * attackRate);

    private float RateFor(double seconds) => (float)(1 - Math.Exp(-1 / (seconds * sampleRate)));

    private static void Release(Oscillator[] oscillators, float rate)
    {
        foreach (Oscillator oscillator in oscillators)
        {
            oscillator.Owner = null;
            oscillator.Fade(0, rate);
        }
    }

    private int Quietest()
    {
        (int Index, float Weight) best = (0, float.MaxValue);
        for (int at = 0; at < MostTones && best.Weight > 0; at++)
        {
            float weight = tones[at].Level + (tones[at].Owner is Note owner ? owner.IsDown ? 2 : 0.001f : 0);
            best = weight < best.Weight ? (at, weight) : best;
        }

        return best.Index;
    }
}
