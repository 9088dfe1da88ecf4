using System.Collections.Concurrent;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Live.Hosting;

/// <summary>
/// Hosts one instrument at a time. It has a thread of its own, which starts with the first request and is the main
/// thread of all plugins. Requests are served in order, and the instrument that plays goes on meanwhile.
/// </summary>
/// <remarks>
/// Any thread but the audio thread, which has <see cref="Bay"/>. A request fails with an <see cref="InputException"/>
/// that names the cause, and then has changed nothing.
/// </remarks>
/// <param name="say">Gets a line for each piece of news, on the rack's thread.</param>
internal sealed class InstrumentRack(int sampleRateHertz, Action<string> say) : IDisposable
{
    private readonly ConcurrentQueue<Action<InstrumentKeeper>> requests = [];
    private readonly Lock starting = new();
    private Thread? thread;
    private volatile InstrumentKeeper? keeper;
    private volatile bool isClosing;
    private volatile int hertz = sampleRateHertz;

    /// <summary>The program and arguments that start this release's second process.</summary>
    public static string[] ProbeCommand { get; set; } = ["rta", ProbeProcess.Argument];

    public static string UsualFolder => Path.Combine(StoredSetup.UsualFolder, "instruments");

    /// <summary>Where states, findings and scans are kept.</summary>
    public string Folder { get; init; } = UsualFolder;

    /// <summary>False for a rendering, which leaves an instrument's kept state as it was.</summary>
    public bool KeepsState { get; init; } = true;

    public InstrumentBay Bay { get; } = new();

    /// <summary>
    /// Null while the built-in voice plays. It is another object after each change, and free to read.
    /// </summary>
    public InstrumentStatus? Status => keeper?.Status;

    /// <summary>What is wrong with the instrument that plays, or null.</summary>
    public string? Trouble => keeper?.Trouble;

    /// <summary>The installed instruments. A broken one is said, and left out.</summary>
    public Task<List<InstrumentInfo>> List() => Ask(keeper => keeper.Catalog.ListInstalled());

    public Task<InstrumentInfo[]> ListIn(string path) => Ask(keeper => keeper.Catalog.ListIn(path));

    /// <summary>Loads the instrument of a <see cref="StoredPreset"/>, in the state that it holds.</summary>
    public Task<InstrumentStatus?> ChoosePreset(string path) => Ask(keeper =>
    {
        var preset = StoredPreset.Read(path);
        return keeper.Choose(keeper.Catalog.Locate(preset.Instrument), preset.State.Length > 0 ? preset.State : null);
    });

    /// <summary>Writes the instrument that plays, and its state, beside an engine's saved state.</summary>
    public Task SavePreset(string path, byte[] settings) => Ask(keeper =>
    {
        InstrumentChoice choice = keeper.Status?.Choice ?? throw new InputException(path, "no instrument is loaded");
        new StoredPreset(StoredPreset.LatestVersion, settings, choice, keeper.SaveState()).Save(path);
        return true;
    });

    /// <summary>Changes the instrument, or only how it is tuned.</summary>
    /// <param name="choice">Null for the built-in voice.</param>
    /// <param name="state">From <see cref="SaveState"/>. Null for the one that it was left in.</param>
    public Task<InstrumentStatus?> Choose(InstrumentChoice? choice, byte[]? state = null) =>
        Ask(keeper => keeper.Choose(choice, state));

    /// <summary>Empty if there is no plugin, or it has no state.</summary>
    public Task<byte[]> SaveState() => Ask(keeper => keeper.SaveState());

    /// <summary>Opens the plugin's editor in a window of its own, or brings that to the front.</summary>
    public Task OpenEditor() => Ask(keeper => keeper.OpenEditor());

    /// <summary>While no driver runs. It waits up to five seconds for the instrument to take the rate on.</summary>
    public void Prepare(int newHertz)
    {
        if (newHertz != hertz)
        {
            hertz = newHertz;
            _ = keeper is null || Ask(keeper => keeper.Restart(newHertz)).Wait(TimeSpan.FromSeconds(5));
        }
    }

    /// <summary>Keeps the instrument's state, and unloads it. A plugin that hangs is left behind.</summary>
    public void Dispose()
    {
        isClosing = true;
        if (thread?.Join(TimeSpan.FromSeconds(10)) != false)
        {
            Bay.Dispose();
        }
    }

    private Task<T> Ask<T>(Func<InstrumentKeeper, T> request)
    {
        TaskCompletionSource<T> answer = new(TaskCreationOptions.RunContinuationsAsynchronously);
        requests.Enqueue(keeper =>
        {
            try
            {
                answer.SetResult(request(keeper));
            }
            catch (Exception failure) when (failure is InputException or OperationCanceledException)
            {
                answer.SetException(failure);
            }
        });
        lock (starting)
        {
            thread ??= MainLoop.Start(Run);
        }

        return answer.Task;
    }

    private void Run(MainLoop loop)
    {
        Probe probe = new(ProbeCommand) { WhileWaiting = Turn };
        using InstrumentKeeper own = keeper = new(Bay, Folder, probe, loop, say) { KeepsState = KeepsState };
        own.Restart(hertz);
        while (Turn())
        {
            if (requests.TryDequeue(out Action<InstrumentKeeper>? request))
            {
                request(own);
            }

            own.LookAfter();
        }

        bool Turn()
        {
            loop.Turn(10);
            keeper!.Serve();
            return !isClosing;
        }
    }
}
