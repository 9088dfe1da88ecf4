using MeltySynth;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>A SoundFont, played by a MeltySynth for each port of a file that has been retuned to multichannel.</summary>
internal sealed class SoundFontInstrument : IInstrument
{
    private const int DrumBank = 128;

    private readonly string soundFontPath;
    private readonly Dictionary<int, (Synthesizer Synthesizer, byte[] Banks)> ports = [];
    private readonly IEnumerator<TimedMidiEvent> events;
    private readonly DrumParts drums = new();
    private float[] more = [];
    private bool isDone;

    public SoundFontInstrument(Midi.MidiFile retuned, string soundFontPath, int sampleRate)
    {
        (this.soundFontPath, events) = (soundFontPath, retuned.InPlayingOrder().GetEnumerator());
        isDone = !events.MoveNext();

        // Chorus would blur the tuning that the user wants to hear.
        SynthesizerSettings settings = new(sampleRate) { MaximumPolyphony = 256, EnableReverbAndChorus = false };
        SoundFont font = SoundFontFile.Read(soundFontPath);
        foreach (PortSurvey port in PortSurvey.Of(retuned))
        {
            ports[port.Port] = (new Synthesizer(font, settings) { MasterVolume = 1 }, new byte[16]);
        }
    }

    public double NextSeconds => isDone ? double.PositiveInfinity : events.Current.Seconds;

    public void PlayNext()
    {
        TimedMidiEvent due = events.Current;
        bool isDrum = drums.Take(due);
        isDone = !events.MoveNext();
        if (ports.TryGetValue(due.Port, out var port))
        {
            Play(port.Synthesizer, port.Banks, due.Event, isDrum);
        }
    }

    public void Render(Span<float> left, Span<float> right)
    {
        int frames = left.Length;
        more = more.Length < 2 * frames ? new float[2 * frames] : more;
        left.Clear();
        right.Clear();
        foreach ((Synthesizer synthesizer, _) in ports.Values)
        {
            try
            {
                synthesizer.Render(more.AsSpan(0, frames), more.AsSpan(frames, frames));
            }
            catch (IndexOutOfRangeException failure)
            {
                throw SoundFontFile.Damaged(soundFontPath, failure);
            }

            for (int at = 0; at < frames; at++)
            {
                (left[at], right[at]) = (left[at] + more[at], right[at] + more[frames + at]);
            }
        }
    }

    public void Dispose() => events.Dispose();

    private static void Play(Synthesizer synthesizer, byte[] banks, MidiFileEvent due, bool isDrum)
    {
        if (due.SetUpMessage is { } sysEx && GeneralMidi.IsReset(sysEx))
        {
            // The library reads no SysEx.
            synthesizer.Reset();
            banks.AsSpan().Clear();
        }
        else if (due is { Command: 0xB0, Data1: Controller.BankHigh })
        {
            banks[due.Channel] = due.Data2;
        }
        else if (due.IsChannelMessage)
        {
            if (due.IsNoteOn && due.Channel != GeneralMidi.DrumChannel)
            {
                // The library knows no drums but channel 10's, yet takes their bank on any channel.
                int bank = isDrum ? DrumBank : banks[due.Channel];
                synthesizer.ProcessMidiMessage(due.Channel, 0xB0, Controller.BankHigh, bank);
            }

            synthesizer.ProcessMidiMessage(due.Channel, due.Command, due.Data1, due.Data2);
        }
    }
}
