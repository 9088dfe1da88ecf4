using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>
/// Values that the host has told the controller and has yet to send with a block, which it may never do if the track is
/// off. The audio thread never touches them: it only counts what passes, and a value from an older count is out of
/// date.
/// </summary>
internal sealed class ShownValues(EngineSettings settings)
{
    private readonly Lock gate = new();
    private readonly Entry?[] entries = new Entry?[Parameters.Count];
    private readonly int[] passed = new int[Parameters.Count];

    /// <summary>NaN if there is none, or if the setting has changed since. Not on the audio thread.</summary>
    public double this[ParameterId id]
    {
        get
        {
            lock (gate)
            {
                return entries[(int)id] is { } entry && entry == EntryOf(id, entry.Share) ? entry.Share : double.NaN;
            }
        }

        set
        {
            lock (gate)
            {
                entries[(int)id] = EntryOf(id, value);
            }
        }
    }

    /// <summary>Says that a value has passed in a block, one way or the other. Any thread.</summary>
    public void Outdate(ParameterId id) => Interlocked.Increment(ref passed[(int)id]);

    /// <summary>Any thread.</summary>
    public void Clear()
    {
        foreach (Parameter parameter in Parameters.All)
        {
            Outdate(parameter.Id);
        }
    }

    /// <summary>In each parameter's unit, and NaN where there is none. Not on the audio thread.</summary>
    public void CopyTo(Span<float> values)
    {
        foreach (Parameter parameter in Parameters.All)
        {
            double share = this[parameter.Id];
            values[(int)parameter.Id] = double.IsNaN(share) ? float.NaN : parameter.FromNormalized(share);
        }
    }

    private Entry EntryOf(ParameterId id, double share) => new(share, settings[id], Volatile.Read(ref passed[(int)id]));

    private readonly record struct Entry(double Share, float Replaced, int Passed);
}
