using System.Numerics;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>What the player's channels stand at, and whether they are one instrument, an MPE zone, or several parts.</summary>
internal sealed class MidiInput
{
    /// <summary>The part that all channels belong to when they are one instrument.</summary>
    public const int WholeInstrument = 16;

    /// <summary>Marks a selected parameter as non-registered.</summary>
    public const int NrpnFlag = 1 << 14;

    private readonly ChannelState[] states = [.. Enumerable.Range(0, 17).Select(_ => new ChannelState())];
    private readonly float[] wheels = new float[16];
    private readonly float[] rangeSemitones = new float[16];
    private readonly int[] selected = new int[16];
    private bool hasZone;
    private int learnedParts;

    public MidiInput() => Clear();

    /// <summary>Set by the user, for controllers that do not announce their zone.</summary>
    public bool AssumesMpe { get; set; }

    /// <summary>The channels that play, one bit each, where a file tells them. Live, differing programs show them.</summary>
    public int DeclaredParts { get; set; }

    /// <summary>The channels that play drums, if drums are expected at all. A file may name others than channel 10.</summary>
    public int DrumChannels { get; set; } = 1 << GeneralMidi.DrumChannel;

    public bool IsMpe => hasZone || AssumesMpe;

    public int Master { get; private set; }

    /// <summary>The channels on which a note has come, one bit each.</summary>
    public int PlayedChannels { get; set; }

    /// <summary>The parts that need a channel kept for them. A keyboard may send programs on many that it never plays.</summary>
    public int PlayingParts => HasParts ? Parts & (DeclaredParts | PlayedChannels) : 0;

    public bool HasParts => BitOperations.PopCount((uint)Parts) > 1;

    private int Parts => IsMpe ? 0 : DeclaredParts != 0 ? DeclaredParts : learnedParts;

    /// <summary>Of a channel, or of <see cref="WholeInstrument"/>.</summary>
    public ChannelState this[int channel] => states[channel];

    public int PartOf(int channel) => HasParts ? channel : WholeInstrument;

    public bool IsDrumChannel(int channel) => !IsMpe && ((DrumChannels >> channel) & 1) != 0;

    public int SelectedParameter(int channel) => selected[channel];

    public float Wheel(int channel) => wheels[channel];

    public float RangeSemitones(int channel) => !float.IsNaN(rangeSemitones[channel]) ? rangeSemitones[channel] : IsMpe && channel != Master ? 48 : 2;

    /// <summary>How far the player bends a note.</summary>
    public float WheelCents(Note note) =>
        IsMpe && note.InChannel != Master ? (note.ReleasedWheelCents ?? OwnCents(note.InChannel)) + OwnCents(Master) : OwnCents(note.InChannel);

    /// <summary>An MPE member's bend stops reaching a note at its release, since the next finger may take the channel.</summary>
    public void Release(Note note) => note.ReleasedWheelCents = OwnCents(note.InChannel);

    public void Take(in EngineEvent message, bool isDrums)
    {
        int channel = message.Channel;
        states[channel].Take(message);
        if (!isDrums && !IsPerNote(message))
        {
            states[WholeInstrument].Take(message);
        }

        if (message.Kind == EventKind.Bend)
        {
            wheels[channel] = Math.Clamp(message.Value, -8192, 8191);
        }
        else if (message.Kind == EventKind.Control)
        {
            TakeControl(channel, message.Number, message.SevenBits);
        }
        else if (message.Kind == EventKind.Program)
        {
            LearnParts();
        }
    }

    /// <summary>Pressure and timbre outside the master channel belong to that channel's notes.</summary>
    public bool IsPerNote(in EngineEvent message) =>
        message.Channel != Master && !HasParts && (message.Kind == EventKind.Pressure || (message.Kind == EventKind.Control && message.Number == Controller.Timbre));

    public void Clear()
    {
        foreach (ChannelState state in states)
        {
            state.Clear();
        }

        wheels.AsSpan().Clear();
        rangeSemitones.AsSpan().Fill(float.NaN);
        selected.AsSpan().Fill(Controller.NullRpn);
        (hasZone, Master, learnedParts, PlayedChannels) = (false, 0, 0, 0);
    }

    private float OwnCents(int channel) => wheels[channel] * RangeSemitones(channel) * (100f / 8192);

    private void TakeControl(int channel, int number, int value)
    {
        ref int parameter = ref selected[channel];
        int kind = number is Controller.NrpnHigh or Controller.NrpnLow ? NrpnFlag : 0;
        switch (number)
        {
            case Controller.RpnHigh or Controller.NrpnHigh:
                parameter = kind | (value << 7) | (parameter & 127);
                break;
            case Controller.RpnLow or Controller.NrpnLow:
                parameter = kind | (parameter & (127 << 7)) | value;
                break;
            case Controller.ResetAll:
                (wheels[channel], parameter) = (0, Controller.NullRpn);
                break;
            case Controller.DataHigh when parameter == Controller.MpeZoneRpn && channel is 0 or 15 && (value > 0 || channel == Master):
                (hasZone, Master) = (value > 0, value > 0 ? channel : 0);
                rangeSemitones.AsSpan().Fill(float.NaN);
                break;
            case Controller.DataHigh or Controller.DataLow when parameter == Controller.BendRangeRpn:
                SetRange(channel, number == Controller.DataHigh ? value : MathF.Floor(RangeSemitones(channel)) + (Math.Min(value, 99) / 100f));
                break;
        }
    }

    private void SetRange(int channel, float semitones)
    {
        for (int each = 0; each < 16; each++)
        {
            // One member's range is every member's.
            rangeSemitones[each] = each == channel || (IsMpe && channel != Master && each != Master) ? semitones : rangeSemitones[each];
        }
    }

    private void LearnParts()
    {
        int channels = 0, first = ChannelState.Unset;
        bool differ = learnedParts != 0;
        for (int channel = 0; channel < 16; channel++)
        {
            if (states[channel].Program != ChannelState.Unset && !IsDrumChannel(channel))
            {
                first = channels == 0 ? states[channel].Program : first;
                differ |= states[channel].Program != first;
                channels |= 1 << channel;
            }
        }

        learnedParts = differ ? channels : 0;
    }
}
