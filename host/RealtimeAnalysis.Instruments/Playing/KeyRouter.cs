using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// For the ways that tune a note where it is: note expression, MTS and none. A part keeps its channel.
/// </summary>
internal sealed class KeyRouter(Finding finding, EventBuffer events)
    : NoteRouter(finding, [.. Enumerable.Range(0, finding.LacksChannels ? 1 : 16).Select(at => new Lane(events, at))])
{
    // Some instruments limit note expression to an octave.
    protected override double ReachCents => Finding.Way == TuningWay.None ? 50 : 900;

    private bool HasIds => Finding.Way == TuningWay.Expression;

    protected override void Strike(RoutedNote note, in EngineEvent noteOn)
    {
        note.Lane = Lanes[noteOn.Channel % Lanes.Length];
        if (!HasIds)
        {
            Tune(note);
        }

        Send(note, noteOn);
        if (HasIds)
        {
            Tune(note);
        }
    }

    protected override void Tune(RoutedNote note)
    {
        if (HasIds)
        {
            Send(note, new EngineEvent(EventKind.NoteTuning, 0, note.Key, 0, Sample) { Cents = (float)note.Cents });
        }
        else if (Finding.Way == TuningWay.Mts)
        {
            note.Lane.Events.TuneKey(Sample, note.Key, note.Cents);
        }
    }

    protected override void Send(RoutedNote note, in EngineEvent message)
    {
        if (HasIds || message.Kind != EventKind.Expression)
        {
            note.Lane.Send(message with { NoteId = HasIds ? note.Id : EngineEvent.NoNoteId });
        }
    }

    protected override void Control(in EngineEvent message) => Lanes[message.Channel % Lanes.Length].Control(message);
}
