using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>A Standard MIDI File, with every event kept.</summary>
/// <remarks>Any thread but an audio thread.</remarks>
/// <example>
/// <code>
/// int highest = MidiFile.Read("chorale.mid").Notes().Max(note => note.Key);
/// </code>
/// </example>
public sealed class MidiFile
{
    private const int MostMegabytes = 64;

    private readonly TempoMap[] tempoMaps;

    /// <param name="tracks">Each in order of tick. The writer ends each track, no earlier than an end-of-track event in it.</param>
    internal MidiFile(int format, int division, IReadOnlyList<IReadOnlyList<MidiFileEvent>> tracks)
    {
        (Format, Division, Tracks) = (format, division, tracks);
        Ports = new MidiPorts(tracks.SelectMany(track => track));
        tempoMaps = new TempoMap[tracks.Count];
        TempoMap? shared = format == 2 ? null : new TempoMap(division, tracks.SelectMany(track => track));
        for (int track = 0; track < tracks.Count; track++)
        {
            tempoMaps[track] = shared ?? new TempoMap(division, tracks[track], Seconds);
            Seconds = Math.Max(Seconds, tempoMaps[track].SecondsAt(tracks[track] is [.., var last] ? last.Tick : 0));
        }
    }

    /// <summary>The time of the last event.</summary>
    public double Seconds { get; }

    /// <summary>0 or 1 for tracks that play together, 2 for tracks that play one after another.</summary>
    internal int Format { get; }

    /// <summary>The header's word: ticks a beat, or SMPTE time.</summary>
    internal int Division { get; }

    internal IReadOnlyList<IReadOnlyList<MidiFileEvent>> Tracks { get; }

    internal MidiPorts Ports { get; }

    /// <summary>Reads a file of format 0, 1 or 2, bare or wrapped as RMID, of up to 64 MB.</summary>
    /// <param name="warn">Told when a file is cut off or damaged, and read only in part.</param>
    /// <exception cref="InputException">The file cannot be read as MIDI.</exception>
    public static MidiFile Read(string path, Action<string>? warn = null) => MidiFileReader.Parse(InputFile.ReadAll(path, MostMegabytes), path, warn);

    /// <summary>The pitched notes by start and then by key. Drums are left out, and a note that is never released ends with its track.</summary>
    public IReadOnlyList<MidiNote> Notes() => NoteCollector.Collect(this);

    /// <summary>One map serves all tracks, except in format 2.</summary>
    internal TempoMap TempoMapOf(int track) => tempoMaps[track];

    /// <summary>All events by time; those at one time by track, and then as stored.</summary>
    internal IEnumerable<TimedMidiEvent> InPlayingOrder() => PlayingOrder.Of(this);

    internal void Write(Stream stream) => MidiFileWriter.Write(this, stream);
}
