namespace RealtimeAnalysis.Engine.Retuning.Parts;

/// <summary>The MPE zone that the player has announced, if any.</summary>
internal sealed class MpeZone
{
    private int memberCount;

    /// <summary>Set by the user, for controllers that do not announce their zone.</summary>
    public bool IsAssumed { get; set; }

    public bool IsOpen => memberCount > 0 || IsAssumed;

    public int Master { get; private set; }

    /// <summary>The master and its members, one bit each.</summary>
    public int Channels =>
        IsAssumed ? 0xFFFF : memberCount == 0 ? 0 : ((2 << memberCount) - 1) << (Master == 0 ? 0 : 15 - memberCount);

    public bool HasMember(int channel) => channel != Master && ((Channels >> channel) & 1) != 0;

    /// <summary>Takes RPN 6, and returns whether it was meant for a zone.</summary>
    public bool Announce(int channel, int members)
    {
        bool isMeant = channel is 0 or 15 && (members > 0 || channel == Master);
        (memberCount, Master) = isMeant ? (Math.Min(members, 15), members > 0 ? channel : 0) : (memberCount, Master);
        return isMeant;
    }

    public void Clear() => (memberCount, Master) = (0, 0);
}
