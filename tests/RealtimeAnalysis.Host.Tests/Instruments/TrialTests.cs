using System.Text.Json;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Finding out by listening how an instrument is tuned.</summary>
public sealed class TrialTests
{
    private static readonly (double, double)[][] Timbres =
    [
        [(1, 1)],
        [(1, 1), (2, 0.5), (3, 0.33), (4, 0.25), (5, 0.2), (6, 0.17)],
        [(2, 0.4), (3, 1), (5, 0.5)],
        [(0.5, 1), (1, 0.5), (1.5, 0.3)],
        [(1, 1), (2.76, 0.6), (5.4, 0.3)],
        [(0.998, 1), (1.002, 0.8), (1.996, 0.5), (2.004, 0.4)],
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 36)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnyTimbreGivesAwayItsWayAndItsBends(int seed)
    {
        Random random = new(seed);
        var way = (TuningWay)(seed % 6);
        double range = way == TuningWay.Mpe ? 24 * random.Next(1, 5) : 0.5 * random.Next(2, 49);
        ModelSynthesizer synthesizer = new(way, seed)
        {
            Partials = Timbres[seed / 6],
            UpSemitones = range,
            DownSemitones = range * (random.Next(3) == 0 ? 0.8 : 1),
            OffsetCents = random.Next(-40, 41),
            VibratoCents = random.Next(3) * 4,
            DecaySeconds = random.Next(2) == 0 ? 0.3 : 100,
            Hiss = random.Next(2) * 0.02,
        };
        Finding found = TuningTrial.Run(synthesizer);
        Assert.Equal(way, found?.Way);
        Assert.False(found.IsMonophonic || found.KeepsFirstPitch);
        Assert.True(synthesizer.IsUntuned);

        // The last timbre's two oscillators lie 3.5 cents to either side, and any pitch between them is right.
        Assert.Equal(synthesizer.OffsetCents, found.OffsetCents, seed / 6 == 5 ? 3.5 : 0.5);
        foreach (double cents in TuningMessages.UsesBends(way) ? [-31.2, -13.7, 2, 15.6] : Array.Empty<double>())
        {
            Assert.Equal(cents, synthesizer.CentsOfBend(found.Curve.BendFor(cents)), 1.0);
        }
    }

    [Fact]
    public void ATrialInAnothersBuffersFindsTheSameAndAllocatesLittle()
    {
        TrialBuffers buffers = new();
        TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 2) { IsPlugin = false, Hiss = 0.02 }, null, buffers);

        (Finding fresh, long freshBytes) = Try(null);
        (Finding again, long bytes) = Try(buffers);

        Assert.Equal(JsonSerializer.Serialize(fresh), JsonSerializer.Serialize(again));
        Assert.True(bytes < freshBytes / 20, $"{bytes} bytes, and {freshBytes} in new buffers");

        static (Finding, long) Try(TrialBuffers buffers)
        {
            ModelSynthesizer synthesizer = new(TuningWay.Channels, 1) { IsPlugin = false, OffsetCents = 9 };
            long before = GC.GetAllocatedBytesForCurrentThread();
            return (TuningTrial.Run(synthesizer, null, buffers), GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [Fact]
    public void SilenceNoiseAndADrumAreNotPitched()
    {
        Assert.Null(TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 1) { Partials = [] }));
        Assert.Null(TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 1) { Partials = [], Hiss = 0.5 }));
        Assert.Null(TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 1) { IgnoresKeys = true }));
    }

    [Fact]
    public void OneVoiceIsOneBendHoweverItsChannelsBend() => Assert.True(
        TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 1) { IsMonophonic = true })
            is { Way: TuningWay.Copies, IsMonophonic: true });

    [Fact]
    public void ATuningThatIsReadOnlyAtTheStartIsNoticed() => Assert.True(
        TuningTrial.Run(new ModelSynthesizer(TuningWay.Mts, 1) { KeepsFirstPitch = true })
            is { Way: TuningWay.Mts, KeepsFirstPitch: true });

    [Fact]
    public void OneBendThatIsReadOnlyAtTheStartIsNoBendOnEachChannel() => Assert.True(
        TuningTrial.Run(new ModelSynthesizer(TuningWay.Copies, 1) { KeepsFirstPitch = true })
            is { Way: TuningWay.Copies, KeepsFirstPitch: true });

    [Fact]
    public void AWayThatTheUserChoseIsMeasuredAndTaken()
    {
        Finding found = TuningTrial.Run(new ModelSynthesizer(TuningWay.Channels, 1) { UpSemitones = 7, DownSemitones = 7 }, TuningWay.Copies);
        Assert.Equal(TuningWay.Copies, found.Way);
        Assert.Equal(7, found.Curve.RangeSemitones, 0.05);
    }
}
