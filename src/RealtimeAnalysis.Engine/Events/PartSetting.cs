namespace RealtimeAnalysis.Engine.Events;

/// <summary>
/// Numbers the settings of a part that are no controllers, in sixteen bits: two for the kind, and fourteen for the RPN,
/// the NRPN, or the block and address of a GS or XG part parameter.
/// </summary>
internal static class PartSetting
{
    public const int Nrpn = 1 << 14, Gs = 2 << 14, Xg = 3 << 14, KindBits = 3 << 14;

    public const int GsPart = Gs | (1 << 7), GsSources = Gs | (2 << 7), GsRouting = Gs | (4 << 7);
    public const int GsBank = GsPart, GsProgram = GsPart | 0x01, GsChannel = GsPart | 0x02, GsPoly = GsPart | 0x13;
    public const int GsRhythm = GsPart | 0x15, GsKeyShift = GsPart | 0x16, GsDetune = GsPart | 0x17;
    public const int GsFineTune = GsPart | 0x2A, GsScale = GsPart | 0x40, GsBendRange = GsSources | 0x10;

    public const int XgPart = Xg | (8 << 7), XgExtra = Xg | (10 << 7);
    public const int XgBankHigh = XgPart | 0x01, XgProgram = XgPart | 0x03, XgChannel = XgPart | 0x04;
    public const int XgPoly = XgPart | 0x05, XgPartMode = XgPart | 0x07, XgKeyShift = XgPart | 0x08;
    public const int XgDetune = XgPart | 0x09, XgBendRange = XgPart | 0x23, XgScale = XgPart | 0x41;

    public const int Centre = 64;

    /// <summary>The controller that a GS or XG setting is another name for, or -1.</summary>
    public static int ControllerOf(int setting) => setting switch
    {
        GsBank or XgBankHigh => Controller.BankHigh,
        XgPart | 0x02 => Controller.BankLow,
        (GsPart | 0x19) or (XgPart | 0x0B) => Controller.Volume,
        (GsPart | 0x1C) or (XgPart | 0x0E) => Controller.Pan,
        (GsPart | 0x21) or (XgPart | 0x12) => Controller.Chorus,
        (GsPart | 0x22) or (XgPart | 0x13) => Controller.Reverb,
        (GsPart | 0x2C) or (XgPart | 0x14) => Controller.Variation,
        XgPart | 0x67 => Controller.Portamento,
        XgPart | 0x68 => Controller.PortamentoTime,
        _ => -1,
    };

    /// <summary>The pitch class that a setting of GS or XG scale tuning is for, or -1.</summary>
    public static int PitchClassOf(int setting) =>
        (uint)(setting - GsScale) < 12 ? setting - GsScale : (uint)(setting - XgScale) < 12 ? setting - XgScale : -1;

    /// <summary>Whether its value takes two bytes, which must come in one message.</summary>
    public static bool IsPair(int setting) => setting is GsDetune or GsFineTune or XgDetune;

    /// <summary>
    /// The first data byte after a reset, by Roland's and Yamaha's tables; a second byte is 0. Their NRPNs are offsets
    /// from the centre, and an unknown one is taken to be so too.
    /// </summary>
    public static int DefaultOf(int setting) => (setting & ~127, setting & 127) switch
    {
        (GsPart, (>= 0x03 and <= 0x14) or 0x23 or 0x24) => 1,
        (GsPart, 0x17) or (XgPart, 0x09) => 8,
        (GsPart, 0x1D) => 0,
        (GsPart, 0x1E) => 127,
        (GsPart, 0x1F) or (XgPart, 0x59) => 16,
        (GsPart, 0x20) or (XgPart, 0x60) => 17,
        (GsSources, 0x04) or (XgPart, 0x20) => 10,
        (GsSources, var address) => (address & 15) is <= 3 or 7 ? Centre : 0,
        (GsRouting, var address) => address is 0x01 or 0x20 ? 1 : 0,
        (XgPart, 0x00) => 2,
        (XgPart, 0x06 or (>= 0x30 and <= 0x40) or 0x6D) => 1,
        (XgPart, 0x10 or 0x11 or 0x6E) => 127,
        (XgPart, 0x0F or 0x21 or 0x22 or (>= 0x26 and <= 0x28) or (>= 0x50 and <= 0x52) or (>= 0x56 and <= 0x58)) => 0,
        (XgPart, (>= 0x5D and <= 0x5F) or (>= 0x64 and <= 0x66)) => 0,
        (XgPart, 0x76) => 12,
        (XgPart, 0x77) => 54,
        _ => setting < Nrpn ? 0 : Centre,
    };
}
