using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>One channel of the synthesizer, and what it has been told.</summary>
internal sealed class OutChannel(int number, Outbox outbox)
{
    public const int Nobody = -1;

    private readonly ChannelState told = new();

    // One bit for each pedal from the sustain up. It outlasts Forget, since the synthesizer may still hold them.
    private int pedalsDown;

    public int Number { get; } = number;

    /// <summary>The part whose program and controllers it has.</summary>
    public int Part { get; set; } = Nobody;

    public bool HasBendRange { get; set; }

    public int Bend { get; private set; }

    public int LastKey { get; set; } = Nobody;

    /// <summary>Rises with each release, so that the lowest has been silent longest.</summary>
    public long ReleaseOrder { get; set; } = -1000;

    public void Send(in EngineEvent message)
    {
        if (outbox.Send(message with { Channel = (byte)Number }))
        {
            told.Take(message);
            if (message.Kind == EventKind.Control && Controller.IsPedal(message.Number))
            {
                int pedal = 1 << (message.Number - Controller.Sustain);
                pedalsDown = message.SevenBits > 0 ? pedalsDown | pedal : pedalsDown & ~pedal;
            }
            else if (message is { Kind: EventKind.Control, Number: Controller.ResetAll })
            {
                pedalsDown = 0;
            }

            Bend = message.Kind == EventKind.Bend ? (int)message.Value : message is { Kind: EventKind.Control, Number: Controller.ResetAll } ? 0 : Bend;
        }
    }

    public void SendBend(int bend) => Send(new EngineEvent(EventKind.Bend, 0, 0, bend));

    /// <summary>Sends what differs between the channel and a part.</summary>
    public void Match(ChannelState part, bool withPedals)
    {
        bool isNewBank = MatchControl(part, Controller.BankHigh) | MatchControl(part, Controller.BankLow);
        if (Differs(part.Program, told.Program, 0) || isNewBank)
        {
            Send(new EngineEvent(EventKind.Program, 0, Math.Max(part.Program, 0), 0));
        }

        for (int controller = 1; controller < part.Controllers.Length && !part.Controllers.AsSpan().SequenceEqual(told.Controllers); controller++)
        {
            _ = (withPedals || !Controller.IsPedal(controller)) && MatchControl(part, controller);
        }
    }

    /// <summary>Gives a new note the pressure and timbre of its own channel, not those of the note before.</summary>
    public void MatchExpression(ChannelState source)
    {
        MatchControl(source, Controller.Timbre);
        if (Differs(source.Pressure, told.Pressure, 0))
        {
            Send(new EngineEvent(EventKind.Pressure, 0, 0, Math.Max(source.Pressure, 0)));
        }
    }

    public void LiftPedals()
    {
        for (int pedal = Controller.Sustain; pedal <= Controller.Hold2; pedal++)
        {
            if (((pedalsDown >> (pedal - Controller.Sustain)) & 1) != 0)
            {
                Send(new EngineEvent(EventKind.Control, 0, pedal, 0));
            }
        }
    }

    public void Forget()
    {
        told.Clear();
        HasBendRange = false;
    }

    private static bool Differs(int wanted, int told, int usual) => wanted == ChannelState.Unset ? told != ChannelState.Unset && told != usual : wanted != told;

    private bool MatchControl(ChannelState part, int controller)
    {
        int wanted = part.Controllers[controller], usual = Controller.DefaultOf(controller);
        bool differs = Differs(wanted, told.Controllers[controller], usual);
        if (differs)
        {
            Send(new EngineEvent(EventKind.Control, 0, controller, wanted == ChannelState.Unset ? usual : wanted));
        }

        return differs;
    }
}
