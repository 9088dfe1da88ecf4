using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Engine.Threading;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>The settings as every thread sees them. Values are lock-free; only threads other than the audio thread write the tables.</summary>
internal sealed class EngineSettings
{
    private readonly float[] values = new float[Parameters.Count];
    private bool isUnapplied = true;
    private ulong edited, pressed;
    private int version, editCount;

    public EngineSettings(EngineRole role)
    {
        Role = role;
        foreach (Parameter parameter in Parameters.All)
        {
            values[(int)parameter.Id] = Parameters.DefaultOf(parameter.Id, role);
        }
    }

    public EngineRole Role { get; }

    public SharedValue<UserTables> Tables { get; } = new(UserTables.Initial);

    /// <summary>Changes whenever a value or a table does.</summary>
    public int Version => Volatile.Read(ref version) + Tables.Version;

    /// <summary>Grows with each edit of which the DAW must be told.</summary>
    public int EditCount => Volatile.Read(ref editCount);

    public float this[ParameterId id] => Volatile.Read(ref values[(int)id]);

    public bool IsOn(ParameterId id) => this[id] != 0;

    /// <summary>Sets a value, within its range. The audio thread takes it up at its next block.</summary>
    public void Set(ParameterId id, double value)
    {
        Parameter parameter = Parameters.Of(id);
        float constrained = parameter.Constrain(value);
        if (parameter.Use != ParameterUse.ReadOnly && Interlocked.Exchange(ref values[(int)id], constrained) != constrained)
        {
            // A press outlasts its release, which may come before anyone has looked.
            Interlocked.Or(ref pressed, parameter.Use == ParameterUse.Momentary && constrained != 0 ? 1UL << (int)id : 0);
            Volatile.Write(ref isUnapplied, true);
            Interlocked.Increment(ref version);
        }
    }

    /// <summary>Sets the value of a parameter event, if its id is known.</summary>
    public void Apply(in EngineEvent change)
    {
        if (change.Kind == EventKind.Parameter && Parameters.Find(change.Number) is { } parameter)
        {
            Set(parameter.Id, change.Value);
        }
    }

    /// <summary>Sets a value of which the DAW has yet to be told.</summary>
    public void Edit(ParameterId id, double value)
    {
        Set(id, value);
        MarkEdited(id);
    }

    public void MarkEdited(ParameterId id)
    {
        ReturnEdited(1UL << (int)id);
        Interlocked.Increment(ref editCount);
    }

    /// <summary>Gives back bits of <see cref="TakeEdited"/> that the DAW had no room for.</summary>
    public void ReturnEdited(ulong ids) => Interlocked.Or(ref edited, ids);

    public bool IsPressed(ParameterId id) => ((Volatile.Read(ref pressed) >> (int)id) & 1) != 0;

    /// <summary>Lets a pressed button spring back, and tells whether it was pressed.</summary>
    public bool TakePress(ParameterId id)
    {
        bool isPressed = IsPressed(id);
        if (isPressed)
        {
            Interlocked.And(ref pressed, ~(1UL << (int)id));
            Edit(id, 0);
        }

        return isPressed;
    }

    public void ShowRoughness(float roughness) => Volatile.Write(ref values[(int)ParameterId.Roughness], Parameters.Of(ParameterId.Roughness).Constrain(roughness));

    /// <summary>Whether a parameter was set since the last call. For the audio thread.</summary>
    public bool TakeUnapplied() => Volatile.Read(ref isUnapplied) && Interlocked.Exchange(ref isUnapplied, false);

    /// <summary>One bit for each parameter edited since the last call. For the plugin.</summary>
    public ulong TakeEdited() => Volatile.Read(ref edited) == 0 ? 0 : Interlocked.Exchange(ref edited, 0);
}
