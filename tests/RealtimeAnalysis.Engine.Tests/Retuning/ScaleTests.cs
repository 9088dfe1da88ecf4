using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

public class ScaleTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void TheTwelveNotesAreThePapersTable(int tonic)
    {
        double[] published = [0, 111.7, 203.9, 315.6, 386.3, 498.0, 609.8, 702.0, 813.7, 884.4, 1017.6, 1088.3];
        using Keyboard keys = new(mode: TuningMode.Scale);
        keys.Set(ParameterId.Tonic, tonic + 1).Press([.. Enumerable.Range(60 + tonic, 12)]).Wait();
        Assert.Equal(published, keys.Synth.Down.Select(note => Math.Round(note.Pitch - (100 * (60 + tonic)), 1)));
    }

    [Fact]
    public void EachPresetIsTonal() =>
        Assert.All([ScalePresets.Major, ScalePresets.Minor, ScalePresets.Pentatonic, ScalePresets.Ryukyu, ScalePresets.Yo, ScalePresets.In, ScalePresets.TwelveNotes()], set => Assert.True(set.IsTonal));

    [Fact]
    public void ASetWithoutTheTonicOrTooWideOrInPiecesIsNotTonal() =>
        Assert.All([new(new(1, 0), new(2, 0)), new(new(0, 0), new(1, 0), new(2, 0), new(3, 0)), new LatticeSet(new(0, 0), new(2, 0))], set => Assert.False(set.IsTonal));

    [Fact]
    public void TheFourthIsTheAvoidNoteOfTheTonicChord() =>
        Assert.Equal([new LatticePoint(-1, 0)], ScalePresets.Major.Points.ToArray().Where(point => LatticeSet.IsAvoidNote(point, default, isMinor: false)));

    [Fact]
    public void AKeyOutsideTheSetSnapsToItsNearestPoint()
    {
        using Keyboard keys = new(TuningOutput.Multichannel, TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Set(ParameterId.Scale, (int)ScaleChoice.Ryukyu).Press(69).Wait();
        Assert.Equal(6000 + Signals.Cents(15 / 8.0), keys.Synth.Down.Single().Pitch, 0.05);
    }

    [Fact]
    public void TheTonicFollowsTheKey()
    {
        using Keyboard keys = new(mode: TuningMode.Scale);
        foreach (int[] chord in (int[][])[[64, 68, 71], [57, 61, 64], [59, 63, 66], [64, 68, 71]])
        {
            keys.Press(chord).Wait(1).Release(chord);
        }

        keys.Press(64, 68, 71).Wait().Synth.AssertMajorTriad(64, 0.02);
        Assert.Equal(0, keys.Synth[64].Cents, 0.02);
    }

    [Fact]
    public void AutomatingTheTonicActsOnItsSample()
    {
        using Keyboard keys = new(mode: TuningMode.Scale);
        keys.Set(ParameterId.Tonic, 1).Input.AddMidi(99, [0x90, 64, 100]);
        keys.Input.AddMidi(100, [0x80, 64, 0]);
        keys.Input.AddParameter(100, ParameterId.Tonic, 5);
        keys.Input.AddMidi(100, [0x90, 76, 100]);
        keys.Wait();
        Assert.Equal((-13.7, 0), (Math.Round(keys.Synth[64].Cents, 1), Math.Round(keys.Synth[76].Cents, 1)));
    }

    [Theory]
    [InlineData(TuningOutput.Mpe, 0.3)]
    [InlineData(TuningOutput.Multichannel, 0.02)]
    [InlineData(TuningOutput.Mts, 0.02)]
    public void NineteenStepsReachFarFromTheirKeysAndUnmappedKeysAreSilent(TuningOutput output, double tolerance)
    {
        using Keyboard keys = new(output, TuningMode.Scale);
        keys.Engine.SetKeyFrequencies("19", [.. Enumerable.Range(0, 128).Select(key => key == 61 ? 0 : 440 * Math.Pow(2, (key - 69) / 19.0))]);
        keys.Press(20, 61, 110).Wait();
        Assert.Equal([6900 - (49 * 1200 / 19.0), 6900 + (41 * 1200 / 19.0)], keys.Synth.Down.Select(note => note.Pitch), (a, b) => Math.Abs(a - b) < tolerance);
        Assert.Empty(keys.Release(20, 61, 110).Wait().Synth.Down);
    }
}
