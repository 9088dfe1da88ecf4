using System.Numerics;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>What the player's channels stand at, and whether they are one instrument, an MPE zone, or several parts.</summary>
internal sealed class MidiInput
{
    /// <summary>The part that all channels belong to when they are one instrument.</summary>
    public const int WholeInstrument = 16;

    public const int StateCount = WholeInstrument + 1;

    private readonly ChannelState[] states;
    private readonly Entry[] entries = new Entry[16];
    private readonly DrumChannels drums = new();
    private int learnedParts, learnedKits, playedChannels, melodicChannels;

    /// <param name="states">Room for <see cref="StateCount"/>, which is cleared.</param>
    public MidiInput(ChannelState[] states)
    {
        (this.states, Pitch) = (states, new PlayedPitch(Zone));
        Clear();
    }

    public MpeZone Zone { get; } = new();

    public PlayedPitch Pitch { get; }

    /// <summary>The channels that play, one bit each, where a file tells them. Live, differing set-ups show them.</summary>
    public int DeclaredParts { get; set; }

    /// <summary>The channels on which a file will play drums. Live, channel 10 if drums are expected at all.</summary>
    public int DeclaredKits { get; set; } = 1 << GeneralMidi.DrumChannel;

    public bool IsFile => DeclaredParts != 0;

    /// <summary>The channels that play drums at some time, one bit each.</summary>
    public int Kits => ~Zone.Channels & (IsFile || DeclaredKits == 0 ? DeclaredKits : DeclaredKits | learnedKits);

    /// <summary>The channels that play drums now, one bit each.</summary>
    public int DrumChannels => Kits & drums.Channels;

    /// <summary>The channels that have had a message for pitched notes, one bit each.</summary>
    public int HeardChannels { get; private set; }

    public bool IsMpe => Zone.IsOpen;

    public int Master => Zone.Master;

    /// <summary>The parts that need a channel kept for them. A keyboard may send programs on many that it never plays.</summary>
    public int PlayingParts => HasParts ? Parts & (DeclaredParts | playedChannels) : 0;

    public bool HasParts => BitOperations.PopCount((uint)Parts) > 1;

    // An MPE zone is one instrument, unless a file sets its members up apart, as a retuned band's are.
    private int Parts => IsMpe ? (learnedParts != 0 ? DeclaredParts : 0) : IsFile ? DeclaredParts : learnedParts;

    /// <summary>Of a channel, or of <see cref="WholeInstrument"/>.</summary>
    public ChannelState this[int channel] => states[channel];

    public int PartOf(int channel) => HasParts ? channel : WholeInstrument;

    /// <summary>Whether a channel's messages are for the notes of a part, as an MPE master's are for all.</summary>
    public bool Reaches(int channel, int part) =>
        !HasParts || channel == part || (channel == Master && part >= 0 && Zone.HasMember(part));

    /// <summary>Whether a message on a channel that plays drums now still concerns the pitched notes that it played.</summary>
    public bool OutlastsDrums(in EngineEvent message) => ((DeclaredParts >> message.Channel) & 1) != 0
        || (((melodicChannels >> message.Channel) & 1) != 0 && message.Kind == EventKind.Control
            && (Controller.IsPedal(message.Number) || message.Number == Controller.ResetAll));

    public int SelectedParameter(int channel) => entries[channel].Selected;

    /// <summary>Whether it is data entry for an RPN that only the retuner reads, or for none.</summary>
    public bool SetsPitch(in EngineEvent message) =>
        message.Kind == EventKind.Control && Controller.SetsParameter(message.Number)
        && SelectedParameter(message.Channel) is <= Controller.TuningBankRpn or Controller.MpeZoneRpn or Controller.NullRpn;

    /// <summary>Pressure and timbre outside the master channel belong to that channel's notes.</summary>
    public bool IsPerNote(in EngineEvent message) => message.Channel != Master && !HasParts && message.IsExpression;

    /// <param name="isDrums">Whether it is for drums alone.</param>
    public void Take(in EngineEvent message, bool isDrums)
    {
        int channel = message.Channel;
        bool isControl = message.Kind == EventKind.Control;
        if (isControl && message.Number == Controller.BankHigh && IsKitBank(channel, message.SevenBits))
        {
            return;
        }

        states[channel].Take(message);
        if (!isDrums && !IsPerNote(message))
        {
            states[WholeInstrument].Take(message);
            HeardChannels |= 1 << channel;
            melodicChannels |= isControl && Controller.IsPedal(message.Number) ? 1 << channel : 0;
        }

        for (int member = 0; member < 16 && IsFile && IsMpe && channel == Master && isControl; member++)
        {
            if (Zone.HasMember(member) && !message.IsExpression)
            {
                states[member].Take(message);
            }
        }

        if (message.Kind == EventKind.Bend)
        {
            Pitch[channel].Wheel = Math.Clamp(message.Value, -8192, 8191);
        }
        else if (isControl)
        {
            TakeControl(channel, message.Number, message.SevenBits);
        }
        else if (message.Kind == EventKind.Program)
        {
            LearnParts();
        }
    }

    /// <summary>Takes a setting that is neither a controller nor one of pitch.</summary>
    public void Take(int channel, Setting setting)
    {
        // A kit's settings are many, and are for its keys.
        if (((DrumChannels >> channel) & 1) == 0)
        {
            states[channel].Settings.Set(setting);
            states[WholeInstrument].Settings.Set(setting);
            LearnParts();
        }
    }

    /// <summary>Looks at a message before it is taken, in case it turns a channel to drums or back.</summary>
    public void WatchDrums(in EngineEvent message, ReadOnlySpan<byte> sysEx = default)
    {
        if (message.Kind == EventKind.Control)
        {
            drums.Observe(message.Channel, message.Number, message.SevenBits);
        }
        else if (message.Kind == EventKind.SysEx)
        {
            drums.Observe(sysEx);
        }

        learnedKits |= drums.Channels;
    }

    /// <summary>Gives a note the messages that came for it alone, and learns that its channel plays.</summary>
    public void Begin(Note note)
    {
        ref Entry entry = ref entries[note.InChannel];
        (note.GlideSource, note.VelocityLow) = (entry.GlideSource, entry.VelocityLow);
        (entry.GlideSource, entry.VelocityLow) = (ChannelState.Unset, ChannelState.Unset);
        if (note.IsTuned)
        {
            Pitch.Begin(note);
            int before = playedChannels;
            playedChannels |= 1 << note.InChannel;
            if (playedChannels != before)
            {
                LearnParts();
            }
        }
    }

    public void ForgetWhoPlayed() => playedChannels = 0;

    public void Clear()
    {
        foreach (ChannelState state in states)
        {
            state.Clear();
        }

        entries.AsSpan().Fill(new Entry());
        Pitch.Clear();
        Zone.Clear();
        drums.Reset();
        (learnedParts, learnedKits, playedChannels, melodicChannels, HeardChannels) = (0, 0, 0, 0, 0);
    }

    /// <summary>Such a bank must not follow the channel's pitched notes to other channels.</summary>
    private bool IsKitBank(int channel, int bank) => drums.Has(channel) && Events.DrumChannels.IsKitBank(bank);

    private void TakeControl(int channel, int number, int value)
    {
        ref Entry entry = ref entries[channel];
        switch (number)
        {
            case >= Controller.NrpnLow and <= Controller.RpnHigh:
                (entry.Selected, entry.Low) = (Controller.Select(entry.Selected, number, value), ChannelState.Unset);
                break;
            case Controller.ResetAll:
                (Pitch[channel].Wheel, entry) = (0, new Entry());
                break;
            case Controller.PortamentoSource:
                entry.GlideSource = value;
                break;
            case Controller.VelocityLow:
                entry.VelocityLow = value;
                break;
            case Controller.Volume or Controller.Pan:
                LearnParts();
                break;
            case Controller.DataHigh when entry.Selected == Controller.MpeZoneRpn && Zone.Announce(channel, value):
                Pitch.ForgetRanges();
                learnedParts = 0;
                break;
            case var _ when Controller.SetsParameter(number):
                TakeData(channel, number, value);
                break;
        }
    }

    private void TakeData(int channel, int number, int value)
    {
        ref Entry entry = ref entries[channel];
        if (entry.Selected <= Controller.TuningBankRpn)
        {
            Pitch.TakeData(channel, entry.Selected, number, value);
        }
        else if (entry.Selected != Controller.MpeZoneRpn && (entry.Selected & Controller.NullRpn) != Controller.NullRpn)
        {
            // The second byte usually follows the first, but SoundFont's NRPNs send it ahead.
            Setting before = states[channel].Settings.Find(entry.Selected) ?? Setting.DefaultOf(entry.Selected);
            int step = number == Controller.DataIncrement ? 1 : -1;
            Take(channel, number switch
            {
                Controller.DataHigh => new Setting(entry.Selected, value, entry.Low),
                Controller.DataLow => new Setting(entry.Selected, before.High, value),
                _ => new Setting(entry.Selected, Math.Clamp(before.High + step, 0, 127), before.Low),
            });
            entry.Low = number == Controller.DataLow && Controller.SendsLowFirst(entry.Selected) ? value : entry.Low;
        }
    }

    /// <summary>
    /// Channels are parts once two have been given different programs, or two that play are set up differently.
    /// </summary>
    private void LearnParts()
    {
        if (IsFile != IsMpe)
        {
            return;
        }

        int channels = 0;
        bool differ = learnedParts != 0;
        ChannelState? programmed = null, played = null;
        for (int channel = 0; channel < 16; channel++)
        {
            ChannelState state = states[channel];
            bool counts = ((DrumChannels >> channel) & 1) == 0 && (!IsMpe || channel != Master);
            if (counts && state.Program != ChannelState.Unset)
            {
                differ |= state.Program != (programmed ??= state).Program;
                channels |= 1 << channel;
            }

            if (counts && ((playedChannels >> channel) & 1) != 0)
            {
                differ |= !state.IsSetUpLike(played ??= state);
                channels |= 1 << channel;
            }
        }

        learnedParts = differ ? learnedParts | channels : 0;
    }

    /// <summary>What a channel's messages leave for a later one.</summary>
    private struct Entry()
    {
        public int Selected = Controller.NullRpn;
        public int Low = ChannelState.Unset, GlideSource = ChannelState.Unset, VelocityLow = ChannelState.Unset;
    }
}
