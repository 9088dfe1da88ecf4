using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Writes messages to the block's output, on the current sample.</summary>
internal sealed class Outbox
{
    /// <summary>Null when nobody takes the output.</summary>
    public EventBuffer? Buffer { get; set; }

    /// <summary>Set where a controller has one value a sample, as in VST3: a closing null would replace the choice of its parameter.</summary>
    public bool LeavesParameterSelected { get; set; }

    public int Sample { get; set; }

    public int Tag { get; set; }

    public bool Send(in EngineEvent message) => Buffer?.Add(message with { Sample = Sample, Tag = Tag }) ?? true;

    public bool SendSysEx(ReadOnlySpan<byte> message) => Buffer?.AddSysEx(Sample, message, Tag) ?? true;

    public bool Control(int channel, int controller, int value) => Send(new EngineEvent(EventKind.Control, channel, controller, value));

    public void Select(int channel, int parameter)
    {
        bool isRegistered = (parameter & MidiInput.NrpnFlag) == 0;
        Control(channel, isRegistered ? Controller.RpnHigh : Controller.NrpnHigh, (parameter >> 7) & 127);
        Control(channel, isRegistered ? Controller.RpnLow : Controller.NrpnLow, parameter & 127);
    }

    /// <summary>Sets a registered parameter and then selects <paramref name="selectedAfter"/>, so that stray data entry cannot change it.</summary>
    public void SetRpn(int channel, int parameter, int value, int selectedAfter = Controller.NullRpn)
    {
        Select(channel, parameter);
        Control(channel, Controller.DataHigh, value);
        if (selectedAfter != Controller.NullRpn || !LeavesParameterSelected)
        {
            Select(channel, selectedAfter);
        }
    }
}
