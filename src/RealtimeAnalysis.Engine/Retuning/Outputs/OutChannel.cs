using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>One channel of the synthesizer, and what it has been told.</summary>
/// <param name="told">A cleared state, for it alone.</param>
internal sealed class OutChannel(int number, Outbox outbox, ChannelState told)
{
    public const int Nobody = -1;

    // One bit for each pedal from the sustain up. It outlasts Forget, since the synthesizer may still hold them.
    private int pedalsDown;

    private RingingNotes ringing;

    // Nothing has been sent since the last Forget, so that automating the output costs little.
    private bool isInDoubt = true;

    public int Number { get; } = number;

    /// <summary>The part whose program and controllers it has.</summary>
    public int Part { get; set; } = Nobody;

    /// <summary>The player's channel that its latest note came on, guests aside.</summary>
    public int Source { get; set; } = Nobody;

    /// <summary>Whether it has been sent anything since it was last given back.</summary>
    public bool IsUsed { get; private set; }

    /// <summary>The bend range that it is known to have, or 0.</summary>
    public int RangeSemitones { get; private set; }

    /// <summary>Whether it was ever given a range, which must be put back in the end.</summary>
    public bool HasOurRange { get; private set; }

    public int Bend { get; private set; }

    /// <summary>The pitch that the bend stands for, in steps of the output's usual range.</summary>
    public int Steps { get; set; }

    public int LastKey { get; set; } = Nobody;

    /// <summary>Rises with each release, so that the lowest has been silent longest.</summary>
    public long ReleaseOrder { get; set; } = -1000;

    /// <summary>When a key or a pedal was last seen to hold a note on it.</summary>
    public double HeldSeconds { get; set; } = double.NegativeInfinity;

    public bool IsMono => told.Mono != ChannelState.Unset;

    public ref RingingNotes Ringing => ref ringing;

    public bool HasPedal(int pedal) => ((pedalsDown >> (pedal - Controller.Sustain)) & 1) != 0;

    /// <summary>Whether a pedal's value would switch it on or off.</summary>
    public bool IsSwitchedBy(int pedal, int value) =>
        told.Controllers[pedal] == ChannelState.Doubtful || told.IsOn(pedal) != value >= 64;

    public bool HasSettingsOf(ChannelState part) => told.Settings.HasSameAs(part.Settings);

    public void Send(in EngineEvent message)
    {
        if (outbox.Send(message with { Channel = (byte)Number }))
        {
            told.Take(message);
            (IsUsed, isInDoubt) = (true, false);
            if (message.Kind == EventKind.Control && Controller.IsPedal(message.Number))
            {
                int pedal = 1 << (message.Number - Controller.Sustain);
                pedalsDown = message.SevenBits > 0 ? pedalsDown | pedal : pedalsDown & ~pedal;
            }
            else if (message is { Kind: EventKind.Control, Number: Controller.ResetAll })
            {
                (pedalsDown, Bend, Steps) = (0, 0, 0);
            }

            Bend = message.Kind == EventKind.Bend ? (int)message.Value : Bend;
            ringing = message is { Kind: EventKind.Control, Number: Controller.AllSoundOff } ? default : ringing;
            ringing.Follow(told);
        }
    }

    /// <summary>Says that a note has been sent its release.</summary>
    public void Release(Note note) => ringing.Add(note, told);

    public void Control(int controller, int value) => Send(new EngineEvent(EventKind.Control, 0, controller, value));

    public void SendBend(int bend) => Send(new EngineEvent(EventKind.Bend, 0, 0, bend));

    public void SendRange(int semitones)
    {
        outbox.SetRpn(Number, Controller.BendRangeRpn, semitones);
        (RangeSemitones, HasOurRange) = (semitones, true);
    }

    /// <summary>Sends what differs between the channel and a part, but for its expression and its mode.</summary>
    public void Match(ChannelState part, bool withPedals)
    {
        if (Differs(part.Program, told.Program, 0) || Differs(part.Bank.High, told.Bank.High, 0)
            || Differs(part.Bank.Low, told.Bank.Low, 0))
        {
            MatchControl(Controller.BankHigh, part.Bank.High);
            MatchControl(Controller.BankLow, part.Bank.Low);
            Send(new EngineEvent(EventKind.Program, 0, Math.Max(part.Program, 0), 0));
        }

        ReadOnlySpan<sbyte> wanted = part.Controllers;
        for (int at = 0; (at += wanted[at..].CommonPrefixLength(told.Controllers.AsSpan(at))) < wanted.Length; at++)
        {
            if (at != Controller.Timbre && (withPedals || !Controller.IsFootPedal(at)))
            {
                MatchControl(at, wanted[at]);
            }
        }

        MatchSettings(part);
    }

    /// <summary>Gives a new note the pressure and timbre of its own channel, not those of the note before.</summary>
    public void MatchExpression(ChannelState source)
    {
        MatchControl(Controller.Timbre, source.Controllers[Controller.Timbre]);
        if (Differs(source.Pressure, told.Pressure, 0))
        {
            Send(new EngineEvent(EventKind.Pressure, 0, 0, Math.Max(source.Pressure, 0)));
        }
    }

    /// <summary>Makes it mono or poly, which ends any note on it.</summary>
    public void MatchMode(int mono)
    {
        if (mono != told.Mono)
        {
            Control(mono == ChannelState.Unset ? Controller.PolyOn : Controller.MonoOn, Math.Max(mono, 0));
        }
    }

    public void LiftPedals()
    {
        for (int pedal = Controller.Sustain; pedal <= Controller.Hold2; pedal++)
        {
            if (HasPedal(pedal))
            {
                Control(pedal, 0);
            }
        }
    }

    /// <summary>Leaves it with no pedal or bend, and with a bend range and a mode that are not ours.</summary>
    /// <param name="selected">The parameter that must be selected afterwards.</param>
    public void GiveBack(int rangeSemitones, int mono, int selected)
    {
        LiftPedals();
        MatchMode(mono);
        if (Bend != 0)
        {
            SendBend(0);
        }

        if (HasOurRange)
        {
            outbox.SetRpn(Number, Controller.BendRangeRpn, rangeSemitones, selected);
        }

        (Part, Source, Steps, RangeSemitones, HasOurRange, IsUsed) = (Nobody, Nobody, 0, 0, false, false);
    }

    /// <summary>The synthesizer may be another, or may have been told other things meanwhile.</summary>
    public void Forget()
    {
        if (!isInDoubt)
        {
            told.Doubt();
        }

        (RangeSemitones, ringing, isInDoubt) = (0, default, true);
    }

    /// <summary>Its zone's master has had its controllers reset, which may or may not reach the members.</summary>
    public void DoubtControllers()
    {
        told.DoubtControllers();
        Bend = Bend == 0 ? 0 : int.MinValue;
    }

    /// <summary>The synthesizer has been sent a reset.</summary>
    public void Reset()
    {
        told.Clear();
        (RangeSemitones, Bend, Steps) = (0, 0, 0);
    }

    private static bool Differs(int wanted, int told, int usual) =>
        wanted == ChannelState.Unset ? told != ChannelState.Unset && told != usual : wanted != told;

    private void MatchControl(int controller, int wanted)
    {
        int usual = Controller.DefaultOf(controller);
        if (Differs(wanted, told.Controllers[controller], usual))
        {
            Control(controller, wanted == ChannelState.Unset ? usual : wanted);
        }
    }

    private void MatchSettings(ChannelState part)
    {
        for (int at = told.Settings.All.Length - 1; at >= 0 && !part.Settings.HasForgotten; at--)
        {
            int setting = told.Settings.All[at].Number;
            if (part.Settings.Find(setting) is null && outbox.Set(Number, Setting.DefaultOf(setting)))
            {
                told.Settings.Remove(setting);
                if (PartSetting.ControllerOf(setting) is >= 0 and int twin)
                {
                    Control(twin, part.ValueOf(twin));
                }
            }
        }

        foreach (Setting setting in part.Settings.All)
        {
            if (told.Settings.Find(setting.Number) != setting && outbox.Set(Number, setting))
            {
                told.Settings.Set(setting);
                (IsUsed, isInDoubt) = (true, false);
            }
        }
    }
}
