namespace RealtimeAnalysis.Engine.Tests.Retuning;

/// <summary>Files skip the analysis where the mode allows, and must still be tuned as live playing is.</summary>
public class IgnoredAnalysisTests
{
    [Theory]
    [InlineData(TuningMode.Adaptive)]
    [InlineData(TuningMode.Steady)]
    [InlineData(TuningMode.Scale)]
    public void MusicThatChangesKeyIsSentTheSame(TuningMode mode) => Assert.Equal(Sent(mode, false), Sent(mode, true));

    private static string[] Sent(TuningMode mode, bool ignoresAnalysis)
    {
        using Keyboard keys = new(TuningOutput.Mpe, mode);
        keys.Engine.Declare(new HostCapabilities { IgnoresAnalysis = ignoresAnalysis });
        Random random = new(1);
        for (int beat = 0; beat < 200; beat++)
        {
            int tonic = 48 + (beat / 40 * 5 % 12);
            int[] steps = random.GetItems([0, 2, 4, 5, 7, 9, 11, 12, 16, 19], 4);
            int[] chord = [.. steps.Distinct().Select(step => tonic + step)];
            keys.Pedal(beat % 3 != 0).Press(chord).Wait(0.3).Release(chord).Wait(0.02);
        }

        return [.. keys.Sent.Select(sent => $"{sent.Sample} {Convert.ToHexString(sent.Bytes)}")];
    }
}
