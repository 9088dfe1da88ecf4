namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// Reckons how long a MIDI cable would be busy with what has been sent. Notes never wait for it: only the copies and
/// steps that the retuner adds do. The engine cannot know what lies behind a port, so it assumes the cable.
/// </summary>
internal sealed class Cable
{
    private const double BytesPerSecond = 3125;

    // A player who sends more than a cable carries has none, so what is added must not starve.
    private const double LongestBusySeconds = 0.02;

    // Less than this ahead of a note leaves room for all that it needs.
    private const double CrowdedSeconds = 0.001;

    private double freeSeconds;

    /// <summary>Set where there is certainly no cable.</summary>
    public bool IsAbsent { get; set; }

    /// <summary>The time now.</summary>
    public double Seconds
    {
        get;
        set
        {
            IsCrowded = value == field ? IsCrowded : freeSeconds - value > CrowdedSeconds;
            field = value;
        }
    }

    /// <summary>Whether it is still busy with what was sent before this sample, as within a pianist's chord.</summary>
    public bool IsCrowded { get; private set; }

    public double BusySeconds => Math.Max(0, freeSeconds - Seconds);

    public double SecondsFor(int bytes) => IsAbsent ? 0 : bytes / BytesPerSecond;

    public void Carry(int bytes) => freeSeconds = Seconds + Math.Min(BusySeconds + SecondsFor(bytes), LongestBusySeconds);
}
