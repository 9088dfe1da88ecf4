using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Retuning;

namespace RealtimeAnalysis.Offline.Rendering;

/// <summary>The engine's built-in voice.</summary>
internal sealed class VoiceInstrument : IInstrument
{
    private readonly AudioEngine engine;
    private readonly FileFeeder feeder;
    private readonly EventBuffer input = new();

    public VoiceInstrument(MidiFile file, AudioEngine? settings, int sampleRate)
    {
        engine = MidiRetuner.CopyOf(settings, EngineRole.Instrument);

        // Under this output each part keeps its own pedal.
        engine.SetParameter(ParameterId.Output, (int)TuningOutput.NoteExpression);
        feeder = new FileFeeder(file, engine);
        engine.Prepare(sampleRate);
    }

    public AudioEngine[] Engines => [engine];

    public bool HasDrums => feeder.DrumChannels != 0;

    public double NextSeconds => feeder.IsDone ? double.PositiveInfinity : feeder.Events[feeder.Position].Seconds;

    public void PlayNext()
    {
        feeder.Feed(input, null);
        engine.Process(default, input);
        if (feeder.IsDone)
        {
            engine.SetParameter(ParameterId.Panic, 1);
        }
    }

    public void Render(Span<float> left, Span<float> right)
    {
        engine.Process(new AudioBlock(left.Length) { OutLeft = left, OutRight = right });
        MidiRetuner.ThrowIfFaulty(engine);
    }

    public void Dispose()
    {
        input.Dispose();
        engine.Dispose();
    }
}
