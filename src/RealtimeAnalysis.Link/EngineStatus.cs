using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Link;

/// <summary>Which engine this is, and how it is doing.</summary>
/// <remarks>A plain value, which any thread may keep. Only its sentences allocate.</remarks>
[Experimental("RTA001")]
public struct EngineStatus
{
    /// <summary>The DAW's track, or whatever else tells this engine from others.</summary>
    public ShortText Label;

    /// <summary>What its audio output carries.</summary>
    public EngineRole Role;

    /// <summary>What its user should know.</summary>
    public Notices Notices;

    /// <summary>What failed, with <see cref="Notices.Fault"/>.</summary>
    public ShortText Fault;

    /// <summary>One sentence for each notice.</summary>
    public readonly IEnumerable<string> Describe(string oscHost = "another machine")
    {
        Notices notices = Notices;
        (Notices Notice, string Text)[] sentences =
        [
            (Notices.Fault, $"The engine failed, and now passes audio and notes untouched. Panic restarts it. ({Fault})"),
            (Notices.WorkerFault, "The thread that serves the window and OSC has failed at least once. The sound is not affected."),
            (Notices.MtsEspMissing, "The MTS-ESP library is not installed, so notes are not retuned."),
            (Notices.MtsEspHasAnotherMaster, notices.HasFlag(Notices.MtsEspIsNotShared)
                ? "Another MTS-ESP master is running in this program. This one waits for its place."
                : "Another MTS-ESP master is running, or has crashed. This one waits for its place."),
            (Notices.OscTargetUnreachable, "The OSC host cannot be found or reached."),
            (Notices.OscHostNotAgreed, $"These settings send OSC to {oscHost}. Nothing is sent until you allow it."),
            (Notices.OscControlPortBusy, "Another program has the OSC control port."),
            (Notices.LinkUnavailable, $"No window can connect, since no link could be made in {LinkFolder.Location}. "
                + $"{LinkFolder.Variable} chooses another folder."),
        ];
        return sentences.Where(sentence => notices.HasFlag(sentence.Notice)).Select(sentence => sentence.Text);
    }
}
