using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>Leaving one synthesizer for another while the player goes on.</summary>
public sealed class OutletTests : IMidiSink, IDisposable
{
    private readonly AudioEngine engine = new(EngineRole.Instrument);
    private readonly BlockProcessor processor;
    private readonly ReleaseKeeper keeper = new();
    private readonly float[] silence = new float[256], sound = new float[256];
    private Receiver synthesizer = new();

    public OutletTests() => processor = new BlockProcessor(engine, passesInput: false);

    public void Dispose()
    {
        processor.Dispose();
        engine.Dispose();
    }

    bool IMidiSink.TrySend(int frame, ReadOnlySpan<byte> message)
    {
        synthesizer.Take(message);
        return true;
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    [InlineData(TuningOutput.Mts)]
    public void NothingFollowsTheFarewellAndTheNextSynthesizerIsSetUp(TuningOutput output)
    {
        engine.SetParameter(ParameterId.Output, (int)output);
        engine.SetParameter(ParameterId.MultichannelBendRange, 12);
        processor.Prepare(48_000);
        Press(60, 64, 67);
        processor.Outlet.Close();
        Press(62);
        Press(65, 69);
        Assert.Equal(3, synthesizer.Notes.Count);
        Assert.Empty(synthesizer.Down);
        for (int channel = 15; channel >= 0; channel--)
        {
            synthesizer.Take([(byte)(0x90 + channel), 64, 100]);
            synthesizer.Take([(byte)(0xE0 + channel), 0, 96]);
            Assert.Equal(100, synthesizer[64].Cents, 0.001);
        }

        processor.Receive(0, [0xB0, 123, 0]);
        Press();
        synthesizer = new Receiver();
        processor.Outlet.Open();
        Press(60, 64, 67);
        synthesizer.AssertMajorTriad(60, 1);
    }

    [Fact]
    public void AWindowsNoteInTheBlockOfTheFarewellIsNotSent()
    {
        processor.Prepare(48_000);
        Press(60);
        processor.Outlet.Close();
        Assert.True(engine.TryPlay(new EngineEvent(EventKind.NoteOn, 0, 64, 100)));
        Press();
        Assert.Equal((60, false), (Assert.Single(synthesizer.Notes).Key, synthesizer[60].IsDown));
    }

    private void Press(params byte[] keys)
    {
        Array.ForEach(keys, key => processor.Receive(0, [0x90, key, 100]));
        for (int block = 0; block < 20; block++)
        {
            processor.Process(silence, silence, sound, sound);
            processor.Outlet.SendTo(this, keeper);
        }
    }
}
