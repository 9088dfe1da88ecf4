using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// For the ways that bend: each note gets a lane, which is a channel or a copy of the instrument. Notes of one pitch
/// class and offset can share one, since the tuning moves them together. A lane takes on the controllers of the part
/// whose note it plays. With no lane left, a note takes the nearest bend as it is, so nothing that rings is moved.
/// </summary>
internal sealed class BendRouter : NoteRouter
{
    private const double SameCents = 0.3;

    private readonly Controls[] parts = [.. Enumerable.Range(0, 16).Select(_ => new Controls())];
    private readonly Controls none = new();
    private readonly Lane? master, drums;
    private long uses;

    public BendRouter(Finding finding, EventBuffer[] copies, bool isGeneralMidi)
        : base(finding, LanesOf(finding, copies, isGeneralMidi))
    {
        IsGeneralMidi = isGeneralMidi;
        master = finding.Way == TuningWay.Mpe ? new Lane(copies[0], 0) : null;
        drums = isGeneralMidi ? Lanes[^1] : null;
    }

    // The rest is left to the wheel and to glides.
    protected override double ReachCents => Math.Max(75 * Finding.Curve.RangeSemitones, 50);

    public override void Repeat()
    {
        foreach (Lane lane in Lanes)
        {
            lane.BendTo(lane.Cents, Finding.Curve, 0, evenIfSent: true);
        }
    }

    protected override void Strike(RoutedNote note, in EngineEvent noteOn)
    {
        Lane lane = note.Lane = note.IsDrum && drums is not null ? drums : Choose(note, noteOn.Channel);
        note.SetsBend = lane.Notes == 0 || Finding.IsMonophonic || Fits(note, lane);
        if (lane.Notes == 0 || lane.Part != noteOn.Channel)
        {
            lane.Part = noteOn.Channel;
            (master is null ? parts[lane.Part] : none).CopyTo(lane, Sample, withSound: IsGeneralMidi);
        }

        if (note.SetsBend)
        {
            lane.BendTo(note.Cents, Finding.Curve, Sample);
        }

        Send(note, noteOn);
    }

    protected override void Tune(RoutedNote note)
    {
        bool leads = note.SetsBend || note.Lane.Notes == 1;
        if (Finding.IsMonophonic ? (LatestKeyDown() ?? Notes[^1]) == note : leads)
        {
            note.Lane.BendTo(note.Cents, Finding.Curve, Sample);
        }
    }

    protected override void Send(RoutedNote note, in EngineEvent message)
    {
        Lane lane = note.Lane;
        if (message.Kind == EventKind.Expression)
        {
            lane.Control(message with { Kind = EventKind.Control, Number = Controller.Timbre });
        }
        else if (message.Kind == EventKind.KeyPressure && master is not null)
        {
            lane.Control(message with { Kind = EventKind.Pressure });
        }
        else
        {
            lane.LastUse = ++uses;
            lane.Send(message with { NoteId = EngineEvent.NoNoteId });
        }

        // A monophonic instrument goes back to the key that is still down.
        if (message.Kind == EventKind.NoteOff && Finding.IsMonophonic && LatestKeyDown() is { } held)
        {
            Tune(held);
        }
    }

    protected override void Control(in EngineEvent message)
    {
        if (master is not null)
        {
            master.Control(message);
            return;
        }

        bool choosesSound = message.Kind == EventKind.Program
            || message is { Kind: EventKind.Control, Number: Controller.BankHigh or Controller.BankLow };
        parts[message.Channel].Take(message);
        foreach (Lane lane in Lanes)
        {
            // At once, also where nothing sounds: sent later, it could undo what was since changed in the editor.
            if (lane.Part == message.Channel || (!IsGeneralMidi && (choosesSound || lane.Part == Lane.NoPart)))
            {
                lane.Control(message);
                if (message is { Kind: EventKind.Control, Number: Controller.ResetAll })
                {
                    lane.BendTo(lane.Cents, Finding.Curve, Sample, evenIfSent: true);
                }
            }
        }
    }

    protected override void LiftPedals()
    {
        base.LiftPedals();
        master?.LiftPedals(Sample);
        foreach (Controls part in parts)
        {
            part.ForgetPedals();
        }
    }

    private static Lane[] LanesOf(Finding finding, EventBuffer[] copies, bool hasDrums)
    {
        int first = TuningMessages.FirstChannel(finding.Way);
        IEnumerable<Lane> lanes = finding.Way == TuningWay.Copies
            ? copies.Select(events => new Lane(events, 0))
            : Enumerable.Range(first, 16 - first)
                .Where(channel => channel != TuningMessages.DrumChannel || finding.Way == TuningWay.Mpe)
                .Select(channel => new Lane(copies[0], channel));
        return finding.IsMonophonic ? [lanes.First()]
            : hasDrums ? [.. lanes, new Lane(copies[0], TuningMessages.DrumChannel)]
            : [.. lanes];
    }

    private static bool Fits(RoutedNote note, Lane lane) => Math.Abs(note.Cents - lane.Cents) <= SameCents;

    private RoutedNote? LatestKeyDown()
    {
        for (int index = Notes.Length - 1; index >= 0; index--)
        {
            if (Notes[index].IsDown)
            {
                return Notes[index];
            }
        }

        return null;
    }

    /// <summary>Of equals, the one whose tail has had longest to fade.</summary>
    private Lane Choose(RoutedNote note, int part)
    {
        (Lane best, double least) = (Lanes[0], double.MaxValue);
        foreach (Lane lane in Lanes)
        {
            double cost = lane == drums ? double.MaxValue : CostOf(note, part, lane);
            if (cost < least || (cost == least && lane.LastUse < best.LastUse))
            {
                (best, least) = (lane, cost);
            }
        }

        return best;
    }

    /// <summary>
    /// Whole steps rank the kinds of lane, and the fraction is how far out of tune the note would be.
    /// </summary>
    private double CostOf(RoutedNote note, int part, Lane lane)
    {
        if (lane.Notes == 0)
        {
            return lane.Part == part && Fits(note, lane) ? 1 : 2;
        }

        bool hasKeyDown = false, hasThisKey = false, hasOtherClass = false;
        foreach (RoutedNote other in Notes)
        {
            if (other.Lane == lane)
            {
                hasKeyDown |= other.IsDown;
                hasThisKey |= other.IsDown && other.Key == note.Key;
                hasOtherClass |= (other.Key - note.Key) % 12 != 0;
            }
        }

        // A channel costs nothing, so a key that is down keeps one to itself for its own expression.
        bool isWelcome = !hasKeyDown || Finding.Way == TuningWay.Copies;
        double miss = Math.Abs(note.Cents - lane.Cents);
        return lane.Part == part && !hasThisKey && !hasOtherClass && Fits(note, lane)
            ? (isWelcome ? 0 : 3)
            : (hasThisKey ? 6 : lane.Part != part ? 5 : 4) + (miss / (miss + 1));
    }
}
