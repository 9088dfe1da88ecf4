using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>The parts of the engine that a change of the settings reaches.</summary>
[Flags]
internal enum Affected
{
    Nothing = 0,
    Sound = 1,
    Analysis = 2,

    /// <summary>Where the notes sound. The chord is solved again only if the solver reads what changed.</summary>
    Pitches = 4,

    Routing = 8,

    /// <summary>The chord is solved again, whatever changed.</summary>
    Chord = 16,

    /// <summary>The parts that send MIDI.</summary>
    Notes = Pitches | Routing | Chord,

    Everything = Sound | Analysis | Notes,
}

/// <summary>
/// The audio thread's own copy of the settings, and what must be redone for them. A change acts on its sample. But
/// automation may bring one on every sample, and each can cost a solution and a burst of MIDI. So after an automated
/// change the next ones wait for a pause of one glide step, or for the next MIDI event if that is sooner.
/// </summary>
internal sealed class AppliedSettings(EngineSettings shared)
{
    private ParameterValues values;
    private UserTables tables;
    private int copiedWrites;
    private long pauseEndClock;
    private bool isAutomated, wasPanic, isInvalid = true;

    public ref readonly ParameterValues Values => ref values;

    public ref readonly UserTables Tables => ref tables;

    /// <summary>The samples for which automation may still wait; 0 or less if it may not.</summary>
    public long PauseLeft(long clock) => pauseEndClock - clock;

    /// <summary>Has everything redone at once.</summary>
    public void Invalidate() => (isInvalid, pauseEndClock) = (true, 0);

    /// <summary>Takes a parameter event of the block.</summary>
    public void Automate(in EngineEvent change)
    {
        shared.Apply(change);

        // Hosts repeat standing values at the start of each block, which must not hold up a true change.
        isAutomated |= shared.IsUnapplied;
    }

    /// <summary>Copies the settings now, waiting for any write. Not while a block runs.</summary>
    public void Synchronise() => shared.Read(out values, out tables);

    /// <summary>Takes up what was set, and returns what must be redone now.</summary>
    /// <param name="mayWait">False before a MIDI event, which must meet the settings of its sample, and while no time passes.</param>
    public Affected Take(long clock, long pauseSamples, bool mayWait)
    {
        bool isPanic = shared.IsPressed(ParameterId.Panic);
        if (mayWait && isAutomated && clock < pauseEndClock && (!isPanic || wasPanic))
        {
            return Affected.Nothing;
        }

        // A panic waits only for another, which has ended every note already.
        wasPanic = isPanic || (wasPanic && mayWait && clock < pauseEndClock);
        Affected affected = Copy()
            | (isInvalid ? Affected.Everything : 0)
            | (isPanic ? Affected.Notes : 0);
        (pauseEndClock, isAutomated, isInvalid) = (isAutomated ? clock + pauseSamples : pauseEndClock, false, false);
        return affected;
    }

    private Affected Copy()
    {
        if (!shared.IsUnapplied)
        {
            return Affected.Nothing;
        }

        (ParameterValues before, int writesBefore) = (values, copiedWrites);
        if (!shared.TryCopy(ref values, ref tables, ref copiedWrites))
        {
            return Affected.Nothing;
        }

        Affected changed = copiedWrites == writesBefore ? Affected.Nothing : Affected.Pitches;
        for (ParameterId id = 0; (int)id < Parameters.Count; id++)
        {
            changed |= values[id] == before[id] ? Affected.Nothing : Parameters.AffectedBy(id);
        }

        return changed;
    }
}
