namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class FarewellTests
{
    public static TheoryData<TuningOutput> Outputs => CableTests.Outputs;

    [Theory]
    [MemberData(nameof(Outputs))]
    public void AfterAFarewellTheSynthesizerPlaysAsItWasFound(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Set(ParameterId.MultichannelBendRange, 12).Pedal(true).Press(60, 64, 67).Send(0xE0, 0, 80).Wait().Engine.SayFarewell();
        Receiver synth = keys.Wait(0).Synth;
        Assert.Empty(synth.Down);
        Assert.False(synth.HasPedalDown);

        // Another program plays each channel, first as it is and then with half a wheel.
        for (int channel = 15; channel >= 0; channel--)
        {
            synth.Take([(byte)(0x90 + channel), 64, 100]);
            Assert.Equal(0, synth[64].Cents, 0.001);
            synth.Take([(byte)(0xE0 + channel), 0, 96]);
            Assert.Equal(100, synth[64].Cents, 0.001);
        }

        // With no zone left, channel 1's wheel has reached no other channel.
        Assert.All(synth.Down, note => Assert.Equal(100, note.Cents, 0.001));
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ANoteAfterAFarewellIsTunedAgain(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Press(60, 64, 67).Wait().Engine.SayFarewell();
        keys.Wait().Press(60, 64, 67).Wait().Synth.AssertMajorTriad(60, 0.6);
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ASharpSynthesizerIsSentThatMuchLower(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Set(ParameterId.Depth, 0).Engine.SynthesizerOffsetCents = 7;
        Assert.Equal(-7, keys.Press(69).Wait().Synth[69].Cents, 0.3);
    }
}
