namespace RealtimeAnalysis.Engine.Events;

/// <summary>A GS or XG message that sets one or more neighbouring parameters of one part.</summary>
/// <param name="first">The <see cref="PartSetting"/> of the first byte.</param>
internal readonly ref struct PartSysEx(int part, int first, ReadOnlySpan<byte> data, int device)
{
    public const byte Roland = 0x41, Yamaha = 0x43, UsualDevice = 0x10;

    /// <summary>A part has 128 addresses, and a longer message is not read as one for a part.</summary>
    public const int MostData = 128;

    public const int MostBytes = MostData + 11;

    /// <summary>The channel that the part listens to after a reset.</summary>
    public int Part { get; } = part;

    public int First { get; } = first;

    public ReadOnlySpan<byte> Data { get; } = data;

    public int Device { get; } = device;

    public static bool TryRead(ReadOnlySpan<byte> sysEx, out PartSysEx read)
    {
        read = sysEx switch
        {
            [0xF0, Roland, var device, 0x42, 0x12, 0x40, var block, var at, .. var data, _, 0xF7]
                when block >> 4 is 1 or 2 or 4 =>
                new(GeneralMidi.ChannelOfGsPart(block & 15), PartSetting.Gs | (block >> 4 << 7) | at, data, device),
            [0xF0, Yamaha, >= 0x10 and < 0x20, 0x4C, 8 or 10, < 16 and var part, var at, .. var data, 0xF7] =>
                new(part, PartSetting.Xg | (sysEx[4] << 7) | at, data, sysEx[2]),
            [0xF0, Yamaha, < 0x10, 0x4C, _, _, 8 or 10, < 16 and var part, var at, .. var data, _, 0xF7] =>
                new(part, PartSetting.Xg | (sysEx[6] << 7) | at, data, sysEx[2]),
            _ => default,
        };
        return !read.Data.IsEmpty && (read.First & 127) + read.Data.Length <= MostData
            && !sysEx[1..^1].ContainsAnyExceptInRange((byte)0, (byte)127);
    }

    /// <summary>The byte that it gives a setting, under its GS or its XG number, or -1.</summary>
    public int ValueOf(int setting, int twin = 0) =>
        (uint)(setting - First) < Data.Length ? Data[setting - First]
        : (uint)(twin - First) < Data.Length ? Data[twin - First]
        : -1;

    /// <summary>Writes the whole message, from F0 to F7.</summary>
    /// <param name="room">Of <see cref="MostBytes"/>.</param>
    public Span<byte> Write(Span<byte> room)
    {
        bool isGs = (First & PartSetting.KindBits) == PartSetting.Gs, isDump = !isGs && Device < 0x10;
        byte device = (byte)Device, block = (byte)((First >> 7) & 15), at = (byte)(First & 127), part = (byte)Part;
        ReadOnlySpan<byte> head =
            isGs ? [0xF0, Roland, device, 0x42, 0x12, 0x40, (byte)((block << 4) | GsPartOf(Part)), at]
            : isDump ? [0xF0, Yamaha, device, 0x4C, (byte)(Data.Length >> 7), (byte)(Data.Length & 127), block, part, at]
            : [0xF0, Yamaha, device, 0x4C, block, part, at];
        head.CopyTo(room);
        Data.CopyTo(room[head.Length..]);
        int length = head.Length + Data.Length, sum = 0;
        if (isGs || isDump)
        {
            foreach (byte each in room[(isGs ? 5 : 4)..length])
            {
                sum += each;
            }

            room[length++] = (byte)(-sum & 127);
        }

        room[length] = 0xF7;
        return room[..(length + 1)];
    }

    private static int GsPartOf(int channel) => channel == GeneralMidi.DrumChannel ? 0 : channel < 9 ? channel + 1 : channel;
}
