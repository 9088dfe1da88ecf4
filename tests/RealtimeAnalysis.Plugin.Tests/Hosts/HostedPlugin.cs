using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

internal enum Expression
{
    Volume,
    Tuning,
    Brightness,
    Pressure,
}

/// <summary>One instance, driven through its C interface as a DAW would.</summary>
internal abstract unsafe class HostedPlugin : IDisposable
{
    private readonly List<nint> kept = [];
    private int takenInBlock;

    protected HostedPlugin() => Handle = GCHandle.ToIntPtr(GCHandle.Alloc(this));

    /// <summary>How many events the output queue takes in a block.</summary>
    public int Room { get; set; } = int.MaxValue;

    public bool TakesOnlyNotes { get; set; }

    /// <summary>Off for long runs, which would otherwise measure this host.</summary>
    public bool Records { get; set; } = true;

    /// <summary>What came out, as MIDI.</summary>
    public List<(int Sample, byte[] Bytes)> Sent { get; } = [];

    public List<(int NoteId, double Cents)> Tunings { get; } = [];

    public List<(ParameterId Id, double Value)> Reported { get; } = [];

    /// <summary>What the DAW could record, as "begin Depth", "Depth 25" and "end Depth".</summary>
    public List<string> Edits { get; } = [];

    /// <summary>How many note expressions came out, of any kind.</summary>
    public int Expressions { get; protected set; }

    /// <summary>The size that the editor last asked for.</summary>
    public (int Width, int Height) RequestedSize { get; protected set; }

    public abstract (int Width, int Height) EditorSize { get; }

    protected nint Handle { get; }

    protected MemoryStream Stream { get; private set; } = new();

    /// <summary>The most bytes that a stream moves in one call.</summary>
    protected int StreamChunk { get; private set; }

    public static HostedPlugin Create(
        string format, EngineRole role = EngineRole.Effect, double sampleRate = 48000, string hostName = "Test")
    {
        HostedPlugin plugin = format == "VST3" ? new Vst3Host(role, hostName) : new ClapTestHost(role, hostName);
        return plugin.Activate(sampleRate) ? plugin : throw new InvalidOperationException($"The plugin refuses {sampleRate} Hz.");
    }

    /// <summary>Asks what a DAW's main thread asks on loading, which this host otherwise asks at need.</summary>
    public virtual void LookUpParameters()
    {
    }

    /// <summary>Deactivates first if need be.</summary>
    public abstract bool Activate(double sampleRate);

    /// <summary>Adds a note event in the format's own form to the next block.</summary>
    public abstract void Note(bool isOn, int channel, int key, int noteId = -1, int sample = 0);

    public abstract void Midi(ReadOnlySpan<byte> message, int sample = 0);

    public abstract void Automate(ParameterId id, double value, int sample = 0);

    public abstract double Value(ParameterId id);

    /// <summary>Name, and the value's text with its unit.</summary>
    public abstract (string Name, string Text) Describe(ParameterId id, double value);

    public abstract double? Parse(ParameterId id, string text);

    public abstract void NameTrack(string name);

    /// <summary>Adds a note expression to the next block: a share of its range, or semitones for the tuning.</summary>
    public abstract void Express(int noteId, Expression kind, double value);

    /// <summary>Cuts the sound off, as a DAW does when its transport jumps.</summary>
    public abstract void Reset();

    /// <summary>What a DAW's main thread does for a plugin, with or without blocks.</summary>
    public abstract void Idle();

    public abstract bool OpenEditor(nint parent);

    public abstract void CloseEditor();

    /// <summary>Lets the editor constrain the size first.</summary>
    public abstract void ResizeEditor(int width, int height);

    public abstract void ScaleEditor(double factor);

    /// <summary>Runs a block. Empty input or output leaves that bus out; otherwise the channels lie one after the other.</summary>
    public void Process(int frames, ReadOnlySpan<float> input = default, Span<float> output = default)
    {
        fixed (float* from = input, to = output)
        {
            float** inputs = stackalloc float*[] { from, from + frames }, outputs = stackalloc float*[] { to, to + frames };
            takenInBlock = 0;
            if (!Process(frames, inputs, input.Length / Math.Max(frames, 1), outputs, output.Length / Math.Max(frames, 1)))
            {
                throw new InvalidOperationException("The block failed.");
            }
        }
    }

    public byte[] Save(int chunk = int.MaxValue)
    {
        (Stream, StreamChunk) = (new MemoryStream(), chunk);
        return SaveToStream() ? Stream.ToArray() : [];
    }

    public bool Load(byte[] state, int chunk = int.MaxValue)
    {
        (Stream, StreamChunk) = (new MemoryStream(state), chunk);
        return LoadFromStream();
    }

    public void Dispose()
    {
        Destroy();
        kept.ForEach(block => NativeMemory.Free((void*)block));
        GCHandle.FromIntPtr(Handle).Free();
    }

    protected static T Of<T>(nint handle) => (T)GCHandle.FromIntPtr(handle).Target!;

    protected abstract bool Process(int frames, float** inputs, int inputChannels, float** outputs, int outputChannels);

    protected abstract bool SaveToStream();

    protected abstract bool LoadFromStream();

    protected abstract void Destroy();

    /// <summary>Native memory that lasts as long as this host.</summary>
    protected T* Keep<T>(params ReadOnlySpan<T> values) where T : unmanaged
    {
        kept.Add((nint)Native.KeepAll(values));
        return (T*)kept[^1];
    }

    protected bool HasRoom(bool isNote) => (isNote || !TakesOnlyNotes) && takenInBlock++ < Room;

    protected int Read(void* buffer, int size) => Stream.Read(new Span<byte>(buffer, Math.Min(size, StreamChunk)));

    protected int Write(void* buffer, int size)
    {
        Stream.Write(new Span<byte>(buffer, Math.Min(size, StreamChunk)));
        return Math.Min(size, StreamChunk);
    }
}
