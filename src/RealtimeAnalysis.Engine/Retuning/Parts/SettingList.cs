using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>The value of one <see cref="PartSetting"/>.</summary>
/// <param name="High">The first or only data byte.</param>
/// <param name="Low">The second data byte, or -1.</param>
internal readonly record struct Setting(ushort Number, sbyte High, sbyte Low)
{
    public Setting(int number, int high, int low = -1) : this((ushort)number, (sbyte)high, (sbyte)low)
    {
    }

    public static Setting DefaultOf(int number) => new(
        number,
        PartSetting.DefaultOf(number),
        number == Controller.ModulationRangeRpn ? PartSetting.Centre : PartSetting.IsPair(number) ? 0 : -1);
}

/// <summary>The RPNs, NRPNs and GS or XG parameters that a part has set, the latest last.</summary>
internal struct SettingList
{
    /// <summary>Past this, the oldest is forgotten.</summary>
    public const int Capacity = 96;

    private Entries entries;
    private int count;

    public bool HasForgotten { get; private set; }

    [UnscopedRef]
    public readonly ReadOnlySpan<Setting> All => entries[..count];

    public readonly Setting? Find(int number) => IndexOf(number) is >= 0 and int at ? entries[at] : null;

    public void Set(Setting setting)
    {
        Remove(setting.Number);
        if (count == Capacity)
        {
            Remove(entries[0].Number);
            HasForgotten = true;
        }

        entries[count++] = setting;
    }

    public void Remove(int number)
    {
        if (IndexOf(number) is >= 0 and int at)
        {
            entries[(at + 1)..count--].CopyTo(entries[at..]);
        }
    }

    public readonly bool HasSameAs(in SettingList other)
    {
        foreach (Setting setting in All)
        {
            if (other.Find(setting.Number) != setting)
            {
                return false;
            }
        }

        return count == other.count;
    }

    public void Clear() => (count, HasForgotten) = (0, false);

    private readonly int IndexOf(int number)
    {
        int at = count - 1;
        while (at >= 0 && entries[at].Number != number)
        {
            at--;
        }

        return at;
    }

    [InlineArray(Capacity)]
    private struct Entries
    {
        private Setting first;
    }
}
