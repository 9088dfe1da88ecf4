using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Engine.Retuning.Parts;

namespace RealtimeAnalysis.Engine.Retuning;

// System messages pass untouched, but for resets, tunings, and those that name a part.
internal sealed partial class Router
{
    private readonly PartSysExReader partReader;

    public void SendSystem(in EngineEvent message, ReadOnlySpan<byte> sysEx, bool isReset)
    {
        if (isReset)
        {
            SendReset(message, sysEx);
        }
        else if (PartSysEx.TryRead(sysEx, out PartSysEx setting))
        {
            Input.WatchDrums(message, sysEx);
            FollowDrums();
            SendForPart(setting, sysEx);
        }
        else if (!Take(sysEx))
        {
            Outbox.SendSysEx(sysEx);
        }
    }

    private void SendReset(in EngineEvent message, ReadOnlySpan<byte> sysEx)
    {
        // A synthesizer that ignores the reset would keep pedals that are about to be forgotten.
        LetGo();
        Outbox.Tag = message.Tag;
        _ = message.Kind == EventKind.SysEx ? Outbox.SendSysEx(sysEx) : Outbox.Send(message);
        Input.Clear();
        Input.WatchDrums(message, sysEx);
        partReader.Clear();
        Output.Reset();
    }

    private void SendForPart(in PartSysEx message, ReadOnlySpan<byte> sysEx)
    {
        bool isKit = IsKit(message.Part), movesNotes = Output is BendOutput;
        if (Input.IsFile && !Input.IsMpe && !isKit && ((Input.DeclaredParts >> message.Part) & 1) == 0 && movesNotes)
        {
            // Files set up parts that they never play, and those channels carry other parts' notes.
            partReader.TakeMove(message);
            return;
        }

        partReader.Take(message);
        FollowParts();
        FollowKeys(readsTables: false);
        if (isKit)
        {
            drums.Forward(message);
        }

        if (partReader.HasMoved(message.Part))
        {
            _ = !isKit && !movesNotes && Outbox.SendSysEx(sysEx);
        }
        else if (!isKit || (movesNotes && ConcernsParts(new EngineEvent(EventKind.SysEx, message.Part, 0, 0))))
        {
            Output.Forward(message);
        }
    }

    /// <summary>Reads a message that is for no one part. Returns whether it must be kept from the synthesizer.</summary>
    private bool Take(ReadOnlySpan<byte> sysEx)
    {
        PortTuning tuning = Input.Pitch.Port;
        bool isTable = tuning.TakeTable(sysEx, Input.Pitch.Channels);
        if (isTable || tuning.TakeMaster(sysEx))
        {
            // Only the real-time forms of a table reach notes that sound.
            FollowKeys(readsTables: isTable && sysEx[1] == 0x7F);
            return Output.Folds != Folded.Nothing && (isTable || Input.Pitch.FoldsMasterTuning);
        }

        // On another part's notes, it would do more harm than it does by its absence.
        return partReader.TakeTie(sysEx) is >= 0 and int channel && Output is BendOutput
            && (!IsKit(channel) || drums.RouteOf(channel) != channel);
    }
}
