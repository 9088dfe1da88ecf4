namespace RealtimeAnalysis.Engine.Tests;

/// <summary>An engine between a player and a synthesizer.</summary>
internal sealed class Keyboard : IDisposable
{
    public const int Rate = 48000;

    /// <summary>A hop's frame comes this many samples after its end.</summary>
    public const int FrameDelay = 448;

    private readonly EventBuffer output = new();

    public Keyboard(TuningOutput tuning = TuningOutput.Mts, TuningMode mode = TuningMode.Adaptive, EngineRole role = EngineRole.Effect)
    {
        Engine = new AudioEngine(role);
        Set(ParameterId.Output, (int)tuning).Set(ParameterId.Mode, (int)mode).Engine.Prepare(Rate);
    }

    public AudioEngine Engine { get; }

    public EventBuffer Input { get; } = new();

    public Receiver Synth { get; } = new();

    public List<(int Sample, byte[] Bytes)> Sent { get; } = [];

    public List<Events.EngineEvent> SentEvents { get; } = [];

    public Keyboard Set(ParameterId id, float value)
    {
        Engine.SetParameter(id, value);
        return this;
    }

    public Keyboard Send(params int[] message)
    {
        Assert.True(Input.AddMidi(0, [.. message.Select(value => (byte)value)]));
        return this;
    }

    public Keyboard Press(params int[] keys) => keys.Aggregate(this, (_, key) => Send(0x90, key, 100));

    public Keyboard Release(params int[] keys) => keys.Aggregate(this, (_, key) => Send(0x80, key, 0));

    public Keyboard Pedal(bool isDown) => Send(0xB0, 64, isDown ? 127 : 0);

    public Keyboard Wait(double seconds = 0.1)
    {
        Run(new AudioBlock((int)(seconds * Rate)));
        return this;
    }

    /// <summary>Plays audio into the engine, and returns what it plays.</summary>
    public float[] Hear(float[] audio)
    {
        float[] played = new float[audio.Length];
        Run(new AudioBlock(audio.Length) { InLeft = audio, OutLeft = played });
        return played;
    }

    public bool HasSent(params int[] message) => Sent.Exists(sent => sent.Bytes.Select(value => (int)value).SequenceEqual(message));

    public void Dispose()
    {
        Engine.Dispose();
        Input.Dispose();
        output.Dispose();
    }

    private void Run(in AudioBlock block)
    {
        Engine.Process(block, Input, output);
        SentEvents.AddRange(output.Events);
        for (int index = 0; index < output.Count; index++)
        {
            if (output.GetMidi(index, out int sample).ToArray() is [_, ..] bytes)
            {
                Sent.Add((sample, bytes));
                Synth.Take(bytes);
            }
        }

        Input.Clear();
        output.Clear();
    }
}
