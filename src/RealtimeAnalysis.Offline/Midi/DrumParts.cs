using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>Follows which parts of a file play drums.</summary>
internal sealed class DrumParts
{
    private readonly Dictionary<int, DrumChannels> ports = [];

    /// <summary>Call with every event, in playing order. Returns whether it is a note-on for a drum.</summary>
    public bool Take(in TimedMidiEvent timed)
    {
        MidiFileEvent each = timed.Event;
        DrumChannels drums = CollectionsMarshal.GetValueRefOrAddDefault(ports, timed.Port, out _) ??= new();
        if (each.Command == 0xB0)
        {
            drums.Observe(each.Channel, each.Data1, each.Data2);
        }
        else if (each.SetUpMessage is { } sysEx)
        {
            drums.Observe(sysEx);
        }

        return each.IsNoteOn && drums.Has(each.Channel);
    }
}
