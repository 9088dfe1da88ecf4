using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Telling a slow plugin from a hung one, by a clock that moves only while it holds a note up.</summary>
[Trait("Needs", "tools")]
public sealed class ProbeTests : TimeProvider, IDisposable
{
    private readonly ScratchFolder folder = new();
    private TimeSpan elapsed;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => elapsed.Ticks;

    /// <summary>As if the system's clock were being set on and on.</summary>
    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + (1000 * elapsed);

    [Fact]
    public void APluginThatIsOnlySlowIsWaitedFor()
    {
        Assert.Equal(TuningWay.Expression, Try(notesThatEnd: int.MaxValue).Way);
        Assert.True(elapsed > 2 * Probe.Patience);
    }

    [Fact]
    public void OneThatStopsAfterSomeNotesHasHung()
    {
        var fault = Assert.Throws<InvalidDataException>(() => Try(notesThatEnd: 4));
        Assert.IsType<TimeoutException>(fault.InnerException);
    }

    public void Dispose() => folder.Dispose();

    private Finding Try(int notesThatEnd)
    {
        string gate = folder.PathOf("gate");
        Probe probe = new(["env", $"TEST_PLUGIN_GATE={gate}", Repository.Rta, ProbeProcess.Argument])
        {
            Time = this,
            WhileWaiting = () =>
            {
                if (File.Exists(gate))
                {
                    // A test chord has two notes.
                    elapsed += 0.4 * Probe.Patience;
                    if (notesThatEnd-- > 0)
                    {
                        File.Delete(gate);
                    }
                }

                Thread.Sleep(5);
                return notesThatEnd > -10;
            },
        };
        InstrumentInfo plugin = Assert.Single(probe.Scan(TestPlugins.Install(folder.Root, "Slow", "clap")));
        return probe.Try(plugin, [], null);
    }
}
