using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>
/// An engine's settings as all threads share them. One value is read or set without a lock. Tables and whole states are
/// written under a lock that the audio thread never takes: it copies them, and tries again later if a write crossed it.
/// </summary>
[Experimental("RTA001")]
public sealed class EngineSettings
{
    private readonly float[] values = new float[Parameters.Count];
    private readonly float[] editedValues = new float[Parameters.Count];
    private readonly Lock writers = new();
    private UserTables tables = UserTables.Initial;
    private bool isUnapplied = true;
    private ulong edited, pressed, gestures;
    private int version, editCount, editorSize;

    // Odd while tables or a state are being written.
    private int writes = 2;

    internal EngineSettings(EngineRole role)
    {
        Role = role;
        foreach (Parameter parameter in Parameters.All)
        {
            values[(int)parameter.Id] = Parameters.DefaultOf(parameter.Id, role);
        }
    }

    /// <summary>The engine's role, on which some defaults depend. Any thread.</summary>
    public EngineRole Role { get; }

    /// <summary>A copy of the tables, or new ones whole. Not on the audio thread.</summary>
    public UserTables Tables
    {
        get
        {
            lock (writers)
            {
                return tables;
            }
        }

        set
        {
            using WholeWrite write = new(this);
            tables = value;
        }
    }

    /// <summary>Changes whenever a value or a table does. Any thread.</summary>
    public int Version => Volatile.Read(ref version);

    /// <summary>Grows with each edit of which the DAW must be told. Any thread.</summary>
    public int EditCount => Volatile.Read(ref editCount);

    /// <summary>One bit for each parameter whose control a hand is holding. Any thread.</summary>
    public ulong Gestures => Volatile.Read(ref gestures);

    /// <summary>The size of a plugin's editor at a scale of 1, or zeros until it is resized. Any thread.</summary>
    public (ushort Width, ushort Height) EditorSize
    {
        get
        {
            int both = Volatile.Read(ref editorSize);
            return ((ushort)both, (ushort)(both >> 16));
        }

        set => Volatile.Write(ref editorSize, value.Width | (value.Height << 16));
    }

    /// <summary>Whether something was set since the audio thread last copied.</summary>
    internal bool IsUnapplied => Volatile.Read(ref isUnapplied);

    /// <summary>A value as it was last set, in the parameter's unit. Any thread.</summary>
    public float this[ParameterId id] => Volatile.Read(ref values[(int)id]);

    /// <summary>Whether a switch is on. Any thread.</summary>
    public bool IsOn(ParameterId id) => this[id] != 0;

    /// <summary>Copies all settings, never from the middle of a state's loading. Not on the audio thread.</summary>
    public void Read(out ParameterValues valuesNow, out UserTables tablesNow)
    {
        lock (writers)
        {
            (valuesNow, tablesNow) = (CopyValues(), tables);
        }
    }

    /// <summary>Sets a value, within its range, from the next block on. Any thread.</summary>
    public void Set(ParameterId id, double value)
    {
        Parameter parameter = Parameters.Of(id);
        float constrained = parameter.Constrain(value);
        if (parameter.Use != ParameterUse.ReadOnly && Interlocked.Exchange(ref values[(int)id], constrained) != constrained)
        {
            // A press outlasts its release, which may come before anyone has looked.
            if (parameter.Use == ParameterUse.Momentary && constrained != 0)
            {
                Interlocked.Or(ref pressed, 1UL << (int)id);
            }

            NoteChange();
        }
    }

    /// <summary>Replaces the user's own scale. Not on the audio thread.</summary>
    public void SetCustomSet(in LatticeSet set)
    {
        using WholeWrite write = new(this);
        tables.CustomSet = set;
    }

    /// <summary>Replaces the Scala scale, without choosing it. Not on the audio thread.</summary>
    public void SetScala(in ShortText name, ReadOnlySpan<float> hertz)
    {
        using WholeWrite write = new(this);
        tables.SetScala(name, hertz);
    }

    /// <summary>Replaces the OSC host. Not on the audio thread.</summary>
    public void SetOscHost(in ShortText host)
    {
        using WholeWrite write = new(this);
        tables.OscHost = host;
    }

    /// <summary>Sets the value of a parameter event, if its id is known. Any thread.</summary>
    public void Apply(in EngineEvent change)
    {
        if (change.Kind == EventKind.Parameter && Parameters.Find(change.Number) is { } parameter)
        {
            Set(parameter.Id, change.Value);
        }
    }

    /// <summary>Sets a value of which the DAW has yet to be told. A button's press is no edit. Any thread.</summary>
    public void Edit(ParameterId id, double value)
    {
        Set(id, value);
        if (Parameters.Of(id).IsSaved)
        {
            MarkEdited(id, Parameters.Of(id).Constrain(value));
        }
    }

    /// <summary>Says that a hand takes or leaves a control. The edits between are one gesture. Any thread.</summary>
    public void SetGesture(ParameterId id, bool isHeld) =>
        _ = isHeld ? Interlocked.Or(ref gestures, 1UL << (int)id) : Interlocked.And(ref gestures, ~(1UL << (int)id));

    /// <summary>The latest edit, which the DAW's echo of an earlier one may have replaced since. Any thread.</summary>
    public float EditedValue(ParameterId id) => Volatile.Read(ref editedValues[(int)id]);

    /// <summary>Has the DAW told of a parameter, though its value stands. Any thread.</summary>
    public void MarkEdited(ParameterId id) => MarkEdited(id, this[id]);

    /// <summary>One bit for each parameter edited since the last call. Any thread.</summary>
    public ulong TakeEdited() => Volatile.Read(ref edited) == 0 ? 0 : Interlocked.Exchange(ref edited, 0);

    /// <summary>Gives back bits of <see cref="TakeEdited"/> that the DAW had no room for. Any thread.</summary>
    public void ReturnEdited(ulong ids) => Interlocked.Or(ref edited, ids);

    /// <summary>Lets a pressed button spring back, and tells whether it was pressed. Any thread.</summary>
    public bool TakePress(ParameterId id)
    {
        bool isPressed = IsPressed(id);
        if (isPressed)
        {
            Interlocked.And(ref pressed, ~(1UL << (int)id));
            Set(id, 0);
        }

        return isPressed;
    }

    internal bool IsPressed(ParameterId id) => ((Volatile.Read(ref pressed) >> (int)id) & 1) != 0;

    internal void ShowRoughness(float roughness) => Volatile.Write(
        ref values[(int)ParameterId.Roughness], Parameters.Of(ParameterId.Roughness).Constrain(roughness));

    /// <summary>
    /// Holds off other writers, and hides what is set from the audio thread, until the result is disposed.
    /// </summary>
    internal WholeWrite BeginWrite() => new(this);

    internal void Replace(in ParameterValues newValues, in UserTables newTables)
    {
        using WholeWrite write = new(this);
        tables = newTables;
        foreach (Parameter parameter in Parameters.All)
        {
            Set(parameter.Id, newValues[parameter.Id]);
        }
    }

    /// <summary>For the audio thread. False, and nothing is changed, if a write is under way.</summary>
    /// <param name="copiedWrites">Tells which tables the caller has, and changes when it gets others.</param>
    internal bool TryCopy(ref ParameterValues valuesCopy, ref UserTables tablesCopy, ref int copiedWrites)
    {
        // A write that gets in the way ends by marking the settings as unapplied again.
        Interlocked.Exchange(ref isUnapplied, false);
        int before = Volatile.Read(ref writes);
        ParameterValues draft = CopyValues();
        if (before % 2 != 0 || !(before == copiedWrites ? IsStill(before) : TryCopyTables(before, ref tablesCopy)))
        {
            return false;
        }

        (valuesCopy, copiedWrites) = (draft, before);
        return true;
    }

    private void MarkEdited(ParameterId id, float value)
    {
        Volatile.Write(ref editedValues[(int)id], value);
        ReturnEdited(1UL << (int)id);
        Interlocked.Increment(ref editCount);
    }

    private bool TryCopyTables(int before, ref UserTables copy)
    {
        UserTables draft = tables;
        bool isWhole = IsStill(before);
        copy = isWhole ? draft : copy;
        return isWhole;
    }

    private bool IsStill(int before)
    {
        Interlocked.MemoryBarrier();
        return Volatile.Read(ref writes) == before;
    }

    private ParameterValues CopyValues()
    {
        ParameterValues copy = default;
        for (int id = 0; id < Parameters.Count; id++)
        {
            copy[(ParameterId)id] = values[id];
        }

        return copy;
    }

    private void NoteChange()
    {
        Volatile.Write(ref isUnapplied, true);
        Interlocked.Increment(ref version);
    }

    /// <summary>Whatever is written while this lasts reaches the audio thread together.</summary>
    internal readonly ref struct WholeWrite : IDisposable
    {
        private readonly EngineSettings settings;
        private readonly int step;

        public WholeWrite(EngineSettings settings)
        {
            (this.settings, step) = (settings, settings.writers.IsHeldByCurrentThread ? 0 : 1);
            settings.writers.Enter();
            Interlocked.Add(ref settings.writes, step);
        }

        public void Dispose()
        {
            Interlocked.Add(ref settings.writes, step);
            settings.NoteChange();
            settings.writers.Exit();
        }
    }
}
