using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>
/// What an <see cref="InstrumentRack"/> does on its thread: it changes the instrument, and keeps it well.
/// </summary>
internal sealed class InstrumentKeeper(InstrumentBay bay, string folder, Probe probe, MainLoop loop, Action<string> say)
    : IDisposable
{
    /// <summary>An instrument that stays broken after so many new starts is left silent.</summary>
    private const int MostRevivals = 3;

    private readonly InstrumentLoader loader = new(folder, probe, loop, say);
    private MountedInstrument? mounted;
    private Finding? awaited;
    private volatile InstrumentStatus? status;
    private volatile string? trouble;
    private int hertz, revivals;
    private bool wasEditorOpen, hasAbandoned;

    public bool KeepsState { get; init; }

    public InstrumentCatalog Catalog { get; } = new(folder, probe, say);

    /// <summary>Any thread.</summary>
    public InstrumentStatus? Status => status;

    /// <summary>Any thread.</summary>
    public string? Trouble => trouble;

    public InstrumentStatus? Choose(InstrumentChoice? choice, byte[]? state)
    {
        if (choice is null)
        {
            Unmount();
            bay.IsOccupied = false;
            return null;
        }

        InstrumentInfo info = Catalog.Find(choice);
        choice = info.Format == InstrumentInfo.SoundFont
            ? new InstrumentChoice(info.Path)
            : choice with { Path = info.Path, Name = info.Id };
        return Worded(
            info, () => state is null && mounted?.Loaded.Info == info ? Retune(choice) : Change(info, choice, state));
    }

    public byte[] SaveState() => mounted?.Loaded.Save().Span.ToArray() ?? [];

    public bool OpenEditor() => mounted is null
        ? throw new InputException("The built-in voice", "it has no editor")
        : Worded(mounted.Loaded.Info, () =>
        {
            mounted.Loaded.OpenEditor();
            return true;
        });

    /// <summary>
    /// Ends the instrument's notes and starts it anew. One that refuses gives way to the built-in voice.
    /// </summary>
    public bool Restart(int sampleRateHertz)
    {
        hertz = sampleRateHertz;
        if (mounted is not { } current || !TryEmptyBay())
        {
            return false;
        }

        try
        {
            Show(current.Assemble(hertz));
            bay.Insert(current.Loaded.Ensemble!);
            return true;
        }
        catch (InvalidDataException fault)
        {
            Unmount();
            bay.IsOccupied = false;
            say(trouble = $"{current.Loaded.Info.Name}: {fault.Message}. The built-in voice plays.");
            return false;
        }
    }

    /// <summary>What cannot wait for a trial to end. It allocates only when something has happened.</summary>
    public void Serve()
    {
        mounted?.Loaded.Serve();
        if (trouble is null && mounted?.Loaded is { Ensemble.WasSilenced: true } loaded)
        {
            say(trouble = $"{loaded.Info.Name} gave out NaN or a deafening level, which was silenced.");
        }
    }

    /// <summary>Between requests, and not for a rendering, which must not be disturbed.</summary>
    public void LookAfter()
    {
        if (!KeepsState || mounted is not { Loaded: { Ensemble: { } ensemble } loaded })
        {
            return;
        }

        if (wasEditorOpen != loaded.IsEditorOpen && !(wasEditorOpen = loaded.IsEditorOpen))
        {
            mounted.Keep();
        }

        if (mounted.IsDueForTrial)
        {
            TryAgain(mounted, ensemble);
        }

        // Only a broken instrument is started anew under the player's hands.
        bool isRevived = ensemble.BrokenFrames > hertz && revivals < MostRevivals;
        revivals += isRevived ? 1 : 0;
        if (isRevived || ((loaded.WantsRestart || awaited is not null) && ensemble.Router.IsSilent))
        {
            (mounted.Found, awaited) = (awaited ?? mounted.Found, null);
            Restart(hertz);
        }
    }

    public void Dispose()
    {
        Serve();
        Unmount();
        if (!hasAbandoned)
        {
            loader.Dispose();
        }
    }

    private static T Worded<T>(InstrumentInfo info, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw InputException.From(info.Path, failure);
        }
    }

    private InstrumentStatus Change(InstrumentInfo info, InstrumentChoice choice, byte[]? state)
    {
        Keep();
        MountedInstrument next = loader.Load(info, choice, state);
        InstrumentStatus assembled;
        try
        {
            assembled = next.Assemble(hertz);
        }
        catch (InvalidDataException)
        {
            next.Loaded.Dispose();
            throw;
        }

        bool hadEditor = mounted?.Loaded is { IsEditorOpen: true } old && old.Info == info;
        Unmount();
        mounted = next;
        bay.Insert(next.Loaded.Ensemble!);
        Show(assembled);
        if (state is not null && KeepsState)
        {
            next.Keep(evenIfUnchanged: true);
        }

        if (hadEditor)
        {
            next.Loaded.OpenEditor();
        }

        return assembled;
    }

    private InstrumentStatus? Retune(InstrumentChoice choice)
    {
        if (choice != mounted!.Choice)
        {
            mounted.Found = choice.Way == mounted.Choice.Way ? mounted.Found : mounted.FindOutAgain(choice.Way);
            (mounted.Choice, awaited) = (choice, null);
            Restart(hertz);
        }

        return status;
    }

    /// <summary>
    /// After its sound has changed. A sound in which no pitch or bend is heard leaves the tuning as it is.
    /// </summary>
    private void TryAgain(MountedInstrument current, Ensemble ensemble)
    {
        Finding found;
        try
        {
            found = current.FindOutAgain(current.Choice.Way);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or OperationCanceledException)
        {
            return;
        }

        if (found is { WasHeard: true, Way: not TuningWay.None })
        {
            awaited = (found.Way, found.IsMonophonic) == (current.Found.Way, current.Found.IsMonophonic) ? null : found;
            if (awaited is null)
            {
                current.Found = found;
                ensemble.Router.Finding = current.Finding;
                ensemble.RepeatPitches();
                Show(status! with { Finding = current.Finding });
            }
        }
    }

    private void Show(InstrumentStatus next)
    {
        if (next.Tuning != status?.Tuning || next.LatencyFrames != status.LatencyFrames)
        {
            say(next.IsPlugin ? $"{next.Tuning} {next.Latency}" : next.Tuning);
        }

        status = next;
    }

    private void Keep()
    {
        if (KeepsState)
        {
            mounted?.Keep();
        }
    }

    private bool TryEmptyBay()
    {
        if (bay.TryEmpty())
        {
            return true;
        }

        say(trouble = $"{mounted?.Loaded.Info.Name} hangs, and holds up the sound. Start rta again.");
        (mounted, status, hasAbandoned) = (null, null, true);
        return false;
    }

    private void Unmount()
    {
        if (mounted is { } current && TryEmptyBay())
        {
            // Some editors write to the state as they close.
            current.Loaded.CloseEditor();
            Keep();
            current.Loaded.Dispose();
            trouble = null;
        }

        (mounted, status, awaited, wasEditorOpen, revivals) = (null, null, null, false, 0);
    }
}
