using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>
/// Passes the windows' wishes to the rack, and takes its answers as they come, so that a slow plugin never holds up
/// the host's main thread. It belongs to that thread.
/// </summary>
/// <param name="answer">Gets the outcome of a request, and whether it failed.</param>
internal sealed class InstrumentControl(AudioEngine engine, InstrumentRack rack, Action<string, bool> answer)
{
    // Stopping the host after it has loaded for this long is taken as giving up on a plugin that hangs.
    private const double HungSeconds = 20;

    // The rack serves its requests in order.
    private readonly Queue<Errand> errands = [];
    private List<InstrumentInfo> installed = [], chosenByFile = [];
    private InstrumentStatus? shown;
    private (string? Trouble, bool HasVoice) shownState;
    private (SetupLock Lock, long Timestamp)? restoring;

    // Whether Drums is on only for a SoundFont, and not by the user's wish.
    private bool hasSetDrums;

    /// <summary>Grows with each change of what the members below say.</summary>
    public int Version { get; private set; }

    /// <summary>
    /// What to load at the next start. One that did not load, as from a disk that is unplugged,
    /// stays until another does.
    /// </summary>
    public InstrumentChoice? Wanted { get; private set; }

    /// <summary>The user's own value of Drums, which is the one to store.</summary>
    public float OwnDrums => hasSetDrums ? 0 : engine.GetParameter(ParameterId.Drums);

    public bool HasEditor => shown is { IsPlugin: true };

    public bool IsHosting => shown is not null;

    public string? Trouble => shownState.Trouble ?? Missing;

    public string Description =>
        errands.LastOrDefault(errand => errand.Notice is not null)?.Notice ?? shown switch
        {
            { IsPlugin: true } => $"{shown.Tuning} {shown.Latency}",
            not null => shown.Tuning,
            _ when shownState.HasVoice => "The built-in voice plays each note at its exact pitch.",
            _ => "The built-in voice is off. Settings switches it on.",
        };

    private string? Missing { get; set; }

    public IEnumerable<(SetupItem Item, IEnumerable<Entry> Entries)> Menus() =>
        new InstrumentMenus(shown, installed.Union(chosenByFile), Missing is null ? null : Wanted, Choose).All();

    /// <summary>Call several times a second. True if <see cref="Wanted"/> has changed.</summary>
    public bool Poll()
    {
        InstrumentChoice? before = Wanted;

        // Once the user has switched it off, it is theirs again.
        hasSetDrums &= engine.GetParameter(ParameterId.Drums) != 0;
        while (errands.TryPeek(out Errand? errand) && errand.Task.IsCompleted)
        {
            errands.Dequeue();
            Version++;
            Conclude(errand);
        }

        (string?, bool) state = (rack.Trouble, engine.GetParameter(ParameterId.Voice) != 0);
        if (rack.Status is var status && (!ReferenceEquals(status, shown) || state != shownState))
        {
            (shown, shownState, Wanted) = (status, state, status?.Choice ?? Wanted);
            Version++;
        }

        return Wanted != before;
    }

    /// <summary>Loads last time's instrument, unless that kept the last start from going on.</summary>
    public void Restore(InstrumentChoice left, SetupLock held)
    {
        Wanted = left;
        restoring = (held, Stopwatch.GetTimestamp());
        if (held.IsLoading)
        {
            Missing = $"{NameOf(left)} did not finish loading last time, so it is left out. Choose it to try again.";
            answer(Missing, true);
            return;
        }

        held.IsLoading = true;
        Add(new Errand(rack.Choose(left), Loading(NameOf(left)))
        {
            Succeeded = NoteLoaded,
            Failed = cause =>
            {
                EndRestoring();
                answer(Missing = $"The instrument of last time did not load. {cause}", true);
            },
        });
    }

    /// <summary>Before the host stops.</summary>
    public void Finish()
    {
        Poll();
        if (Missing is null && restoring is var (_, start)
            && Stopwatch.GetElapsedTime(start).TotalSeconds < HungSeconds)
        {
            EndRestoring();
        }
    }

    /// <summary>Keeps a SoundFont's channel 10 out of the tuning, for as long as one plays.</summary>
    public void FitDrums()
    {
        if (rack.Status is { IsPlugin: false })
        {
            hasSetDrums = OwnDrums == 0;
            engine.SetParameter(ParameterId.Drums, 1);
        }
        else if (hasSetDrums)
        {
            hasSetDrums = false;
            engine.SetParameter(ParameterId.Drums, 0);
        }
    }

    public void List()
    {
        if (!errands.Any(errand => errand.Task is Task<List<InstrumentInfo>>))
        {
            Task<List<InstrumentInfo>> listing = rack.List();
            Add(new Errand(listing, installed.Count == 0 && shown is null ? "Looking for instruments…" : null)
            {
                Succeeded = () => installed = listing.Result,
            });
        }
    }

    public void ChooseFile(string path)
    {
        Choose(new InstrumentChoice(path), Path.GetFileNameWithoutExtension(path));
        Task<InstrumentInfo[]> listing = rack.ListIn(path);
        Add(new Errand(listing)
        {
            Succeeded = () => chosenByFile = [.. chosenByFile.Union(listing.Result)],
            Failed = _ => { },
        });
    }

    public void OpenEditor() => Add(new Errand(rack.OpenEditor()));

    public void LoadPreset(string path)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        Add(new Errand(rack.ChoosePreset(path), Loading($"the instrument of {name}")) { Succeeded = NoteLoaded });
    }

    /// <param name="settings">The tuning, as an engine's saved state.</param>
    public void SavePreset(string path, byte[] settings) => Add(new Errand(rack.SavePreset(path, settings))
    {
        Succeeded = () =>
            answer($"Saved {Path.GetFileNameWithoutExtension(path)} with the instrument, as {path}.", false),
    });

    private static string NameOf(InstrumentChoice choice) => Path.GetFileNameWithoutExtension(choice.Path);

    private static string Loading(string name) => $"Loading {name}, and listening to how it is tuned…";

    private void Choose(InstrumentChoice? choice, string name) =>
        Add(new Errand(rack.Choose(choice), choice is null ? null : Loading(name)) { Succeeded = NoteLoaded });

    private void NoteLoaded()
    {
        (Wanted, Missing) = (rack.Status?.Choice, null);
        EndRestoring();
        FitDrums();
    }

    private void EndRestoring()
    {
        restoring?.Lock.IsLoading = false;
        restoring = null;
    }

    private void Add(Errand errand)
    {
        errands.Enqueue(errand);
        Version++;
    }

    private void Conclude(Errand errand)
    {
        if (errand.Task.Exception?.InnerException is InputException failure)
        {
            (errand.Failed ?? (cause => answer(cause, true)))($"{failure.Message}.");
        }
        else if (errand.Task.IsCompletedSuccessfully)
        {
            errand.Succeeded?.Invoke();
        }
    }

    /// <param name="Notice">Shown until it is done.</param>
    private sealed record Errand(Task Task, string? Notice = null)
    {
        public Action? Succeeded { get; init; }

        /// <summary>Null to tell the user.</summary>
        public Action<string>? Failed { get; init; }
    }
}
