using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>The controllers, program and pressure of a part or a channel, as far as they were ever set.</summary>
internal sealed class Controls
{
    private const int Program = Controller.AllSoundOff, Pressure = Program + 1;
    private const float Unset = -1;

    private readonly float[] values = [.. Enumerable.Repeat(Unset, Pressure + 1)];

    public bool IsDown(int pedal) => values[pedal] > 0;

    public void Take(in EngineEvent message)
    {
        if (message.Kind != EventKind.Control)
        {
            bool isProgram = message.Kind == EventKind.Program;
            values[isProgram ? Program : Pressure] = isProgram ? message.Number : message.Value;
        }
        else if (message.Number < Program)
        {
            values[message.Number] = message.Value;
        }
        else if (message.Number == Controller.ResetAll)
        {
            (values[Controller.Modulation], values[Controller.Expression], values[Pressure]) = (Unset, Unset, Unset);
            ForgetPedals();
        }
    }

    public void ForgetPedals() => values.AsSpan(Controller.Sustain..(Controller.Hold2 + 1)).Fill(Unset);

    /// <summary>Sends a lane what differs from its own, with the bank before the program.</summary>
    public void CopyTo(Lane lane, int sample, bool withSound)
    {
        float[] own = lane.Controls.values;
        bool isOtherBank = false;
        for (int index = 0; index < values.Length; index++)
        {
            bool isBank = index is Controller.BankHigh or Controller.BankLow;
            float wanted = values[index] == Unset ? Controller.DefaultOf(index) : values[index];
            bool differs = own[index] != values[index] && own[index] != wanted;
            if ((differs || (index == Program && isOtherBank)) && (withSound || !(isBank || index == Program)))
            {
                isOtherBank |= isBank;
                lane.Control(index switch
                {
                    Program => new EngineEvent(EventKind.Program, 0, (int)wanted, 0, sample),
                    Pressure => new EngineEvent(EventKind.Pressure, 0, 0, wanted, sample),
                    _ => new EngineEvent(EventKind.Control, 0, index, wanted, sample),
                });
            }
        }
    }
}

/// <summary>One channel of one copy of an instrument: what has a bend of its own.</summary>
/// <remarks>Audio thread.</remarks>
internal sealed class Lane(EventBuffer events, int channel)
{
    public const int NoPart = -1;

    public EventBuffer Events => events;

    /// <summary>As they were sent.</summary>
    public Controls Controls { get; } = new();

    /// <summary>Whose note it played last.</summary>
    public int Part { get; set; } = NoPart;

    /// <summary>How many a key or a pedal holds.</summary>
    public int Notes { get; set; }

    /// <summary>Larger for a lane that started or released a note later.</summary>
    public long LastUse { get; set; }

    public double Cents { get; private set; }

    public int Bend { get; private set; }

    public void Send(in EngineEvent message) => events.Add(message with { Channel = (byte)channel });

    public void Control(in EngineEvent message)
    {
        Controls.Take(message);
        Send(message with { NoteId = EngineEvent.NoNoteId });
    }

    public void BendTo(double cents, BendCurve curve, int sample, bool evenIfSent = false)
    {
        int bend = curve.BendFor(cents);
        if (bend != Bend || evenIfSent)
        {
            events.Bend(sample, channel, bend);
        }

        (Cents, Bend) = (cents, bend);
    }

    public void LiftPedals(int sample)
    {
        for (int pedal = Controller.Sustain; pedal <= Controller.Hold2; pedal++)
        {
            if (Controls.IsDown(pedal))
            {
                Control(new EngineEvent(EventKind.Control, 0, pedal, 0, sample));
            }
        }
    }
}
