using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>All that shapes the sound of one MIDI channel, but for its pitch.</summary>
internal sealed class ChannelState
{
    public const int Unset = -1;

    /// <summary>A value that was sent, and that the synthesizer may or may not still have.</summary>
    public const int Doubtful = -2;

    private SettingList settings;

    public ChannelState() => Clear();

    public static ChannelState Untouched { get; } = new();

    /// <summary>Up to the channel mode messages, which are commands and not values.</summary>
    public sbyte[] Controllers { get; } = new sbyte[Controller.AllSoundOff];

    public int Program { get; private set; }

    /// <summary>The bank as it was at the program change: a later one waits for the next.</summary>
    public (int High, int Low) Bank { get; private set; }

    public int Pressure { get; private set; }

    /// <summary>The value of the message that made it mono, or <see cref="Unset"/> while it is poly.</summary>
    public int Mono { get; private set; }

    public ref SettingList Settings => ref settings;

    /// <summary>Whether a new note takes the place of the one before.</summary>
    public bool IsLegato => Mono != Unset || IsOn(Controller.Legato);

    /// <summary>Whether a note depends on the one before it on its channel.</summary>
    public bool JoinsNotes => IsLegato || IsOn(Controller.Portamento);

    public bool IsOn(int pedal) => Controllers[pedal] >= 64;

    public int ValueOf(int controller) =>
        Controllers[controller] >= 0 ? Controllers[controller] : Controller.DefaultOf(controller);

    public void Take(in EngineEvent message)
    {
        switch (message.Kind)
        {
            case EventKind.Control when message.Number == Controller.ResetAll:
                Controllers.AsSpan(Controller.Sustain..(Controller.Hold2 + 1)).Fill(Unset);
                (Controllers[Controller.Modulation], Controllers[Controller.Expression]) = (Unset, Unset);
                Pressure = Unset;
                break;
            case EventKind.Control when message.Number is Controller.MonoOn or Controller.PolyOn:
                Mono = message.Number == Controller.MonoOn ? message.SevenBits : Unset;
                break;
            case EventKind.Control when Controller.HoldsValue(message.Number):
                Controllers[message.Number] = (sbyte)message.SevenBits;
                break;
            case EventKind.Program:
                (Program, Bank) = (message.Number, (Controllers[Controller.BankHigh], Controllers[Controller.BankLow]));
                break;
            case EventKind.Pressure:
                Pressure = message.SevenBits;
                break;
        }
    }

    /// <summary>Whether the two are set up as one instrument, whatever their pedals and expression.</summary>
    public bool IsSetUpLike(ChannelState other) =>
        Math.Max(Program, 0) == Math.Max(other.Program, 0)
        && ValueOf(Controller.Volume) == other.ValueOf(Controller.Volume)
        && ValueOf(Controller.Pan) == other.ValueOf(Controller.Pan)
        && settings.HasSameAs(other.settings);

    /// <summary>Whether a sounding note would notice no change from one to the other.</summary>
    public bool ControlsLike(ChannelState other, bool withPedals)
    {
        for (int controller = 1; controller < Controllers.Length; controller++)
        {
            bool counts = controller != Controller.BankLow && (withPedals || !Controller.IsFootPedal(controller));
            if (counts && ValueOf(controller) != other.ValueOf(controller))
            {
                return false;
            }
        }

        return Math.Max(Pressure, 0) == Math.Max(other.Pressure, 0) && settings.HasSameAs(other.settings);
    }

    /// <summary>Makes every value that was set <see cref="Doubtful"/>.</summary>
    public void Doubt()
    {
        DoubtControllers();
        (Program, Mono) = (DoubtOf(Program), DoubtOf(Mono));
        Bank = (DoubtOf(Bank.High), DoubtOf(Bank.Low));
        for (int left = settings.All.Length; left > 0; left--)
        {
            settings.Set(new Setting(settings.All[0].Number, (int)Doubtful));
        }
    }

    public void DoubtControllers()
    {
        foreach (ref sbyte value in Controllers.AsSpan())
        {
            value = (sbyte)DoubtOf(value);
        }

        Pressure = DoubtOf(Pressure);
    }

    public void Clear()
    {
        Controllers.AsSpan().Fill(Unset);
        (Program, Pressure, Mono, Bank) = (Unset, Unset, Unset, (Unset, Unset));
        settings.Clear();
    }

    private static int DoubtOf(int value) => value == Unset ? Unset : Doubtful;
}
