namespace RealtimeAnalysis.Engine.Tests.Retuning;

/// <summary>Faults that users of similar tools have hit.</summary>
public class KnownFaultTests
{
    public static TheoryData<TuningOutput> MidiOutputs => [TuningOutput.Mpe, TuningOutput.Multichannel, TuningOutput.Mts];

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void AReleasedNotesTailKeepsItsPitch(TuningOutput output)
    {
        using Keyboard keys = new(output);
        Receiver.Heard third = keys.Press(60, 64, 67).Wait().Synth[64];
        double before = third.Cents;
        keys.Release(60, 64, 67).Press(62, 66, 69).Wait();
        Assert.InRange(before, -25, -3);
        Assert.Equal(before, third.Cents);
    }

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void MoreNotesThanChannelsInTurnInheritNoBend(TuningOutput output)
    {
        double[] table = [0, 11.7, 3.9, 15.6, -13.7, -2, 9.8, 2, 13.7, -15.6, 17.6, -11.7];
        using Keyboard keys = new(output, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1);
        for (int key = 30; key < 90; key++)
        {
            Assert.Equal(table[key % 12], keys.Press(key).Wait(0.01).Synth[key].Cents, 0.35);
            keys.Release(key);
        }
    }

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void MoreNotesThanChannelsAtOnceAllSoundInTune(TuningOutput output)
    {
        int[] all = [.. Enumerable.Range(36, 48)];
        using Keyboard keys = new(output, TuningMode.Scale), unlimited = new(TuningOutput.Mts, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Press(all).Wait();
        unlimited.Set(ParameterId.Tonic, 1).Press(all).Wait();
        Assert.Equal(unlimited.Synth.Down.Select(note => note.Pitch), keys.Synth.Down.Select(note => note.Pitch), (a, b) => Math.Abs(a - b) < 0.35);
        Assert.Empty(keys.Release(all).Wait().Synth.Down);
    }

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void OneKeyOnTwoChannelsIsTwoNotes(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Send(0x90, 60, 50).Send(0x91, 60, 70).Wait().Send(0x81, 60, 0).Wait();
        Assert.Equal(50, keys.Synth.Down.Single().Velocity);
        Assert.Equal(2, keys.Synth.Notes.DistinctBy(note => note.Channel).Count());
        Assert.Empty(keys.Send(0x80, 60, 0).Wait().Synth.Down);
    }

    [Fact]
    public void APedalOnTheMasterChannelKeepsMembersNotesInTheChord()
    {
        using Keyboard keys = new(TuningOutput.Mpe);
        keys.Set(ParameterId.MpeInput, 1).Pedal(true).Send(0x91, 60, 100).Wait().Send(0x81, 60, 0).Send(0x92, 67, 100).Wait().Send(0x82, 67, 0).Wait();
        keys.Send(0x93, 64, 100).Wait().Synth.AssertMajorTriad(60, 1);
        Assert.True(keys.HasSent(0xB0, 64, 127));
    }

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void AKeyStruckAgainUnderThePedalOutlastsIt(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Press(60).Wait().Pedal(true).Wait().Release(60).Wait().Press(60).Wait().Pedal(false).Wait();
        Assert.Equal(60, keys.Synth.Down.Single().Key);
        keys.Press(64, 67).Wait().Synth.AssertMajorTriad(60, 1);
    }

    [Theory]
    [MemberData(nameof(MidiOutputs))]
    public void AHeldWheelIsAddedToTheTuning(TuningOutput output)
    {
        using Keyboard keys = new(output, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Send(0xE0, 0, 96).Wait().Press(64).Wait();
        Assert.Equal(100 - 13.686, keys.Synth[64].Cents, 0.3);
        Assert.Equal(-13.686, keys.Send(0xE0, 0, 64).Wait().Synth[64].Cents, 0.3);
    }

    [Theory]
    [InlineData(127, 63, 200)]
    [InlineData(0, 64, -200)]
    public void AWheelAtItsEndIsClampedAndNeverWrapped(int wheel, int key, double cents)
    {
        using Keyboard keys = new(TuningOutput.Multichannel, TuningMode.Scale);
        Assert.Equal(cents, keys.Set(ParameterId.Tonic, 1).Press(key).Send(0xE0, wheel, wheel).Wait().Synth[key].Cents, 0.03);
    }

    [Fact]
    public void ATuningForAllKeysTakesTwoMessages()
    {
        using Keyboard keys = new(mode: TuningMode.Scale);
        keys.Press([.. Enumerable.Range(0, 128)]).Wait(0.001);
        Assert.Equal([127, 1], keys.Sent.Where(sent => sent.Bytes[0] == 0xF0).Select(sent => (int)sent.Bytes[6]));
    }
}
