using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Values that the host has told the controller and has yet to send with a block, which it may never do if the track is off.</summary>
internal sealed class ShownValues(EngineSettings settings)
{
    private readonly double[] shares = [.. Enumerable.Repeat(double.NaN, Parameters.Count)];
    private readonly float[] replaced = new float[Parameters.Count];

    /// <summary>NaN if there is none, or if the setting has changed since.</summary>
    public double this[ParameterId id]
    {
        get => settings[id] == replaced[(int)id] ? shares[(int)id] : double.NaN;
        set => (replaced[(int)id], shares[(int)id]) = (settings[id], value);
    }

    public void Clear() => Array.Fill(shares, double.NaN);

    /// <summary>In each parameter's unit, and NaN where there is none.</summary>
    public void CopyTo(Span<float> values)
    {
        foreach (Parameter parameter in Parameters.All)
        {
            values[(int)parameter.Id] = this[parameter.Id] is not double.NaN and double share ? parameter.FromNormalized(share) : float.NaN;
        }
    }
}
