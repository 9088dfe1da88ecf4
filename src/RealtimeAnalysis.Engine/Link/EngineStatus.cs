using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>Which engine this is, and how it is doing.</summary>
internal struct EngineStatus
{
    /// <summary>The DAW's track, or whatever else tells this engine from others.</summary>
    public ShortText Label;

    public EngineRole Role;
    public Notices Notices;

    /// <summary>What failed, with <see cref="Notices.Fault"/>.</summary>
    public ShortText Fault;

    /// <summary>One sentence for each notice.</summary>
    public readonly IEnumerable<string> Describe()
    {
        Notices notices = Notices;
        (Notices Notice, string Text)[] sentences =
        [
            (Notices.Fault, $"The engine failed, and now passes audio and notes untouched. Panic restarts it. ({Fault})"),
            (Notices.WorkerFault, "The thread that serves the window and OSC has failed at least once. The sound is not affected."),
            (Notices.MtsEspMissing, "The MTS-ESP library is not installed, so notes are not retuned."),
            (Notices.MtsEspHasAnotherMaster, "Another MTS-ESP master is running, or has crashed. This one waits for its place."),
            (Notices.OscTargetUnreachable, "The OSC host cannot be found or reached."),
            (Notices.OscControlPortBusy, "Another program has the OSC control port."),
            (Notices.LinkUnavailable, $"No window can connect, since no socket could be made in {LinkFolder.Location}. {LinkFolder.Variable} chooses another folder."),
        ];
        return sentences.Where(sentence => notices.HasFlag(sentence.Notice)).Select(sentence => sentence.Text);
    }
}
