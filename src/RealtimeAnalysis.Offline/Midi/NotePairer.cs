using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>
/// Says which notes each release ends. Of overlapping notes on one key of a part, the oldest ends first. A key that is
/// struck more often than it is released does not drone: a release also ends the notes that no later one is left for.
/// </summary>
internal sealed class NotePairer
{
    private const int Plenty = byte.MaxValue, EveryKey = 128;

    // Tracks may share a channel. The search is short, lest a file of unended notes take quadratic time.
    private const int LongestSearch = 16;

    private readonly Dictionary<int, LinkedList<(int Id, int Track)>?[]> heldByPart = [];
    private readonly List<int> ended = [];

    // For each note-off, the last first: how many notes may stay down after it.
    private readonly Stack<byte> spares = new();

    public NotePairer(MidiFile file)
    {
        Stack<(int Part, byte Key, bool IsOn)> strokes = new();
        foreach (TimedMidiEvent timed in file.InPlayingOrder())
        {
            MidiFileEvent each = timed.Event;
            if (each.IsNoteOn || each.IsNoteOff || EndsAll(each))
            {
                strokes.Push((timed.Part, EndsAll(each) ? (byte)EveryKey : each.Data1, each.IsNoteOn));
            }
        }

        Dictionary<int, int[]> releasesToCome = [];
        foreach ((int part, byte key, bool isOn) in strokes)
        {
            int[] counts = CollectionsMarshal.GetValueRefOrAddDefault(releasesToCome, part, out _) ??= new int[128];
            if (key == EveryKey)
            {
                counts.AsSpan().Clear();
            }
            else if (isOn)
            {
                counts[key] = Math.Max(counts[key] - 1, 0);
            }
            else
            {
                spares.Push((byte)Math.Min(counts[key]++, Plenty));
            }
        }
    }

    /// <summary>Call with every event, in playing order. Returns the notes that it ends, good until the next call.</summary>
    /// <param name="id">What to call the note, if it is a note-on.</param>
    public ReadOnlySpan<int> Take(in TimedMidiEvent timed, int id)
    {
        MidiFileEvent each = timed.Event;
        ended.Clear();
        if (each.IsNoteOn)
        {
            (KeysOf(timed.Part)[each.Data1] ??= []).AddLast((id, timed.Track));
        }
        else if (each.IsNoteOff && (spares.Pop(), KeysOf(timed.Part)[each.Data1]) is (var spare, { First: { } oldest } held))
        {
            var own = oldest;
            for (int tries = 0; own is not null && own.Value.Track != timed.Track; tries++)
            {
                own = tries < LongestSearch ? own.Next : null;
            }

            ended.Add((own ?? oldest).Value.Id);
            held.Remove(own ?? oldest);
            EndDownTo(held, spare == Plenty ? int.MaxValue : spare);
        }
        else if (EndsAll(each))
        {
            foreach (var key in KeysOf(timed.Part))
            {
                EndDownTo(key, 0);
            }
        }

        return CollectionsMarshal.AsSpan(ended);
    }

    private static bool EndsAll(in MidiFileEvent each) => each.Command == 0xB0 && Controller.EndsNotes(each.Data1);

    private LinkedList<(int Id, int Track)>?[] KeysOf(int part) =>
        CollectionsMarshal.GetValueRefOrAddDefault(heldByPart, part, out _) ??= new LinkedList<(int, int)>?[128];

    private void EndDownTo(LinkedList<(int Id, int Track)>? held, int count)
    {
        for (; held?.First is { } oldest && held.Count > count; held.RemoveFirst())
        {
            ended.Add(oldest.Value.Id);
        }
    }
}
