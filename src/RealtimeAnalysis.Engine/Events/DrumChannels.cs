using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Engine.Events;

/// <summary>
/// Follows which channels of one port play drums: channel 10, unless GS, XG, GM2 or MPE messages say otherwise.
/// </summary>
/// <remarks>It belongs to one thread at a time. Only the constructor allocates.</remarks>
[Experimental("RTA001")]
public sealed class DrumChannels
{
    private const int Usual = 1 << GeneralMidi.DrumChannel;
    private const int Gm2Drums = 120, Gm2Melodic = 121, XgEffectKits = 126;

    private int drums = Usual;
    private int lowerSelection = Controller.NullRpn, upperSelection = Controller.NullRpn;
    private bool isGs, isZoneInTheWay;

    /// <summary>One bit for each channel.</summary>
    public int Channels => isZoneInTheWay ? drums & ~Usual : drums;

    /// <summary>Whether a channel, from 0, plays drums now.</summary>
    public bool Has(int channel) => ((Channels >> channel) & 1) != 0;

    /// <summary>Takes the port's next controller.</summary>
    public void Observe(int channel, int controller, int value)
    {
        if (controller == Controller.BankHigh)
        {
            // In GS, the top banks hold melodic sounds.
            if (!isGs && (channel != GeneralMidi.DrumChannel || value is Gm2Melodic or Gm2Drums))
            {
                Set(channel, IsKitBank(value));
            }
        }
        else if (channel is 0 or 15)
        {
            ref int selection = ref channel == 0 ? ref lowerSelection : ref upperSelection;
            selection = Controller.Select(selection, controller, value);
            if (controller == Controller.DataHigh && selection == Controller.MpeZoneRpn)
            {
                bool covers = value >= Math.Abs(channel - GeneralMidi.DrumChannel);
                isZoneInTheWay = covers || (isZoneInTheWay && channel == 15);
            }
        }
    }

    /// <summary>Takes the port's next SysEx message, from F0 to F7.</summary>
    public void Observe(ReadOnlySpan<byte> sysEx)
    {
        if (GeneralMidi.IsReset(sysEx))
        {
            Reset();
            isGs = sysEx[1] == PartSysEx.Roland;
        }
        else if (PartSysEx.TryRead(sysEx, out PartSysEx message))
        {
            if (message.ValueOf(PartSetting.GsRhythm, PartSetting.XgPartMode) is >= 0 and int mode)
            {
                isGs |= sysEx[1] == PartSysEx.Roland;
                Set(message.Part, mode != 0);
            }
            else if (message.ValueOf(PartSetting.XgBankHigh) is >= 0 and int bank)
            {
                Observe(message.Part, Controller.BankHigh, bank);
            }
        }
    }

    internal static bool IsKitBank(int bank) => bank is Gm2Drums or >= XgEffectKits;

    internal void Reset() =>
        (drums, isGs, isZoneInTheWay, lowerSelection, upperSelection) =
        (Usual, false, false, Controller.NullRpn, Controller.NullRpn);

    private void Set(int channel, bool isDrums) => drums = isDrums ? drums | (1 << channel) : drums & ~(1 << channel);
}
