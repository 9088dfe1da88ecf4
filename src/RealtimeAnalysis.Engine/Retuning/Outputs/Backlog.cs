namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>What a channel has yet to be brought up to date with.</summary>
[Flags]
internal enum Owed
{
    Nothing = 0,
    Controllers = 1,
    Expression = 2,
    Bend = 4,
}

/// <summary>
/// Spreads over time the copies of a controller or of the wheel, which on fifteen channels would keep notes waiting on
/// a cable. Nothing is queued: a channel is only marked, and gets the latest values when its turn comes. Each of the
/// player's messages lets one channel through at once, so a part on one channel is never thinned.
/// </summary>
/// <param name="settle">Brings a channel up to date.</param>
internal sealed class Backlog(Cable cable, Action<int, Owed> settle)
{
    // What a note may find ahead of it.
    private const double RoomSeconds = 0.002;

    // A move after such a rest is a step and no sweep, and must reach all notes together.
    private const double RestSeconds = 0.25;

    private const double LongestWaitSeconds = 0.01;

    private readonly Owed[] owed = new Owed[16];
    private readonly (double Last, double Sudden)[] moves = new (double, double)[16];
    private readonly double[] dueSeconds = new double[16];
    private int owing, pressing, hurried, turn;
    private double settledSeconds;

    public bool IsEmpty => owing == 0;

    /// <summary>Whether a message of a player's channel, which is then noted, comes after a rest.</summary>
    public bool IsSudden(int source)
    {
        ref (double Last, double Sudden) move = ref moves[source];
        move = (cable.Seconds, move.Last == 0 || cable.Seconds - move.Last > RestSeconds ? cable.Seconds : move.Sudden);
        return move.Sudden == cable.Seconds;
    }

    /// <param name="channels">One bit each.</param>
    public void Add(int channels, Owed what, bool atOnce)
    {
        AddForLater(channels, what, isPressing: true);
        SettleInTurn(channels, least: atOnce ? 16 : 1);
    }

    /// <param name="isPressing">False for channels that can wait until no other is behind.</param>
    public void AddForLater(int channels, Owed what, bool isPressing)
    {
        (pressing, owing) = ((pressing & owing) | (isPressing ? channels : 0), owing | channels);
        for (int rest = channels; rest != 0; rest &= rest - 1)
        {
            owed[int.TrailingZeroCount(rest)] |= what;
        }
    }

    /// <summary>Has some channels' bends leave at the first step past a time, however busy the cable is.</summary>
    public void Hurry(int channels, double seconds)
    {
        for (int rest = channels & owing; rest != 0; rest &= rest - 1)
        {
            int channel = int.TrailingZeroCount(rest);
            dueSeconds[channel] = ((hurried >> channel) & 1) != 0 ? Math.Min(dueSeconds[channel], seconds) : seconds;
            hurried |= 1 << channel;
        }
    }

    public void CatchUp(bool atOnce)
    {
        SettleDueBends();
        SettleInTurn(
            atOnce || (pressing & owing) == 0 ? owing : pressing,
            least: atOnce ? 16 : cable.Seconds - settledSeconds >= LongestWaitSeconds ? 1 : 0);
    }

    public void Settle(int channel)
    {
        Owed what = owed[channel];
        if (what != Owed.Nothing)
        {
            Cancel(channel);
            settledSeconds = cable.Seconds;
            settle(channel, what);
        }
    }

    /// <summary>For a channel that is being set up afresh.</summary>
    public void Cancel(int channel) =>
        (owed[channel], owing, hurried) = (Owed.Nothing, owing & ~(1 << channel), hurried & ~(1 << channel));

    private void SettleDueBends()
    {
        for (int rest = hurried; rest != 0; rest &= rest - 1)
        {
            int channel = int.TrailingZeroCount(rest);
            if (cable.Seconds >= dueSeconds[channel])
            {
                Owed left = owed[channel] & ~Owed.Bend;
                Cancel(channel);
                (owed[channel], owing) = (left, owing | (left != Owed.Nothing ? 1 << channel : 0));
                settle(channel, Owed.Bend);
            }
        }
    }

    private void SettleInTurn(int channels, int least)
    {
        for (int done = 0; (channels &= owing) != 0 && (done < least || cable.BusySeconds < RoomSeconds); done++)
        {
            int later = channels & (~1 << turn);
            turn = int.TrailingZeroCount(later != 0 ? later : channels);
            Settle(turn);
        }
    }
}
