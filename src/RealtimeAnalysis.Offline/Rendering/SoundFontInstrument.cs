using MeltySynth;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>A SoundFont, played by MeltySynth from a file that has been retuned to multichannel.</summary>
internal sealed class SoundFontInstrument : IInstrument
{
    private readonly Synthesizer synthesizer;
    private readonly TimedMidiEvent[] events;
    private int position;

    public SoundFontInstrument(Midi.MidiFile retuned, string soundFontPath, int sampleRate)
    {
        events = [.. retuned.InPlayingOrder().Where(timed => timed.Event.IsChannelMessage)];

        // Chorus would blur the tuning that the user wants to hear.
        synthesizer = new Synthesizer(Load(soundFontPath), new SynthesizerSettings(sampleRate) { MaximumPolyphony = 256, EnableReverbAndChorus = false });
    }

    public double NextSeconds => position < events.Length ? events[position].Seconds : double.PositiveInfinity;

    public void PlayNext()
    {
        MidiFileEvent due = events[position++].Event;
        synthesizer.ProcessMidiMessage(due.Channel, due.Command, due.Data1, due.Data2);
    }

    public void Render(Span<float> left, Span<float> right) => synthesizer.Render(left, right);

    public void Dispose() => synthesizer.Reset();

    private static SoundFont Load(string path)
    {
        using FileStream stream = InputFile.Open(path);
        try
        {
            return new SoundFont(stream);
        }
        catch (Exception failure) when (failure is not IOException or EndOfStreamException)
        {
            // The library fails on damage in whatever way the damage leads it.
            throw new InputException(path, $"cannot be read as an SF2 SoundFont: {(failure is InvalidDataException or NotSupportedException ? failure.Message : "it is cut off or damaged")}", failure);
        }
    }
}
