using System.Diagnostics;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// An instrument's copies and editor. It watches the first copy's state, and gives the others what no edit has brought
/// them, such as a preset.
/// </summary>
/// <remarks>The plugins' main thread. Faults are <see cref="InvalidDataException"/>s.</remarks>
internal sealed class LoadedInstrument : IDisposable
{
    private const double LeastWatchSeconds = 0.1;

    private readonly List<ISound> copies;
    private readonly PluginFile? file;
    private readonly NativeBytes state = new(), other = new();
    private EditorWindow? editor;
    private ulong seenPrint, sharedPrint;
    private long watchedTimestamp;
    private double watchSeconds = LeastWatchSeconds;

    public LoadedInstrument(InstrumentInfo info, SoundFontSound font) => (Info, copies) = (info, [font]);

    public LoadedInstrument(InstrumentInfo info, PluginFile file)
    {
        (Info, this.file, Lead) = (info, file, file.Create(info.Id));
        copies = [Lead];
    }

    public InstrumentInfo Info { get; }

    /// <summary>Null for a SoundFont.</summary>
    public HostedPlugin? Lead { get; }

    /// <summary>Null until <see cref="Assemble"/>.</summary>
    public Ensemble? Ensemble { get; private set; }

    public int Copies => copies.Count;

    public int LatencyFrames => copies[0].LatencyFrames;

    public bool IsEditorOpen => editor is not null;

    public bool WantsRestart => copies.Exists(static copy => copy is HostedPlugin { WantsRestart: true });

    /// <summary>When its sound was last seen to have changed, or 0.</summary>
    public long ChangedTimestamp { get; set; }

    /// <summary>Good until the next call of any member.</summary>
    public NativeBytes Save()
    {
        state.Clear();
        Lead?.Save(state, withEditor: true);
        return state;
    }

    /// <summary>Before <see cref="Assemble"/>, which hands it on to the other copies.</summary>
    public bool TryLoad(ReadOnlySpan<byte> saved)
    {
        state.Set(saved);
        return Lead is null || Lead.TryLoad(state);
    }

    /// <summary>Starts it anew, with so many copies. While it is in no bay.</summary>
    public Ensemble Assemble(Finding finding, int rangeSemitones, int count, int sampleRateHertz)
    {
        Ensemble?.Dispose();
        Ensemble = null;
        while (copies.Count > count)
        {
            copies[^1].Dispose();
            copies.RemoveAt(copies.Count - 1);
        }

        while (copies.Count < count && file is not null)
        {
            copies.Add(file.Create(Info.Id));
        }

        Lead?.Save(state, withEditor: false);
        Share();
        copies.ForEach(copy => copy.Start(sampleRateHertz));
        Ensemble = new Ensemble([.. copies], finding, rangeSemitones, sampleRateHertz);
        Lead?.Save(state, withEditor: false);
        seenPrint = sharedPrint = state.Fingerprint;
        return Ensemble;
    }

    public void OpenEditor()
    {
        editor ??= EditorWindow.Open(
            Lead?.TryCreateEditor() ?? throw new InvalidDataException("it has no editor for this system"), Info.Name);
        editor.Show();
    }

    /// <summary>Call many times a second. It does not allocate.</summary>
    public void Serve()
    {
        foreach (ISound copy in copies)
        {
            (copy as HostedPlugin)?.Serve();
        }

        editor?.Serve();
        if (Lead is null)
        {
            return;
        }

        if (editor is { WasClosed: true })
        {
            CloseEditor();
            Lead.HasChanged = true;
        }

        if (Ensemble?.Router.TakeProgramChange() == true)
        {
            (Lead.HasChanged, ChangedTimestamp) = (true, Stopwatch.GetTimestamp());
        }

        if ((IsEditorOpen || Lead.HasChanged || seenPrint != sharedPrint)
            && Stopwatch.GetElapsedTime(watchedTimestamp).TotalSeconds >= watchSeconds)
        {
            Watch(Lead);
        }
    }

    public void CloseEditor()
    {
        editor?.Dispose();
        editor = null;
    }

    public void Dispose()
    {
        CloseEditor();
        Ensemble?.Dispose();
        copies.ForEach(copy => copy.Dispose());
        state.Dispose();
        other.Dispose();
    }

    private void Watch(HostedPlugin lead)
    {
        long start = Stopwatch.GetTimestamp();
        lead.HasChanged = false;
        lead.Save(state, withEditor: false);
        ulong print = state.Fingerprint;

        // A large state is read seldom. One that is still changing is left alone, since loading can cut notes off.
        watchSeconds = Math.Max(20 * Stopwatch.GetElapsedTime(start).TotalSeconds, LeastWatchSeconds);
        if (print == seenPrint && print != sharedPrint)
        {
            Share();
            Ensemble?.RepeatPitches();
            (sharedPrint, ChangedTimestamp) = (print, Stopwatch.GetTimestamp());
        }

        (seenPrint, watchedTimestamp) = (print, Stopwatch.GetTimestamp());
    }

    private void Share()
    {
        for (int index = 1; index < copies.Count && state.Length > 0; index++)
        {
            var copy = (HostedPlugin)copies[index];
            copy.Save(other, withEditor: false);
            _ = other.Span.SequenceEqual(state.Span) || copy.TryLoad(state);
        }
    }
}
