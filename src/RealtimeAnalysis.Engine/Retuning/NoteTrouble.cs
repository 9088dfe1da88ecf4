using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Engine.Retuning;

/// <summary>Why a note may not sound as it was meant to.</summary>
[Experimental("RTA001")]
public enum NoteTrouble
{
    /// <summary>For want of channels it shares a bend that is over a cent out, or puts pedalled notes out.</summary>
    Mistuned,

    /// <summary>For want of channels it plays on another part's instrument.</summary>
    Misvoiced,

    /// <summary>The output cannot follow the player's own bend or tuning of it.</summary>
    Bend,

    /// <summary>Another part's pedal holds it, or keeps its own from doing so.</summary>
    Pedal,

    /// <summary>It gets another part's controllers while it sounds.</summary>
    Controllers,

    /// <summary>Its part has a setting that works only on the part's own channel.</summary>
    PartSetting,

    /// <summary>It is mono, legato or has portamento. Every output keeps that, but not every instrument plays it.</summary>
    Legato,

    /// <summary>It came tuned already.</summary>
    OwnTuning,
}

/// <summary>Counts each note once for each trouble.</summary>
internal sealed class TroubleCounts
{
    private readonly int[] counts = new int[(int)NoteTrouble.OwnTuning + 1];

    public int this[NoteTrouble trouble] => counts[(int)trouble];

    /// <summary>For notes that have left the table.</summary>
    public void Add(NoteTrouble trouble, int notes) => counts[(int)trouble] += notes;

    /// <summary>Returns whether the note was counted now.</summary>
    /// <param name="unless">A trouble that says as much, if the note has it.</param>
    public bool Add(Note note, NoteTrouble trouble, NoteTrouble? unless = null)
    {
        bool isNew = (note.Troubles & ((1 << (int)trouble) | (1 << (int)(unless ?? trouble)))) == 0;
        if (isNew)
        {
            note.Troubles |= 1 << (int)trouble;
            counts[(int)trouble]++;
        }

        return isNew;
    }
}
