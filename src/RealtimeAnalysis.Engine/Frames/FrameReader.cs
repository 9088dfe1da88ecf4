using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>
/// Takes an engine's frames off the audio thread, and adds what that thread need not wait for: diagrams, lattice points
/// and affinity. Only the constructor allocates. The engine keeps 128 frames, over two seconds; past that, new ones
/// are lost and counted in <see cref="Frame.LostFrames"/>.
/// </summary>
/// <remarks>It belongs to one thread at a time, and not to the audio thread of a live engine.</remarks>
/// <example>
/// <code>
/// using FrameReader frames = new(engine);
/// engine.Process(block);
/// while (frames.TryRead(out Frame frame))
/// {
///     Console.WriteLine($"{frame.Seconds:F2} s: {frame.Diagrams[1].Length} loops");
/// }
/// </code>
/// </example>
public sealed class FrameReader : IDisposable
{
    private readonly AudioEngine engine;
    private readonly FrameCompleter completer = new();
    private ParameterValues values;
    private UserTables tables;
    private int? settingsVersion;
    private bool isDisposed;

    /// <summary>Has the engine keep its frames from now on. Not on the audio thread.</summary>
    /// <exception cref="InvalidOperationException">
    /// The engine has a reader or a worker already, or is disposed.
    /// </exception>
    public FrameReader(AudioEngine engine)
    {
        this.engine = engine;
        engine.OpenFrames();
    }

    /// <summary>Whether frames carry the spectrum, load and timestamp, which cost a little. Any thread.</summary>
    [Experimental("RTA001")]
    public bool IsWatched
    {
        get => engine.Frames.IsWatched;
        set => engine.Frames.IsWatched = value;
    }

    /// <summary>Takes the oldest frame, if there is one. It never waits for one. The reader's thread.</summary>
    public bool TryRead(out Frame frame)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        frame = default;
        if (!engine.Frames.Queue.TryRead(ref frame))
        {
            return false;
        }

        if (engine.Settings.Version is int version && version != settingsVersion)
        {
            settingsVersion = version;
            engine.Settings.Read(out values, out tables);
        }

        completer.Complete(ref frame, values, tables);
        return true;
    }

    /// <summary>Drops the waiting frames, without the work of finishing them. The reader's thread.</summary>
    [Experimental("RTA001")]
    public void Skip()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        engine.Frames.Queue.Clear();
    }

    /// <summary>Stops the engine keeping frames. The reader's thread, before or after the engine is disposed.</summary>
    public void Dispose()
    {
        if (!isDisposed)
        {
            isDisposed = true;
            engine.CloseFrames();
        }
    }
}
