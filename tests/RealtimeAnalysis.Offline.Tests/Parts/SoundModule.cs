namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>
/// One port of a GM, GS and XG module that also knows MPE and the tuning standard, with none of the product's code.
/// It makes no sound, but keeps for each note all that its sound would depend on.
/// </summary>
internal sealed class SoundModule
{
    private readonly double[] keyCents = new double[128];
    private readonly List<PlayedNote> sounding = [];
    private Part[] parts;
    private int members;
    private bool isGs;
    private double masterCents;

    public SoundModule() => Reset();

    public List<PlayedNote> Notes { get; } = [];

    public void Take(long tick, ReadOnlySpan<byte> message)
    {
        int channel = message[0] & 15;
        Part part = parts[channel];
        switch (message[0] >> 4)
        {
            case 9 when message[2] > 0:
                Strike(tick, channel, message[1], message[2]);
                break;
            case 8 or 9:
                Release(tick, channel, message[1]);
                break;
            case 11:
                bool isForZone = channel == 0 && message[1] is (< 96 and not (0 or 6 or 32 or 38 or 64 or 66)) or 121 or 123;
                for (int each = channel; each <= (isForZone ? members : channel); each++)
                {
                    Control(tick, each, message[1], message[2]);
                }

                break;
            case 12:
                part.Sound = $"{part.Values.GetValueOrDefault("cc0")}:{part.Values.GetValueOrDefault("cc32")}:{message[1]}";
                break;
            case 13:
                for (int each = channel; each <= (channel == 0 ? members : channel); each++)
                {
                    parts[each].Set("pressure", message[1], 0);
                }

                break;
            case 14:
                part.Bend = ((message[2] * 128) + message[1] - 8192) / 8192.0;
                break;
            case 15:
                TakeSysEx(tick, message);
                break;
        }

        foreach (PlayedNote note in sounding)
        {
            bool isHeld = note.IsDown || note.IsLatched || (parts[MasterOf(note)].IsOn(64) && !note.IsDrum);
            note.End = isHeld ? note.End : note.End ?? tick;
            note.OwnCents = note.IsDown ? OwnCentsOf(note) : note.OwnCents;
        }

        sounding.RemoveAll(note => note.End is not null);
    }

    /// <summary>Adds how each note sounds now to its history. On a mono channel only the latest is heard.</summary>
    public void Listen(long tick)
    {
        foreach (PlayedNote note in sounding)
        {
            if (note.LegatoFrom is null || note == sounding.FindLast(each => each.Channel == note.Channel && each.IsDown))
            {
                Hear(tick, note);
            }
        }
    }

    private bool IsMember(int channel) => channel >= 1 && channel <= members;

    private int MasterOf(PlayedNote note) => IsMember(note.Channel) ? 0 : note.Channel;

    /// <summary>A key's tuning and a member's bend stop reaching a note at its release.</summary>
    private double OwnCentsOf(PlayedNote note) =>
        (parts[note.Channel].ReadsTable ? keyCents[note.Key] : 0) + (IsMember(note.Channel) ? parts[note.Channel].Cents : 0);

    private void Hear(long tick, PlayedNote note)
    {
        Part part = parts[note.Channel];
        double cents = note.OwnCents + parts[MasterOf(note)].Cents + part.Scale[note.Key % 12];
        var values = part.Values.Where(each => each.Key is not ("cc0" or "cc32" or "cc64" or "cc66"));
        note.History.Add((tick, (100 * (note.Key + note.Shift)) + cents + masterCents, string.Join(' ', values)));
    }

    private void Strike(long tick, int channel, int key, int velocity)
    {
        Part part = parts[channel];
        Release(tick, channel, key);
        PlayedNote before = sounding.FindLast(note => note.Channel == channel && note.IsDown);
        int soundingKey = key + part.Shift + part.Coarse;
        foreach (PlayedNote note in sounding.Where(note => note.Channel == channel && note.SoundingKey == soundingKey))
        {
            note.Restrike ??= note.IsDown ? null : tick;
        }

        PlayedNote struck = new(tick, channel, key, velocity)
        {
            IsDrum = part.IsDrums && !IsMember(channel),
            Sound = part.Sound ?? (IsMember(channel) ? parts[0].Sound : null) ?? "0:0:0",
            SoundingKey = soundingKey,
            Shift = part.Shift,
            LegatoFrom = part.IsMono ? before?.Start ?? -1 : null,
            GlideSemitones = part.GlideKey is int source ? key - source
                : part.IsOn(65) && part.LastKey is int last ? soundingKey - last
                : 0,
        };
        (struck.OwnCents, part.LastKey, part.GlideKey) = (OwnCentsOf(struck), soundingKey, null);
        Notes.Add(struck);
        sounding.Add(struck);
        Hear(tick, struck);
    }

    private void Release(long tick, int channel, int? key)
    {
        foreach (PlayedNote note in sounding.Where(note => note.IsDown && note.Channel == channel && note.Key == (key ?? note.Key)))
        {
            note.Release = tick;
        }
    }

    private void Control(long tick, int channel, int number, int value)
    {
        Part part = parts[channel];
        switch (number)
        {
            case >= 98 and <= 101:
                (part.IsRegistered, part.Selected[number % 2]) = (number >= 100, value);
                break;
            case 6 or 38:
                Enter(channel, isHigh: number == 6, value);
                break;
            case 84:
                part.GlideKey = value;
                break;
            case 121:
                Array.ForEach([1, 64, 65, 66, 67], each => Control(tick, channel, each, 0));
                part.Values.Remove("cc11");
                part.Values.Remove("pressure");
                (part.Bend, part.Selected[0], part.Selected[1]) = (0, 127, 127);
                break;
            case >= 123:
                Release(tick, channel, null);
                part.IsMono = number == 126 || (part.IsMono && number != 127);
                break;
            default:
                foreach (PlayedNote note in sounding.Where(note => number == 66 && MasterOf(note) == channel && part.IsOn(66) != value >= 64))
                {
                    note.IsLatched = value >= 64 && note.IsDown && !note.IsDrum;
                }

                part.IsDrums = number == 0 && !isGs && (channel != 9 || value is 120 or 121) ? value is 120 or 127 : part.IsDrums;
                part.Set($"cc{number}", value, number switch { 7 => 100, 11 => 127, 91 => 40, 10 or (>= 70 and <= 79) => 64, _ => 0 });
                break;
        }
    }

    private void Enter(int channel, bool isHigh, int value)
    {
        Part part = parts[channel];
        switch (part.IsRegistered, (128 * part.Selected[1]) + part.Selected[0])
        {
            case (true, 0):
                part.Range = isHigh ? value : Math.Floor(part.Range) + (value / 100.0);
                break;
            case (true, 1):
                part.Fine = isHigh ? 128 * value : (part.Fine / 128 * 128) + value;
                break;
            case (true, 2) when isHigh:
                part.Coarse = value - 64;
                break;
            case (true, 3):
                part.ReadsTable = true;
                break;
            case (true, 6) when isHigh && channel == 0:
                members = value;
                Array.ForEach(parts[1..(members + 1)], member => member.Range = 48);
                break;
            case (_, < 16383 and var number) when isHigh:
                for (int each = channel; each <= (channel == 0 ? members : channel); each++)
                {
                    parts[each].Set($"{(part.IsRegistered ? "rpn" : "nrpn")}{number}", value, part.IsRegistered ? 0 : 64);
                }

                break;
        }
    }

    private void TakeSysEx(long tick, ReadOnlySpan<byte> message)
    {
        switch (message)
        {
            case [_, 0x7E, _, 9, 1 or 3, _] or [_, 0x43, _, 0x4C, 0, 0, 0x7E, ..] or [_, 0x41, _, 0x42, 0x12, 0x40, 0, 0x7F, ..]:
                sounding.ForEach(note => (note.Release, note.End) = (note.Release ?? tick, tick));
                Reset();
                isGs = message[1] == 0x41;
                break;
            case [_, 0x7F, _, 4, 3, var low, var high, _]:
                masterCents = ((128 * high) + low - 8192) / 81.92;
                break;
            case [_, 0x7F, _, 8, 2, _, _, .. var keys, _]:
                for (; !keys.IsEmpty; keys = keys[4..])
                {
                    keyCents[keys[0]] = 100 * (keys[1] - keys[0] + (((128 * keys[2]) + keys[3]) / 16384.0));
                }

                break;
            case [_, 0x41, _, 0x42, 0x12, 0x40, >= 0x10 and < 0x30 and var block, var at, .. var data, _, _]:
                Assert.Equal(0, message[5..^1].ToArray().Sum(each => each) % 128);
                int number = block & 15, channel = number == 0 ? 9 : number < 10 ? number - 1 : number;
                SetPart(tick, channel, 0x1000 | (block >> 4 << 8) | at, data);
                break;
            case [_, 0x43, _, 0x4C, 8, var part, var at, .. var data, _]:
                SetPart(tick, part, 0x2800 | at, data);
                break;
        }
    }

    /// <param name="address">0x1BAA for GS and 0x2BAA for XG, with the block and the address in it.</param>
    private void SetPart(long tick, int channel, int address, ReadOnlySpan<byte> data)
    {
        foreach (byte value in data)
        {
            Part part = parts[channel];
            switch (address)
            {
                case 0x1115 or 0x2807:
                    part.IsDrums = value != 0;
                    break;
                case 0x1116 or 0x2808:
                    part.Shift = value - 64;
                    break;
                case 0x1210 or 0x2823:
                    part.Range = value - 64;
                    break;
                case 0x1119 or 0x280B:
                    Control(tick, channel, 7, value);
                    break;
                case (>= 0x1140 and < 0x114C) or (>= 0x2841 and < 0x284D):
                    part.Scale[address - (address < 0x2000 ? 0x1140 : 0x2841)] = value - 64;
                    break;
                default:
                    Array.ForEach(parts[channel..((channel == 0 ? members : channel) + 1)], each => each.Set($"{address:X}", value, 64));
                    break;
            }

            address++;
        }
    }

    private void Reset() =>
        (parts, members, masterCents) = ([.. Enumerable.Range(0, 16).Select(channel => new Part { IsDrums = channel == 9 })], 0, 0);

    private sealed class Part
    {
        public readonly SortedDictionary<string, int> Values = [];
        public readonly int[] Selected = [127, 127], Scale = new int[12];
        public string Sound;
        public bool IsDrums, IsMono, IsRegistered, ReadsTable;
        public double Bend, Range = 2;
        public int Fine = 8192, Coarse, Shift;
        public int? LastKey, GlideKey;

        public double Cents => (100 * ((Bend * Range) + Coarse)) + ((Fine - 8192) / 81.92);

        public bool IsOn(int controller) => Values.GetValueOrDefault($"cc{controller}") >= 64;

        public void Set(string name, int value, int usual) => _ = value == usual ? Values.Remove(name) : (Values[name] = value) > 0;
    }
}
