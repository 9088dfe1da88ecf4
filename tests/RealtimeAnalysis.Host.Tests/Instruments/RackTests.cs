using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Instruments.Probing;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Plugins in this process, with the test as the audio thread.</summary>
[Trait("Needs", "tools")]
public sealed class RackTests : IDisposable
{
    private const int Frames = 64;

    private readonly ScratchFolder folder = new();
    private readonly AudioEngine engine = new(EngineRole.Instrument);
    private readonly float[] silence = new float[Frames], left = new float[Frames], right = new float[Frames];
    private readonly List<string> said = [];
    private readonly InstrumentRack rack;
    private readonly BlockProcessor processor;

    public RackTests()
    {
        InstrumentRack.ProbeCommand = [Repository.Rta, ProbeProcess.Argument];
        rack = new InstrumentRack(44_100, said.Add) { Folder = folder.PathOf("kept") };
        processor = new BlockProcessor(engine, passesInput: false) { Rack = rack };
    }

    [Theory]
    [InlineData("Expression", "clap")]
    [InlineData("OneBend", "vst3")]
    public void HostingAddsNoLatencyAndNoAllocationAndFollowsTheRate(string habit, string format)
    {
        Choose(Install(habit, format));
        processor.Prepare(48_000);
        Play(0.05);
        processor.Receive(17, [0x90, 69, 90]);

        float[] sound = Play(0.5);

        Assert.Equal(17, Array.FindIndex(sound, sample => sample != 0));
        Assert.Equal(0, Signals.CentsNear(sound, 48_000, 69), 0.5);
        RandomPlayer player = new(3);
        PlayAtRandom();
        long before = GC.GetAllocatedBytesForCurrentThread();
        PlayAtRandom();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void PlayAtRandom()
        {
            for (int block = 0; block < 1500; block++)
            {
                processor.Receive(block % Frames, player.NextMidi());
                processor.Process(silence, silence, left, right);
            }
        }
    }

    [Fact]
    public void APedalThatIsLiftedAndPressedInOneBlockEndsItsNotesInVst3()
    {
        processor.Prepare(48_000);
        Choose(Install("Expression", "vst3"));
        Array.ForEach<byte[]>([[0xB0, 64, 127], [0x90, 60, 90], [0x80, 60, 64]], midi => processor.Receive(0, midi));
        Play(0.05);

        processor.Receive(10, [0xB0, 64, 0]);
        processor.Receive(32, [0x90, 69, 90]);
        processor.Receive(40, [0xB0, 64, 127]);

        Assert.Equal(0, Signals.Amplitude(Play(0.5), 48_000, Signals.Hertz(60)), 0.002);
    }

    [Fact]
    public void ChangingTheInstrumentWithKeysAndPedalDownStrandsNoNote()
    {
        processor.Prepare(48_000);
        string font = PlainSoundFont.Write(folder.PathOf("plain.sf2"));
        foreach (string next in new[] { Install("OneBend", "clap"), Install("Channels", "vst3"), font, null })
        {
            processor.Receive(0, [0xB0, 64, 127]);
            Array.ForEach<byte>([60, 64, 67], key => processor.Receive(0, [0x90, key, 90]));
            TestPlugins.AssertJust(Play(0.6)[4800..]);

            Choose(next);
            Array.ForEach<byte>([60, 64, 67], key => processor.Receive(0, [0x80, key, 64]));
            processor.Receive(0, [0xB0, 64, 0]);

            Assert.InRange(Sound.Peak(Play(1.5)[^4800..]), 0, 1e-4);
        }
    }

    [Fact]
    public void AChoiceThatFailsLeavesTheInstrumentPlayingAndAPresetBringsItsState()
    {
        processor.Prepare(48_000);
        string plugin = Install("Expression", "clap");
        Choose(plugin);
        Assert.Throws<InputException>(() => Choose(Install("CrashesInTrial", "vst3")));
        Assert.Throws<InputException>(() => Choose(plugin, state: [1, 2, 3]));
        Assert.Equal("Test Expression", rack.Status.Info.Name);

        byte[] bright = [.. BitConverter.GetBytes(0.5), .. BitConverter.GetBytes(0.0)];
        Choose(plugin, bright);
        Play(0.05);
        processor.Receive(0, [0x90, 69, 90]);

        Assert.Equal(0.05, Signals.Amplitude(Play(0.5), 48_000, 3 * 440), 0.002);
        Assert.Equal(bright, Await(rack.SaveState()));
    }

    [Fact]
    public void ABrokenPluginIsSaidOnceHoweverOftenTheListIsOpened()
    {
        string plugin = Install("CrashesInScan", "clap"), before = Environment.GetEnvironmentVariable("CLAP_PATH");
        processor.Prepare(48_000);
        Environment.SetEnvironmentVariable("CLAP_PATH", folder.Root);
        try
        {
            Await(rack.List());
            Await(rack.List());
        }
        finally
        {
            Environment.SetEnvironmentVariable("CLAP_PATH", before);
        }

        Assert.Single(said, line => line.StartsWith(plugin, StringComparison.Ordinal));
    }

    public void Dispose() => Array.ForEach<IDisposable>([rack, processor, engine, folder], each => each.Dispose());

    private string Install(string habit, string format) => TestPlugins.Install(folder.Root, habit, format);

    private void Choose(string path, byte[] state = null) =>
        Await(rack.Choose(path is null ? null : new InstrumentChoice(path), state));

    /// <summary>The blocks go on meanwhile.</summary>
    private T Await<T>(Task<T> request)
    {
        while (!request.IsCompleted)
        {
            processor.Process(silence, silence, left, right);
            Thread.Sleep(1);
        }

        return request.GetAwaiter().GetResult();
    }

    private float[] Play(double seconds) => [.. Enumerable.Range(0, (int)(seconds * 48_000 / Frames)).SelectMany(_ =>
    {
        processor.Process(silence, silence, left, right);
        return left;
    })];
}
