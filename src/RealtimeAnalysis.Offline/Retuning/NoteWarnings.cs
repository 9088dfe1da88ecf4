using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Retuning;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>Says how many notes of a file lost what, and which output keeps it.</summary>
internal sealed class NoteWarnings(FileFeeder feeder, string name, Action<string>? warn)
{
    private const string Mts = "--output mts", Multichannel = "--output multichannel";
    private const string LoseFarSetting = "lose a setting that another port sends their part";

    /// <summary>But for a shortage of channels, which is in the <see cref="RetuneReport"/>.</summary>
    public void ForFile(TuningOutput output, bool dropsOldTuning)
    {
        string keeper = output == TuningOutput.Mts ? Multichannel : Mts;
        Say(NoteTrouble.Bend, $"cannot follow the file's own bend or tuning; {keeper} keeps that");
        string cause = output == TuningOutput.Mpe ? "MPE has one for all" : "channels ran short";
        Say(NoteTrouble.Pedal, $"obey another part's pedal, since {cause}; {Mts} keeps them apart");
        Say(NoteTrouble.Controllers, $"get another part's controllers while they sound; {Mts} keeps them apart");
        Say(NoteTrouble.PartSetting, $"lose a setting that works only on their own channel; {Mts} keeps it");
        Say(output == TuningOutput.Mts ? 0 : feeder.NotesWithFarSettings, $"{LoseFarSetting}; {Mts} keeps it");
        ForOldTuning(dropsOldTuning);

        // Ports that share no channel play well in a player that ignores them, until their notes are spread.
        int[] channels = [.. feeder.Ports.Select(port => port.Survey.Parts | port.Survey.Kits)];
        bool areApart = channels.Sum(int.PopCount) == int.PopCount(channels.Aggregate((all, each) => all | each));
        if (channels.Length > 1 && areApart && output != TuningOutput.Mts)
        {
            warn?.Invoke($"{name}: its {feeder.Notes} notes now need a player that keeps its {channels.Length} ports "
                + $"apart; with {Mts} they do not");
        }
    }

    public void ForRendering(bool dropsOldTuning)
    {
        Say(NoteTrouble.Legato, "are mono or have portamento, which rendering does not keep; "
            + $"rta retune {Multichannel} keeps that for a synthesizer");
        Say(feeder.NotesWithFarSettings, $"{LoseFarSetting}; rta retune {Mts} keeps it for a synthesizer");
        ForOldTuning(dropsOldTuning);
    }

    /// <summary>For a SoundFont, which is played by multichannel output.</summary>
    public void ForSpreading()
    {
        const string Advice = "the built-in voice has no such limit";
        Say(NoteTrouble.Bend, $"cannot follow the file's own bend or tuning; {Advice}");
        Say(NoteTrouble.Pedal, $"obey another part's pedal, since channels ran short; {Advice}");
        Say(NoteTrouble.Controllers, $"get another part's controllers while they sound; {Advice}");
    }

    private void ForOldTuning(bool isDropped)
    {
        if (!isDropped)
        {
            Say(NoteTrouble.OwnTuning, "are bent or tuned already, and the new tuning is added to that; "
                + "--replace-tuning leaves the old one out");
        }
    }

    private void Say(NoteTrouble trouble, string what) => Say(feeder.CountNotesWith(trouble), what);

    private void Say(int count, string what)
    {
        if (count > 0)
        {
            warn?.Invoke($"{name}: {count} of {feeder.Notes} notes {what}");
        }
    }
}
