using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>An instance of a CLAP or VST3 instrument. Each format only translates.</summary>
/// <remarks>The thread that made it is its main thread, and calls all that does not say otherwise.</remarks>
internal abstract class HostedPlugin : ISound
{
    /// <summary>Of one block. More wait for the next in VST3, and reach the copies with the state in CLAP.</summary>
    public const int MostEdits = 256;

    private readonly Edit[] edits = new Edit[MostEdits];
    private int editCount;
    private volatile bool wantsRestart, hasChanged;

    public abstract int LatencyFrames { get; }

    public ReadOnlySpan<Edit> Edits => edits.AsSpan(0, editCount);

    /// <summary>The best way of tuning that it claims to know.</summary>
    public abstract TuningWay DeclaredWay { get; }

    /// <summary>Whether it asks for another <see cref="Start"/>. Any thread.</summary>
    public bool WantsRestart
    {
        get => wantsRestart;
        set => wantsRestart = value;
    }

    /// <summary>Whether it has said that its state has changed. Any thread.</summary>
    public bool HasChanged
    {
        get => hasChanged;
        set => hasChanged = value;
    }

    public abstract void Start(int sampleRateHertz);

    public abstract void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right);

    /// <summary>Does what the plugin has left for the main thread.</summary>
    public abstract void Serve();

    /// <summary>Replaces the bytes with its state, or with nothing if it has none.</summary>
    /// <param name="withEditor">False leaves out what only an editor keeps, if the format tells the two apart.</param>
    public abstract void Save(NativeBytes state, bool withEditor);

    public abstract bool TryLoad(NativeBytes state);

    /// <summary>Null if it has none for this system.</summary>
    public abstract IEditor? TryCreateEditor();

    public abstract void Dispose();

    /// <summary>Audio thread.</summary>
    public void NoteEdit(Edit edit)
    {
        if (editCount < MostEdits)
        {
            edits[editCount++] = edit;
        }
    }

    protected void ForgetEdits() => editCount = 0;
}
