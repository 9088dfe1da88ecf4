using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>The engine for one port of a file, with the events that wait for it.</summary>
internal sealed class PortEngine : IDisposable
{
    private readonly int wantedChannels;

    public PortEngine(PortSurvey survey, AudioEngine engine, HostCapabilities host)
    {
        (Survey, Engine) = (survey, engine);
        engine.Declare(host with { PartChannels = survey.Parts, DrumChannels = survey.Kits, IgnoresAnalysis = true });
        engine.SetParameter(ParameterId.Drums, survey.Kits != 0 ? 1 : 0);
        var output = (TuningOutput)engine.GetParameter(ParameterId.Output);
        SpreadsNotes = output is TuningOutput.Mpe or TuningOutput.Multichannel;

        // Files set up channels that they never play, which must not count for the parts that do.
        bool isMpe = survey.IsMpe || engine.Settings.IsOn(ParameterId.MpeInput);
        wantedChannels = output != TuningOutput.Mts && !isMpe ? survey.Parts | survey.Kits : 0xFFFF;
    }

    public PortSurvey Survey { get; }

    public AudioEngine Engine { get; }

    public EventBuffer Input { get; } = new();

    /// <summary>Whether notes leave on other channels than they came.</summary>
    public bool SpreadsNotes { get; }

    public void Add(in EngineEvent message)
    {
        if (((wantedChannels >> message.Channel) & 1) != 0)
        {
            Input.Add(message);
        }
    }

    /// <summary>Runs a block that begins with the events that wait.</summary>
    public void Process(in AudioBlock block, EventBuffer? output = null)
    {
        Engine.Process(block, Input, output);
        Input.Clear();

        // Passing notes through is right on stage, but a file must not be written that way unannounced.
        if (Engine.Fault is { } fault)
        {
            throw new InvalidOperationException("The engine failed.", fault);
        }
    }

    public void Dispose()
    {
        Input.Dispose();
        Engine.Dispose();
    }
}
