using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>Writes messages to the block's output, on the current sample.</summary>
internal sealed class Outbox
{
    private volatile float offsetCents;

    /// <summary>Null when nobody takes the output.</summary>
    public EventBuffer? Buffer { get; set; }

    public Cable Cable { get; } = new();

    /// <summary>Set where a controller has one value a sample, as in VST3: a closing null would replace the choice of its parameter.</summary>
    public bool LeavesParameterSelected { get; set; }

    public bool HasFixedBendRange { get; set; }

    /// <summary>How sharp the synthesizer is by itself.</summary>
    public float OffsetCents
    {
        get => offsetCents;
        set => offsetCents = value;
    }

    public int Sample { get; set; }

    public int Tag { get; set; }

    public bool Send(in EngineEvent message)
    {
        Cable.Carry(message.Kind is EventKind.Program or EventKind.Pressure ? 2 : message.IsChannelMessage ? 3 : 0);
        return Buffer?.Add(message with { Sample = Sample, Tag = Tag }) ?? true;
    }

    public bool SendSysEx(ReadOnlySpan<byte> message)
    {
        Cable.Carry(message.Length);
        return Buffer?.AddSysEx(Sample, message, Tag) ?? true;
    }

    public bool Send(in PartSysEx message) => SendSysEx(message.Write(stackalloc byte[PartSysEx.MostBytes]));

    public bool Control(int channel, int controller, int value) => Send(new EngineEvent(EventKind.Control, channel, controller, value));

    public void Select(int channel, int parameter)
    {
        bool isRegistered = (parameter & PartSetting.Nrpn) == 0;
        Control(channel, isRegistered ? Controller.RpnHigh : Controller.NrpnHigh, (parameter >> 7) & 127);
        Control(channel, isRegistered ? Controller.RpnLow : Controller.NrpnLow, parameter & 127);
    }

    /// <summary>Sets a registered parameter and then selects <paramref name="selectedAfter"/>, so that stray data entry cannot change it.</summary>
    public bool SetRpn(int channel, int parameter, int value, int selectedAfter = Controller.NullRpn) =>
        Set(channel, new Setting(parameter, value), selectedAfter);

    /// <summary>Sends an RPN or NRPN as <see cref="SetRpn"/> does, and a GS or XG parameter as SysEx.</summary>
    public bool Set(int channel, Setting setting, int selectedAfter = Controller.NullRpn)
    {
        if (setting.Number >= PartSetting.Gs)
        {
            ReadOnlySpan<byte> data = [(byte)setting.High, (byte)setting.Low];
            return Send(new PartSysEx(channel, setting.Number, data[..(setting.Low < 0 ? 1 : 2)], PartSysEx.UsualDevice));
        }

        bool isLowFirst = Controller.SendsLowFirst(setting.Number);
        Select(channel, setting.Number);
        _ = setting.Low >= 0 && isLowFirst && Control(channel, Controller.DataLow, setting.Low);
        bool isSent = Control(channel, Controller.DataHigh, setting.High);
        _ = setting.Low >= 0 && !isLowFirst && Control(channel, Controller.DataLow, setting.Low);
        if (selectedAfter != Controller.NullRpn || !LeavesParameterSelected)
        {
            Select(channel, selectedAfter);
        }

        return isSent;
    }
}
