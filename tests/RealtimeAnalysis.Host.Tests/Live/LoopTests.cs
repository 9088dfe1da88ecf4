using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The host with a cable from its MIDI output back to its input.</summary>
public sealed class LoopTests
{
    private static readonly TuningOutput[] Outputs = [TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ALoopThatIsThereOnConnectingChangesNothingThatIsPlayed(int seed)
    {
        (TuningOutput output, int delayBlocks) = (Outputs[seed % 3], new Random(seed).Next(13));
        using Rig plain = new(output, 0, 0, false);
        using Rig looped = new(output, delayBlocks, copies: 1 + (seed / 6), movesToFirstChannel: seed % 2 == 0);
        foreach (Rig rig in (Rig[])[plain, looped])
        {
            rig.Processor.IntroduceOutput();
            rig.Run(20);
            rig.Perform(seed);
        }

        Assert.Equal((false, true), (plain.Processor.Loops.IsLooped, looped.Processor.Loops.IsLooped));
        Assert.Equal(plain.Synthesizer.Notes, looped.Synthesizer.Notes);
        Assert.Empty(looped.Synthesizer.Down);
        Assert.False(looped.Synthesizer.HasPedalDown);
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    [InlineData(TuningOutput.Mts)]
    public void ALoopThatIsClosedLaterIsBrokenAndForgottenWhenItGoes(TuningOutput output)
    {
        using Rig rig = new(output, delayBlocks: 1, copies: 1, movesToFirstChannel: false);
        rig.Play(0x90, 60, 100).Run(100).Play(0x80, 60, 64).Run(100);
        Assert.True(rig.Processor.Loops.IsLooped);
        Assert.InRange(rig.Synthesizer.Notes.Count, 1, 4);
        Assert.Empty(rig.Synthesizer.Down);

        int before = rig.Synthesizer.Notes.Count;
        rig.Play(0x90, 60, 100).Play(0x90, 64, 100).Play(0x90, 67, 100).Run(100);
        Assert.Equal(before + 3, rig.Synthesizer.Notes.Count);
        rig.Synthesizer.AssertMajorTriad(60, 1);

        rig.Copies = 0;
        rig.Play(0x80, 60, 64).Play(0x80, 64, 64).Play(0x80, 67, 64).Play(0x90, 72, 100).Run(800);
        Assert.False(rig.Processor.Loops.IsLooped);
        Assert.Equal(72, Assert.Single(rig.Synthesizer.Down).Key);
    }

    [Fact]
    public void AControllerThatGoesRoundComesToRest()
    {
        using Rig rig = new(TuningOutput.Mts, delayBlocks: 0, copies: 1, movesToFirstChannel: false);
        rig.Play(0xB0, 1, 77).Run(100);
        int sent = rig.Processor.Meters.Take().MidiOut;
        Assert.Equal(sent, rig.Run(100).Processor.Meters.Take().MidiOut);
    }

    [Fact]
    public void ADrumMachineThatRepeatsItselfIsNoLoop()
    {
        using Rig rig = new(TuningOutput.Mts, 0, copies: 0, false);
        for (int stroke = 0; stroke < 200; stroke++)
        {
            rig.Play(0x99, 38, 100).Run(4);
        }

        Assert.Equal((false, 200), (rig.Processor.Loops.IsLooped, rig.Synthesizer.Notes.Count));
    }

    [Theory]
    [InlineData("loopMIDI Port", "loopMIDI Port", true)]
    [InlineData("MIDIIN2 (Launchkey)", "MIDIOUT2 (Launchkey)", true)]
    [InlineData("UM-ONE In", "UM-ONE Out", true)]
    [InlineData("system:midi_capture_1", "system:midi_playback_1", true)]
    [InlineData("a2j:JV [20] (capture): JV MIDI 1", "a2j:JV [20] (playback): JV MIDI 1", true)]
    [InlineData("system:midi_capture_1", "system:midi_playback_2", false)]
    [InlineData("Minilogue", "Mlogue", false)]
    public void AnOutputsDeviceIsKnownByItsName(string source, string target, bool isOne) =>
        Assert.Equal(isOne, PortNames.AreOneDevice(source, target));

    private sealed class Rig : IMidiSink, IDisposable
    {
        private readonly AudioEngine engine = new(EngineRole.Instrument);
        private readonly ReleaseKeeper keeper = new();
        private readonly Queue<(long Block, byte[] Message)> cable = [];
        private readonly float[] silence = new float[256], sound = new float[256];
        private readonly int delayBlocks;
        private readonly bool movesToFirstChannel;

        public Rig(TuningOutput output, int delayBlocks, int copies, bool movesToFirstChannel)
        {
            (this.delayBlocks, Copies, this.movesToFirstChannel) = (delayBlocks, copies, movesToFirstChannel);
            engine.SetParameter(ParameterId.Output, (int)output);
            engine.SetParameter(ParameterId.Voice, 0);
            Processor = new BlockProcessor(engine, passesInput: false);
            Processor.Prepare(48_000);
        }

        public BlockProcessor Processor { get; }

        public Receiver Synthesizer { get; } = new();

        /// <summary>How many times each message comes back.</summary>
        public int Copies { get; set; }

        public Rig Play(int status, int first, int second)
        {
            Processor.Receive(0, [(byte)status, (byte)first, (byte)second]);
            return this;
        }

        public Rig Run(int blocks)
        {
            for (int block = 0; block < blocks; block++)
            {
                while (cable.TryPeek(out var next) && next.Block <= Processor.Blocks)
                {
                    Processor.Receive(0, cable.Dequeue().Message);
                }

                Processor.Process(silence, silence, sound, sound);
                Processor.Outlet.SendTo(this, keeper);
            }

            return this;
        }

        /// <summary>Chords with repeated keys and the pedal, all at one velocity, slower than any echo.</summary>
        public void Perform(int seed)
        {
            Random random = new(seed);
            for (int chord = 0; chord < 8; chord++)
            {
                int[] keys = [.. random.GetItems<int>([60, 62, 64, 67, 71], 3).Distinct()];
                Array.ForEach(keys, key => Play(0x90, key, 100));
                Run(15).Play(0xB0, 64, 127 * random.Next(2)).Run(15);
                Array.ForEach(keys, key => Play(0x80, key, 64));
                Run(15);
            }

            Play(0xB0, 64, 0).Run(40);
        }

        public bool TrySend(int frame, ReadOnlySpan<byte> message)
        {
            Assert.True(cable.Count < 10_000, "The loop has run away.");
            Synthesizer.Take(message);
            byte[] echo = [.. message];
            echo[0] &= (byte)(movesToFirstChannel && echo[0] < 0xF0 ? 0xF0 : 0xFF);
            for (int copy = 0; copy < Copies; copy++)
            {
                cable.Enqueue((Processor.Blocks + delayBlocks, echo));
            }

            return true;
        }

        public void Dispose()
        {
            Processor.Dispose();
            engine.Dispose();
        }
    }
}
