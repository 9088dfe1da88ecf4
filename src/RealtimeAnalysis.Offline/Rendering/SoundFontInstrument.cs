using MeltySynth;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>A SoundFont, played by MeltySynth from a file that has been retuned to multichannel.</summary>
internal sealed class SoundFontInstrument : IInstrument
{
    private const int DrumChannel = 9;
    private const int DrumBank = 128;

    private readonly string soundFontPath;
    private readonly Synthesizer synthesizer;
    private readonly TimedMidiEvent[] events;
    private readonly DrumChannels drums = new();
    private readonly byte[] banks = new byte[16];
    private int position;

    public SoundFontInstrument(Midi.MidiFile retuned, string soundFontPath, int sampleRate)
    {
        (this.soundFontPath, events) = (soundFontPath, [.. retuned.InPlayingOrder()]);

        // Chorus would blur the tuning that the user wants to hear.
        SynthesizerSettings settings = new(sampleRate) { MaximumPolyphony = 256, EnableReverbAndChorus = false };
        synthesizer = new Synthesizer(SoundFontFile.Read(soundFontPath), settings) { MasterVolume = 1 };
    }

    public double NextSeconds => position < events.Length ? events[position].Seconds : double.PositiveInfinity;

    public void PlayNext()
    {
        MidiFileEvent due = events[position++].Event;
        drums.Observe(due);
        if (due is { Command: 0xB0, Data1: 0 })
        {
            banks[due.Channel] = due.Data2;
        }
        else if (due.IsChannelMessage)
        {
            if (due.IsNoteOn && due.Channel != DrumChannel)
            {
                // The library knows no drums but channel 10's, yet takes their bank on any channel.
                synthesizer.ProcessMidiMessage(due.Channel, 0xB0, 0, drums.Has(due.Channel) ? DrumBank : banks[due.Channel]);
            }

            synthesizer.ProcessMidiMessage(due.Channel, due.Command, due.Data1, due.Data2);
        }
    }

    public void Render(Span<float> left, Span<float> right)
    {
        try
        {
            synthesizer.Render(left, right);
        }
        catch (IndexOutOfRangeException failure)
        {
            throw SoundFontFile.Damaged(soundFontPath, failure);
        }
    }

    public void Dispose() => synthesizer.Reset();
}
