namespace RealtimeAnalysis.Engine.Tests.Retuning;

/// <summary>What keyboards and DAWs do between the notes.</summary>
public class InterruptionTests
{
    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    public void ProgramsOnChannelsThatNeverPlayTakeNoChannelFromTheChord(TuningOutput output)
    {
        using Keyboard keys = new(output);
        for (int channel = 0; channel < 16; channel++)
        {
            keys.Send(0xC0 + channel, channel);
        }

        keys.Press(60, 64, 67).Wait().Synth.AssertMajorTriad(60, 1);
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    public void ASecondPartLeavesAHeldChordAndItsPedalAlone(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Send(0xC0, 1).Pedal(true).Press(60, 64, 67).Wait().Send(0xC1, 48).Send(0x91, 48, 100).Wait();
        Assert.Equal((4, true), (keys.Synth.Down.Length, keys.Synth.HasPedalDown));
        Assert.True(keys.HasSent(0xC0 + keys.Synth[48].Channel, 48));
        Assert.False(keys.HasSent(0xC0 + keys.Synth[60].Channel, 48));
        keys.Synth.AssertMajorTriad(60, 1);
        keys.Release(60, 64, 67).Send(0x81, 48, 0).Pedal(false).Wait();
        Assert.Equal((0, false), (keys.Synth.Down.Length, keys.Synth.HasPedalDown));
    }

    [Theory]
    [InlineData(TuningOutput.Multichannel, TuningOutput.Mpe)]
    [InlineData(TuningOutput.Mts, TuningOutput.Multichannel)]
    public void APedalOnTheDrumChannelComesUpAfterAChangeOfOutput(TuningOutput from, TuningOutput to)
    {
        using Keyboard keys = new(from);
        Assert.True(keys.Send(0xB9, 64, 127).Wait().Set(ParameterId.Output, (int)to).Wait().Synth.HasPedalDown);
        Assert.False(keys.Send(0xB9, 64, 0).Wait().Synth.HasPedalDown);
    }

    [Fact]
    public void TheNextFingerOnAnMpeChannelDoesNotBendAPedalledNote()
    {
        using Keyboard keys = new(TuningOutput.Multichannel, TuningMode.Scale, EngineRole.Instrument);
        keys.Set(ParameterId.MpeInput, 1).Set(ParameterId.Tonic, 10).Pedal(true).Send(0x91, 69, 100).Wait().Send(0x81, 69, 0).Send(0xE1, 0, 66);
        float[] sound = keys.Hear(new float[24000]);
        Assert.Equal(0, keys.Synth[69].Cents, 0.1);
        Assert.Equal(0, Signals.CentsNear(sound, Keyboard.Rate, 69), 0.5);
    }

    [Theory]
    [InlineData(TuningOutput.Mpe)]
    [InlineData(TuningOutput.Multichannel)]
    [InlineData(TuningOutput.Mts)]
    public void AResetCentresTheWheelKeepsPortamentoAndSendsTheSetUpAgain(TuningOutput output)
    {
        using Keyboard keys = new(output, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Send(0xB0, 65, 127).Send(0xE0, 127, 127).Press(60).Wait().Engine.Reset();
        keys.Sent.Clear();
        Assert.Equal(-13.686, keys.Press(64).Wait().Synth[64].Cents, 0.3);
        Assert.Contains(keys.Sent, sent => sent.Bytes is [_, 6, _] && sent.Bytes[0] == 0xB0 + keys.Synth[64].Channel);
        Assert.DoesNotContain(keys.Sent, sent => sent.Bytes is [>= 0xB0 and < 0xC0, 65, 0]);
    }

    [Fact]
    public void TheKeyOutlastsAReset()
    {
        using Keyboard keys = new(mode: TuningMode.Scale);
        keys.Press(52, 64, 68, 71).Wait(3).Engine.Reset();
        Assert.Equal(0, keys.Press(64, 68, 71).Wait(0.001).Synth[64].Cents, 0.01);
    }

    [Fact]
    public void APressCountsThoughItIsReleasedBeforeTheNextBlock()
    {
        using Keyboard keys = new();
        Assert.Empty(keys.Press(60).Wait().Set(ParameterId.Panic, 1).Set(ParameterId.Panic, 0).Wait().Synth.Down);
    }

    [Fact]
    public void AnUnknownParameterIsRefused()
    {
        using Keyboard keys = new();
        Assert.False(keys.Input.AddParameter(0, (ParameterId)256, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => keys.Set((ParameterId)256, 1));
    }
}
