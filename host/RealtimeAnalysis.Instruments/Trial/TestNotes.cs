using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>One note of a trial. Its bend is sent if the way uses bends, and else its cents.</summary>
internal readonly record struct TestNote(int Key, int Channel = 0, int Bend = 0, double Cents = 0)
{
    /// <summary>Whether it starts untuned, and is tuned while it is held.</summary>
    public bool IsTunedLate { get; init; }
}

/// <summary>Plays test notes, takes their spectrum, and leaves the instrument silent and untuned again.</summary>
internal sealed class TestNotes : IDisposable
{
    private const float Velocity = 90;

    // The measured stretch starts after the attack and a sound card's delay, and ends before a plucked note has died.
    private const double StrikeSeconds = 0.02, SpacingSeconds = 0.02, SettledSeconds = 0.18, EndSeconds = 0.62;

    // A tail that has fallen by 34 dB no longer disturbs the next note. One that rings on is not waited for.
    private const double FadedShare = 0.02, RestSeconds = 0.1;
    private const int MostRests = 25;

    private readonly ITrialInstrument instrument;
    private readonly EventBuffer events = new();
    private readonly PitchMeter meter;
    private readonly float[] sound;
    private double background;
    private int lastId;

    public TestNotes(ITrialInstrument instrument, TrialBuffers buffers)
    {
        this.instrument = instrument;
        (sound, meter) = buffers.Take(
            instrument.SampleRateHertz, Frames(EndSeconds), Frames(EndSeconds) - Frames(SettledSeconds));
    }

    private Span<float> Measured => sound.AsSpan(Frames(SettledSeconds));

    public float[] SpectrumOfKey(int key) => meter.SpectrumOfKey(key, Measured);

    /// <summary>Listens to the hum and hiss, below which no tail will fall.</summary>
    public void HearBackground()
    {
        Rest();
        background = Rest();
    }

    public void Open(TuningWay way)
    {
        events.SetUp(way, TuningMessages.RangeAskedFor(way));
        Rest();
    }

    public void Close(TuningWay way)
    {
        if (way == TuningWay.Mpe)
        {
            events.CloseZone();
            Rest();
        }
    }

    /// <param name="masterBend">For the first channel, on which no note of an MPE zone plays.</param>
    public float[] Play(TuningWay way, ReadOnlySpan<TestNote> notes, int masterBend = 0)
    {
        int firstId = lastId + 1;
        for (int index = 0; index < notes.Length; index++)
        {
            // All before any note: one bend that is read only as a note starts would pass for a bend on each channel.
            if (!IsTunedAfter(way, notes[index]))
            {
                Tune(way, notes[index], Frames(StrikeSeconds), 0);
            }
        }

        for (int index = 0; index < notes.Length; index++)
        {
            Strike(way, notes[index], Frames(StrikeSeconds + (index * SpacingSeconds)), ++lastId);
        }

        if (masterBend != 0)
        {
            events.Bend(0, 0, masterBend);
        }

        instrument.Play(events, sound);
        events.Clear();
        float[] spectrum = meter.SpectrumOf(Measured);
        double faded = Math.Max(FadedShare * Level(Measured), 1.5 * background);
        for (int index = 0; index < notes.Length; index++)
        {
            events.Add(Event(EventKind.NoteOff, notes[index], 0, IdFor(way, firstId + index)));
            events.Control(Frames(SpacingSeconds), notes[index].Channel, Controller.AllSoundOff, 0);
        }

        for (int rests = 1; Rest() > faded && rests < MostRests; rests++)
        {
        }

        foreach (TestNote note in notes)
        {
            Tune(way == TuningWay.Expression ? TuningWay.None : way, note with { Bend = 0, Cents = 0 }, 0, 0);
        }

        if (masterBend != 0)
        {
            events.Bend(0, 0, 0);
        }

        return spectrum;
    }

    /// <summary>Holds one untuned key, and takes the spectrum of each stretch in turn.</summary>
    public float[][] Hold(int key, int stretches)
    {
        events.Add(Event(EventKind.NoteOn, new(key), 0, EngineEvent.NoNoteId));
        Rest();
        Rest();
        float[][] spectra = new float[stretches][];
        double loudest = 0;
        for (int index = 0; index < stretches; index++)
        {
            instrument.Play(events, Measured);
            (spectra[index], loudest) = (meter.SpectrumOf(Measured), Math.Max(loudest, Level(Measured)));
        }

        events.Add(Event(EventKind.NoteOff, new(key), 0, EngineEvent.NoNoteId));
        events.Control(Frames(SpacingSeconds), 0, Controller.AllSoundOff, 0);
        for (int rests = 1; Rest() > Math.Max(FadedShare * loudest, 1.5 * background) && rests < MostRests; rests++)
        {
        }

        return spectra;
    }

    /// <summary>Sends what is left of the untuning.</summary>
    public void Finish() => Rest();

    public void Dispose() => events.Dispose();

    private static EngineEvent Event(EventKind kind, in TestNote note, int sample, int id) =>
        new(kind, note.Channel, note.Key, Velocity, sample) { NoteId = id };

    /// <summary>Without an id, a note reaches a plugin as plain MIDI, as it will when it is played.</summary>
    private static int IdFor(TuningWay way, int id) => way == TuningWay.Expression ? id : EngineEvent.NoNoteId;

    private static bool IsTunedAfter(TuningWay way, in TestNote note) =>
        note.IsTunedLate || way == TuningWay.Expression;

    private static double Level(ReadOnlySpan<float> samples)
    {
        double sum = 0;
        foreach (float sample in samples)
        {
            sum += float.IsFinite(sample) ? (double)sample * sample : 0;
        }

        return Math.Sqrt(sum / samples.Length);
    }

    private void Strike(TuningWay way, in TestNote note, int sample, int id)
    {
        events.Add(Event(EventKind.NoteOn, note, sample, IdFor(way, id)));
        if (IsTunedAfter(way, note))
        {
            Tune(way, note, sample + (note.IsTunedLate ? Frames(SpacingSeconds) : 0), id);
        }
    }

    private void Tune(TuningWay way, in TestNote note, int sample, int id)
    {
        if (TuningMessages.UsesBends(way))
        {
            events.Bend(sample, note.Channel, note.Bend);
        }
        else if (way == TuningWay.Mts)
        {
            events.TuneKey(sample, note.Key, note.Cents);
        }
        else if (way == TuningWay.Expression)
        {
            events.Add(Event(EventKind.NoteTuning, note, sample, id) with { Cents = (float)note.Cents });
        }
    }

    /// <summary>Sends what waits, lets a little time pass, and returns the level in it.</summary>
    private double Rest()
    {
        Span<float> rest = sound.AsSpan(0, Frames(RestSeconds));
        instrument.Play(events, rest);
        events.Clear();
        return Level(rest);
    }

    private int Frames(double seconds) => (int)(seconds * instrument.SampleRateHertz);
}
