using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>The latest controllers, program and pressure of one MIDI channel.</summary>
internal sealed class ChannelState
{
    public const int Unset = -1;

    public ChannelState() => Clear();

    public static ChannelState Untouched { get; } = new();

    /// <summary>Up to the channel mode messages, which are commands and not values.</summary>
    public sbyte[] Controllers { get; } = new sbyte[Controller.AllSoundOff];

    public int Program { get; private set; }

    public int Pressure { get; private set; }

    public void Take(in EngineEvent message)
    {
        switch (message.Kind)
        {
            case EventKind.Control when message.Number == Controller.ResetAll:
                Controllers.AsSpan(Controller.Sustain..(Controller.Hold2 + 1)).Fill(Unset);
                (Controllers[Controller.Modulation], Controllers[Controller.Expression], Pressure) = (Unset, Unset, Unset);
                break;
            case EventKind.Control when message.Number < Controllers.Length && !Controller.SelectsParameter(message.Number) && !Controller.SetsParameter(message.Number):
                Controllers[message.Number] = (sbyte)message.SevenBits;
                break;
            case EventKind.Program:
                Program = message.Number;
                break;
            case EventKind.Pressure:
                Pressure = message.SevenBits;
                break;
        }
    }

    public void Clear()
    {
        Controllers.AsSpan().Fill(Unset);
        (Program, Pressure) = (Unset, Unset);
    }
}
