namespace RealtimeAnalysis.Instruments.Trial;

/// <summary>
/// The megabytes that a trial works in, for one trial at a time. A process with an audio thread keeps them from one
/// to the next, so that trials bring on no collection.
/// </summary>
internal sealed class TrialBuffers
{
    private (int Hertz, int Frames, int MeasuredFrames) shape;
    private float[] sound = [];
    private PitchMeter? meter;

    public (float[] Sound, PitchMeter Meter) Take(int sampleRateHertz, int frames, int measuredFrames)
    {
        if (meter is null || shape != (sampleRateHertz, frames, measuredFrames))
        {
            shape = (sampleRateHertz, frames, measuredFrames);
            (sound, meter) = (new float[frames], new PitchMeter(sampleRateHertz, measuredFrames));
        }

        meter.Reset();
        return (sound, meter);
    }
}
