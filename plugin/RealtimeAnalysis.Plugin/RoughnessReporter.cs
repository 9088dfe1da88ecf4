using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin;

/// <summary>Sends Roughness to the host sparingly, since some take each value for an edit. Audio thread.</summary>
internal sealed class RoughnessReporter(EngineSettings settings)
{
    private const double IntervalSeconds = 0.25;
    private const float LeastShare = 0.02f, LeastStep = 0.001f;

    private double waitSeconds;
    private float reported;
    private volatile bool isUnwanted;

    /// <summary>Bitwig's Undo is reported to be lost to such values. Main thread.</summary>
    public void MeetHost(ReadOnlySpan<char> name) =>
        isUnwanted = name.Contains("Bitwig", StringComparison.OrdinalIgnoreCase);

    public void Report<TSink>(ref TSink sink, int lastSample, double blockSeconds) where TSink : struct, IEventSink
    {
        float roughness = settings[ParameterId.Roughness];
        waitSeconds = Math.Max(waitSeconds - blockSeconds, 0);
        bool hasMoved = Math.Abs(roughness - reported) > Math.Max(LeastShare * reported, LeastStep);
        if (hasMoved && waitSeconds == 0 && !isUnwanted && settings.IsOn(ParameterId.ReportRoughness)
            && sink.TryReport(Parameters.Of(ParameterId.Roughness), roughness, lastSample))
        {
            (reported, waitSeconds) = (roughness, IntervalSeconds);
        }
    }
}
