using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class OutputTests
{
    [Fact]
    public void MpeOpensItsZoneSetsEachRangeAndBendsBeforeEachNote()
    {
        using Keyboard keys = new(TuningOutput.Mpe);
        string[] sent = [.. keys.Set(ParameterId.MpeBendRange, 12).Press(60, 72).Wait().Sent.Select(each => Convert.ToHexString(each.Bytes))];
        Assert.Equal(["B06500", "B06406", "B0060F"], sent[..3]);
        Assert.All(Enumerable.Range(1, 15), member => Assert.Contains($"B{member:X}060C", sent));
        Assert.Equal(["E1", "91", "E2", "92"], sent[^4..].Select(message => message[..2]));
    }

    [Fact]
    public void MtsGivesTheSpecificationsBytesAfterSelectingItsProgram()
    {
        using Keyboard keys = new(mode: TuningMode.Scale);
        string sent = string.Concat(keys.Set(ParameterId.Tonic, 1).Press(64).Wait().Sent.Select(each => Convert.ToHexString(each.Bytes)));
        Assert.StartsWith("B06500B06403B00600", sent);
        Assert.EndsWith("F07F7F08020001403F6E3EF7904064", sent);
    }

    [Fact]
    public void MultichannelSkipsTheDrumsAndCopiesPedalAndProgram()
    {
        using Keyboard keys = new(TuningOutput.Multichannel, TuningMode.Scale);
        keys.Send(0xC0, 19).Pedal(true).Press([.. Enumerable.Range(60, 12)]).Send(0x99, 36, 100).Wait();
        Assert.Equal(36, keys.Synth.Notes.Single(note => note.Channel == 9).Key);
        Assert.All(keys.Synth.Notes.SkipLast(1), note => Assert.True(keys.HasSent(0xC0 + note.Channel, 19) && keys.HasSent(0xB0 + note.Channel, 64, 127)));
    }

    [Fact]
    public void NoteExpressionFollowsEachNoteOnUnderItsId()
    {
        using Keyboard keys = new(TuningOutput.NoteExpression, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Input.Add(new EngineEvent(EventKind.NoteOn, 0, 64, 100) { NoteId = 7, Cents = 50 });
        Assert.Equal([(EventKind.NoteOn, 7, 0), (EventKind.NoteTuning, 7, 36.3)], keys.Wait().SentEvents.Select(sent => (sent.Kind, sent.NoteId, Math.Round(sent.Cents, 1))));
    }

    [Fact]
    public void MpeInputKeepsEachNotesOwnBendPressureAndTimbre()
    {
        using Keyboard keys = new(TuningOutput.Mpe, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Send(0xB0, 101, 0).Send(0xB0, 100, 6).Send(0xB0, 6, 15).Send(0x95, 60, 100).Send(0x96, 67, 100).Wait();
        keys.Send(0xE5, 0, 66).Send(0xD6, 90).Send(0xB6, 74, 20).Wait();
        Assert.Equal(150, keys.Synth[60].Cents, 0.3);
        Assert.Equal(1.955, keys.Synth[67].Cents, 0.3);
        Assert.True(keys.HasSent(0xD0 + keys.Synth[67].Channel, 90) && keys.HasSent(0xB0 + keys.Synth[67].Channel, 74, 20));
        Assert.False(keys.HasSent(0xD0 + keys.Synth[60].Channel, 90));
    }

    [Theory]
    [MemberData(nameof(KnownFaultTests.MidiOutputs), MemberType = typeof(KnownFaultTests))]
    public void UnrelatedMessagesSurvive(TuningOutput output)
    {
        int[][] unrelated = [[0xF8], [0xF2, 1, 2], [0xF0, 0x7D, 1, 2, 3, 0xF7], [0xB0, 1, 33], [0xB0, 66, 127], [0xC0, 5], [0xD0, 44]];
        using Keyboard keys = new(output);
        keys.Press(60).Wait();
        Assert.All(unrelated, message => Assert.True(keys.Send(message).Wait().HasSent(message)));
    }

    [Fact]
    public void SostenutoHoldsOnlyTheNotesThatWereDown()
    {
        using Keyboard keys = new();
        keys.Press(60).Wait().Send(0xB0, 66, 127).Release(60).Press(61).Wait().Release(61).Wait();
        Assert.Equal([60], keys.Engine.Retuner.Table.Notes.ToArray().Select(note => note.Key));
        Assert.Equal(0, keys.Send(0xB0, 66, 0).Wait().Engine.Retuner.Table.Notes.Length);
    }

    [Theory]
    [MemberData(nameof(KnownFaultTests.MidiOutputs), MemberType = typeof(KnownFaultTests))]
    public void AllNotesOffAndPanicEndEveryNote(TuningOutput output)
    {
        using Keyboard keys = new(output);
        Assert.Empty(keys.Press(60, 64, 67).Wait().Send(0xB0, 123, 0).Wait().Synth.Down);
        Assert.Empty(keys.Pedal(true).Press(60, 64, 67).Wait().Set(ParameterId.Panic, 1).Wait().Synth.Down);
        Assert.False(keys.Synth.HasPedalDown);
        Assert.Equal(0, keys.Engine.GetParameter(ParameterId.Panic));
    }

    [Theory]
    [MemberData(nameof(KnownFaultTests.MidiOutputs), MemberType = typeof(KnownFaultTests))]
    public void BypassLeavesNoNoteAndNoTuningBehind(TuningOutput output)
    {
        using Keyboard keys = new(output);
        keys.Press(60, 64, 67).Wait().Set(ParameterId.Bypass, 1).Wait().Release(60, 64, 67).Press(64).Wait();
        Assert.Equal((0, 64, 0), keys.Synth.Down.Select(note => (note.Channel, note.Key, note.Cents)).Single());
        Assert.Empty(keys.Set(ParameterId.Bypass, 0).Wait().Release(64).Wait().Synth.Down);
    }

    [Fact]
    public void AResetLiftsThePedalOfASynthesizerThatIgnoresIt()
    {
        using Keyboard keys = new();
        Assert.False(keys.Pedal(true).Wait().Send(0xFF).Wait().Synth.HasPedalDown);
    }

    [Fact]
    public void AFloodOfNotesStrandsNone()
    {
        using Keyboard keys = new(TuningOutput.Mpe);
        for (int count = 0; count < 10000; count++)
        {
            keys.Input.AddMidi(count / 10, [(byte)(0x90 + (count % 16)), (byte)(count % 127), 100]);
        }

        keys.Wait();
        for (int count = 0; count < 20000; count++)
        {
            keys.Input.AddMidi(count / 10, [(byte)(0x80 + (count % 16)), (byte)(count % 127), 0]);
        }

        Assert.Empty(keys.Wait().Synth.Down);
        Assert.InRange(keys.Synth.Notes.Count, 256, 10000);
    }
}
