using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Plugin.Editing;
using RealtimeAnalysis.Plugin.Window;

namespace RealtimeAnalysis.Plugin;

/// <summary>A host's stream of saved state.</summary>
internal interface IStateStream
{
    /// <summary>Reads or writes some of the bytes, and returns how many; 0 or less at the end or on an error.</summary>
    long Transfer(Span<byte> bytes);
}

/// <summary>One plugin in a DAW, whatever its format. Nothing here throws, bar the constructor.</summary>
internal sealed class PluginInstance : IDisposable
{
    private EngineWorker? worker;
    private ShortText label;
    private ulong heldButtons, pressedButtons;
    private double sampleRate = 48000;

    public PluginInstance(Product product)
    {
        (Product, label, Engine) = (product, new ShortText(product.Name), new AudioEngine(product.Role));
        (Edits, Roughness) = (new EditReporter(Settings), new RoughnessReporter(Settings));
        Editor = new Editor(this);
    }

    public Product Product { get; }

    public AudioEngine Engine { get; }

    /// <summary>Of the edits that leave with a block or a flush.</summary>
    public EditReporter Edits { get; }

    /// <summary>False while the wrapper has a way to the main thread, and reports the edits there.</summary>
    public bool ReportsEditsInBlocks { get; set; } = true;

    public RoughnessReporter Roughness { get; }

    public EngineSettings Settings => Engine.Settings;

    /// <summary>The block's events, which the wrapper adds before <see cref="Process"/>.</summary>
    public EventBuffer Input { get; } = new();

    /// <summary>The separate window.</summary>
    public WindowProcess Window { get; } = new();

    public Editor Editor { get; }

    /// <summary>Where a window finds this instance; null if the link did not open.</summary>
    public string? Address => worker?.Address;

    /// <summary>Called on the worker thread, many times a second.</summary>
    public Action? Polled { get; init; }

    private EventDelivery Delivery { get; } = new();

    /// <summary>Starts the worker. Main thread.</summary>
    public bool Connect()
    {
        try
        {
            if (worker is null)
            {
                worker = new EngineWorker(Engine, label.ToString()) { Started = Posix.BlockBrokenPipeSignal, Polled = Poll };
                worker.Start();
            }

            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>Stops the worker and closes the editor and the window. Main thread.</summary>
    public void Disconnect()
    {
        try
        {
            Editor.Close();
            EngineWorker? stopping = worker;
            worker = null;
            stopping?.Dispose();
            Window.Close();
        }
        catch (Exception)
        {
            // What could not be closed is left, since the DAW must go on.
        }
    }

    /// <summary>Main thread, while no block runs. False for a rate that the engine refuses.</summary>
    public bool Activate(double sampleRate)
    {
        try
        {
            Engine.Prepare(sampleRate);
            this.sampleRate = sampleRate;
            Delivery.DropNoteOns();
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    /// <summary>Any thread, while no block runs.</summary>
    public void Reset()
    {
        Engine.Reset();
        Delivery.DropNoteOns();
    }

    /// <summary>Notes that the host set a value, since it must see a button spring back. Any thread.</summary>
    public void NotePress(Parameter parameter, float value)
    {
        if (parameter.Use == ParameterUse.Momentary && value != 0)
        {
            Interlocked.Or(ref pressedButtons, 1UL << (int)parameter.Id);
        }
    }

    /// <summary>One bit for each button that the host has pressed since the last call. Any thread.</summary>
    public ulong TakePresses() => Interlocked.Exchange(ref pressedButtons, 0);

    /// <summary>Audio thread.</summary>
    public void Process<TSink>(in AudioBlock block, ref TSink sink) where TSink : struct, IEventSink
    {
        EventBuffer output = Delivery.Begin();
        IgnoreHeldButtons();
        Engine.Process(block, Input, output);
        Input.Clear();
        if (ReportsEditsInBlocks)
        {
            Edits.Report(ref sink);
        }

        Delivery.Deliver(ref sink, block.Frames, sampleRate);
        Roughness.Report(ref sink, Math.Max(block.Frames - 1, 0), block.Frames / sampleRate);
    }

    /// <summary>Exchanges parameter changes between blocks. Other events in <see cref="Input"/> are dropped.</summary>
    public void Flush<TSink>(ref TSink sink) where TSink : struct, IEventSink
    {
        IgnoreHeldButtons();
        foreach (ref readonly EngineEvent change in Input.Events)
        {
            Settings.Apply(change);
        }

        Input.Clear();
        Edits.Report(ref sink);
    }

    public bool Save<TStream>(TStream stream, ReadOnlySpan<float> pending = default) where TStream : struct, IStateStream
    {
        Span<byte> state = stackalloc byte[SavedState.MostBytes];
        return TransferAll(stream, state[..SavedState.Write(Settings, state, pending)]);
    }

    /// <summary>Reads no further than the state's own end, since a host may keep more in the stream.</summary>
    public bool Load<TStream>(TStream stream) where TStream : struct, IStateStream
    {
        Span<byte> state = stackalloc byte[SavedState.MostBytes];
        return TransferAll(stream, state[..SavedState.HeaderBytes])
            && SavedState.LengthOf(state) is > 0 and int length
            && TransferAll(stream, state[SavedState.HeaderBytes..length])
            && Engine.TryLoadState(state[..length]);
    }

    public void SetTrackName(in ShortText name)
    {
        label = name.Span.IsEmpty ? label : name;
        worker?.SetLabel(label);
    }

    /// <summary>Any thread but the audio thread.</summary>
    public bool OpenWindow()
    {
        try
        {
            return Address is { } socket && Window.Open(socket);
        }
        catch (Exception)
        {
            return false;
        }
    }

    public void Dispose()
    {
        Disconnect();
        Engine.Dispose();
        Input.Dispose();
        Delivery.Dispose();
    }

    private static bool TransferAll<TStream>(TStream stream, Span<byte> bytes) where TStream : struct, IStateStream
    {
        while (!bytes.IsEmpty && stream.Transfer(bytes) is > 0 and long count && count <= bytes.Length)
        {
            bytes = bytes[(int)count..];
        }

        return bytes.IsEmpty;
    }

    /// <summary>Automation that stands at On may be sent with every block, and is still one press.</summary>
    private void IgnoreHeldButtons()
    {
        ulong sent = 0;
        foreach (ref EngineEvent change in Input.Events)
        {
            if (change.Kind == EventKind.Parameter && Parameters.Find(change.Number) is { Use: ParameterUse.Momentary } button)
            {
                ulong bit = 1UL << change.Number;
                bool isOn = button.Constrain(change.Value) != 0;
                change.Value = (heldButtons & bit) == 0 ? change.Value : 0;
                NotePress(button, button.Constrain(change.Value));
                heldButtons = isOn ? heldButtons | bit : heldButtons & ~bit;
                sent |= bit;
            }
        }

        heldButtons &= sent;
    }

    private void Poll()
    {
        Window.Reap();
        if (Settings.TakePress(ParameterId.OpenWindow))
        {
            OpenWindow();
        }

        Polled?.Invoke();
    }
}
