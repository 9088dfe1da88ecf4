using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>The tuning that the player sends for all channels: master tuning, and tables of the tuning standard.</summary>
internal sealed class PortTuning
{
    /// <summary>Past this, a new tuning program takes the place of the last.</summary>
    private const int MostPrograms = 8;

    private const int NameBytes = 16;

    private readonly (int Program, KeyTable Cents)[] tables = new (int, KeyTable)[MostPrograms];
    private int tableCount;
    private float masterFineCents;
    private int masterShift;

    // A reset leaves the tables in the synthesizer, but no channel plays them until it is told to.
    private bool isProgramZeroInForce;

    public float MasterCents => masterFineCents + (100 * masterShift);

    public float CentsOf(int? program, int key)
    {
        foreach (ref var table in tables.AsSpan(0, tableCount))
        {
            if (table.Program == (program ?? (isProgramZeroInForce ? 0 : -1)))
            {
                return table.Cents[key];
            }
        }

        return 0;
    }

    public void Reset() => (masterFineCents, masterShift, isProgramZeroInForce) = (0, 0, false);

    /// <summary>Returns whether it was universal, GS or XG master tuning.</summary>
    public bool TakeMaster(ReadOnlySpan<byte> sysEx)
    {
        switch (sysEx)
        {
            case [0xF0, 0x7F, _, 4, 3, var low, var high, 0xF7]:
                masterFineCents = CentsOfFine(high, low);
                return true;
            case [0xF0, 0x7F, _, 4, 4, _, var semitones, 0xF7]:
                masterShift = semitones - PartSetting.Centre;
                return true;
            case [0xF0, PartSysEx.Roland, _, 0x42, 0x12, 0x40, 0, var at, .. var data, _, 0xF7]:
                return TakeSystemBlock(at, data, shiftAt: 5);
            case [0xF0, PartSysEx.Yamaha, >= 0x10 and < 0x20, 0x4C, 0, 0, var at, .. var data, 0xF7]:
                return TakeSystemBlock(at, data, shiftAt: 6);
            default:
                return false;
        }
    }

    /// <summary>Returns whether it was a tuning of keys or of the octave, by the MIDI Tuning Standard.</summary>
    public bool TakeTable(ReadOnlySpan<byte> sysEx, Span<ChannelPitch> channels)
    {
        if (sysEx is not [0xF0, 0x7E or 0x7F, _, 8, var form, .. var body, 0xF7])
        {
            return false;
        }

        switch (form)
        {
            case 2 or 7 when body[Math.Min(form == 7 ? 1 : 0, body.Length)..] is [var program, _, .. var changes]:
                for (; changes.Length >= 4; changes = changes[4..])
                {
                    SetKey(program, changes[0] & 127, changes[1..]);
                }

                return true;
            case 1 or 4 when (form == 1 ? 1 : 2) + NameBytes is var start && body.Length >= start + (3 * 128):
                for (int key = 0; key < 128; key++)
                {
                    SetKey(body[start - NameBytes - 1], key, body[(start + (3 * key))..]);
                }

                return true;
            case 5 or 6 when body.Length >= 2 + NameBytes + (12 * (form - 4)):
                for (int key = 0; key < 128; key++)
                {
                    TableOf(body[1])[key] = CentsInOctave(body[(2 + NameBytes)..], form == 6, key % 12);
                }

                return true;
            case 8 or 9 when body.Length >= 3 + (12 * (form - 7)):
                for (int chosen = ((body[0] << 14) | (body[1] << 7) | body[2]) & 0xFFFF; chosen != 0; chosen &= chosen - 1)
                {
                    for (int pitchClass = 0; pitchClass < 12; pitchClass++)
                    {
                        float cents = CentsInOctave(body[3..], form == 9, pitchClass);
                        channels[int.TrailingZeroCount(chosen)].OctaveCents[pitchClass] = cents;
                    }
                }

                return true;
            default:
                return false;
        }
    }

    private static float CentsOfFine(int high, int low) => (((high << 7) | low) - 8192) * (100f / 8192);

    private static float CentsInOctave(ReadOnlySpan<byte> data, bool isFine, int pitchClass) =>
        isFine ? CentsOfFine(data[2 * pitchClass], data[(2 * pitchClass) + 1]) : data[pitchClass] - PartSetting.Centre;

    private bool TakeSystemBlock(int at, ReadOnlySpan<byte> data, int shiftAt)
    {
        bool hasFine = at == 0 && data.Length >= 4, hasShift = (uint)(shiftAt - at) < data.Length;
        if (hasFine)
        {
            // Four nibbles, in tenths of a cent.
            masterFineCents = (((data[1] & 15) << 8) + ((data[2] & 15) << 4) + (data[3] & 15) - 1024) / 10f;
        }

        masterShift = hasShift ? Math.Clamp(data[shiftAt - at] - PartSetting.Centre, -24, 24) : masterShift;
        return hasFine || hasShift;
    }

    private void SetKey(int program, int key, ReadOnlySpan<byte> pitch)
    {
        // The highest value of all means "no change".
        if (pitch is not [127, 127, 127, ..])
        {
            TableOf(program)[key] = (100 * (pitch[0] - key)) + (((pitch[1] << 7) | pitch[2]) * (100f / 16384));
        }
    }

    private ref KeyTable TableOf(int program)
    {
        isProgramZeroInForce |= program == 0;
        foreach (ref var table in tables.AsSpan(0, tableCount))
        {
            if (table.Program == program)
            {
                return ref table.Cents;
            }
        }

        tableCount = Math.Min(tableCount + 1, MostPrograms);
        tables[tableCount - 1] = (program, default);
        return ref tables[tableCount - 1].Cents;
    }
}
