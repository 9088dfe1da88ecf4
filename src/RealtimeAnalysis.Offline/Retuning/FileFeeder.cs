using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>
/// Hands a MIDI file, one moment at a time, to an engine for each of its ports. The engines tune their notes as one
/// chord. Ahead of time they learn only which channels play and which are drums: the tuning sees no future event.
/// After each <see cref="Feed"/>, give every port a block of no frames before any of them runs on.
/// </summary>
internal sealed class FileFeeder : IDisposable
{
    private const int MostPorts = 32;

    // Each may become many messages, which must fit the engine's output.
    private const int MostEventsAtOnce = 384, MostSysExBytesAtOnce = 8192;

    private readonly IEnumerator<TimedMidiEvent> events;
    private readonly NotePairer pairer;
    private readonly DrumParts drums = new();
    private readonly List<TimedMidiEvent> moment = [];
    private int noteId;

    /// <param name="name">Of the file, for a refusal.</param>
    /// <param name="newEngine">Gives a fresh engine, which the feeder prepares and disposes.</param>
    /// <param name="host">What the instrument can do. The feeder adds the file's channels.</param>
    public FileFeeder(MidiFile file, string name, Func<AudioEngine> newEngine, HostCapabilities host, double sampleRate)
    {
        PortSurvey[] surveys = PortSurvey.Of(file) is [_, ..] found ? found : [default];
        if (surveys.Length > MostPorts)
        {
            throw new InputException(name, $"plays on {surveys.Length} ports, and the limit is {MostPorts}");
        }

        NotesWithFarSettings = surveys.Length > 1 ? FarSettings.CountNotes(file, surveys[0].Port) : 0;
        Ports = [.. surveys.Select(survey => new PortEngine(survey, newEngine(), host))];
        AudioEngine.TuneTogether([.. Ports.Select(port => port.Engine)]);
        Array.ForEach(Ports, port => port.Engine.Prepare(sampleRate));
        (pairer, events) = (new NotePairer(file), file.InPlayingOrder().GetEnumerator());
        IsDone = !events.MoveNext();
    }

    /// <summary>At least one.</summary>
    public PortEngine[] Ports { get; }

    /// <summary>See <see cref="FarSettings"/>.</summary>
    public int NotesWithFarSettings { get; }

    public bool IsDone { get; private set; }

    /// <summary>The event that the next moment begins with, unless <see cref="IsDone"/>.</summary>
    public TimedMidiEvent Next => events.Current;

    public double NextSeconds => IsDone ? double.PositiveInfinity : Next.Seconds;

    /// <summary>The events of the latest moment. What the engines get and send is tagged with its index plus one.</summary>
    public IReadOnlyList<TimedMidiEvent> Moment => moment;

    /// <summary>The pitched notes so far.</summary>
    public int Notes { get; private set; }

    public int CountNotesWith(NoteTrouble trouble) => Ports.Sum(port => port.Engine.CountNotesWith(trouble));

    /// <summary>Puts the next moment's events on sample 0 of their ports' inputs.</summary>
    /// <param name="keep">Gets the events that are for no engine, which come before that moment's others.</param>
    public void Feed(Action<TimedMidiEvent>? keep = null)
    {
        moment.Clear();
        int fed = 0, sysExBytes = 0;
        for (double seconds = NextSeconds; NextSeconds == seconds && !IsDone; IsDone = !events.MoveNext())
        {
            TimedMidiEvent timed = Next;
            PortEngine? port = EngineOf(timed.Port);
            byte[]? setUp = timed.Event.SetUpMessage;
            bool isForEngine = port is not null && (timed.Event.IsChannelMessage || setUp is not null);
            if (fed >= MostEventsAtOnce || sysExBytes >= MostSysExBytesAtOnce
                || (fed > 0 && port is not null && !isForEngine && !timed.Event.IsMeta))
            {
                return;
            }

            moment.Add(timed);
            Notes += !drums.Take(timed) && timed.Event.IsNoteOn ? 1 : 0;
            ReadOnlySpan<int> ended = pairer.Take(timed, ++noteId);
            if (!isForEngine)
            {
                keep?.Invoke(timed);
            }
            else if (setUp is not null)
            {
                port!.Input.AddSysEx(0, setUp, moment.Count);
                (fed, sysExBytes) = (fed + 1, sysExBytes + setUp.Length);
            }
            else
            {
                fed += Add(port!, timed.Event, ended);
            }
        }
    }

    public void Dispose()
    {
        events.Dispose();
        Array.ForEach(Ports, port => port.Dispose());
    }

    private PortEngine? EngineOf(int number)
    {
        foreach (PortEngine port in Ports)
        {
            if (port.Survey.Port == number)
            {
                return port;
            }
        }

        return null;
    }

    /// <summary>With ids, notes that overlap on one key each keep their length. Returns how many events it added.</summary>
    private int Add(PortEngine port, MidiFileEvent each, ReadOnlySpan<int> ended)
    {
        EngineEvent.TryFromMidi([each.Status, each.Data1, each.Data2], 0, out EngineEvent added);
        added.Tag = moment.Count;
        if (!each.IsNoteOff || ended.IsEmpty)
        {
            port.Add(each.IsNoteOn ? added with { NoteId = noteId } : added);
            return 1;
        }

        // An engine holds fewer notes than that, and has ended the oldest itself.
        ended = ended[Math.Max(0, ended.Length - MostEventsAtOnce)..];
        foreach (int id in ended)
        {
            port.Add(added with { NoteId = id });
        }

        return ended.Length;
    }
}
