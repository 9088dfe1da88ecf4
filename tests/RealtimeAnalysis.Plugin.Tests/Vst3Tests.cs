using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

[Trait("Needs", "tools")]
public class Vst3Tests() : FormatTests("VST3")
{
    [Theory]
    [InlineData(false, "E831FF31F2D54301928EBBEE25697802")]
    [InlineData(true, "31FF31E8D5F20143928EBBEE25697802")]
    public void AnIdLiesInEachSystemsByteOrder(bool isCom, string bytes) =>
        Assert.Equal(bytes, Convert.ToHexString(Iid.InMemory(new Guid("E831FF31F2D54301928EBBEE25697802"), isCom).ToByteArray()));

    [Fact]
    public void AChangeThatNoBlockHasBroughtIsSavedButNotYetPlayed()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3"), reopened = HostedPlugin.Create("VST3");
        ((Vst3Host)plugin).Show(ParameterId.Depth, 25);
        Assert.True(reopened.Load(plugin.Save()));
        Assert.Equal((25, 25), (plugin.Value(ParameterId.Depth), reopened.Value(ParameterId.Depth)));
        Play(plugin, true);
        Heard(plugin).AssertMajorTriad(60, 1);
    }

    [Fact]
    public void TheSetUpSurvivesAHostThatKeepsOneValueOfAControllerASample()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3");
        Play(plugin, true);
        Receiver synth = new();
        foreach (var messages in plugin.Sent.GroupBy(sent => (sent.Sample, sent.Bytes[0], sent.Bytes[1])))
        {
            synth.Take(messages.Last().Bytes);
        }

        synth.AssertMajorTriad(60, 1);
    }

    [Fact]
    public void TheValuesBetweenAQueuesPointsLieOnStraightLines()
    {
        using var plugin = (Vst3Host)HostedPlugin.Create("VST3");
        plugin.Automate(ParameterId.Output, (int)TuningOutput.NoteExpression);
        plugin.Automate(ParameterId.Mode, (int)TuningMode.Scale);
        plugin.Automate(ParameterId.Tonic, 1);
        plugin.RampTo(ParameterId.Depth, 0, 4095);
        plugin.RampTo(ParameterId.Depth, 0, 5119);
        plugin.RampTo(ParameterId.Depth, 80, 7167);
        (int Sample, double Depth)[] expected = [(1023, 75), (3071, 25), (4607, 0), (6143, 40), (8000, 80)];
        foreach ((int sample, _) in expected)
        {
            plugin.Note(true, 0, 64, noteId: sample, sample);
            plugin.Note(false, 0, 64, noteId: sample, sample + 1);
        }

        plugin.Process(8192);
        Assert.All(expected, each => Assert.Equal(
            -13.686 * each.Depth / 100, plugin.Tunings.First(tuning => tuning.NoteId == each.Sample).Cents, 0.02));
    }

    [Fact]
    public unsafe void TheMidiParametersKeepTheirIdsHaveTheHeadersFlagsAndReadBack()
    {
        using var plugin = (Vst3Host)HostedPlugin.Create("VST3");
        List<ParameterInfo> midi = plugin.Infos[Parameters.Count..];
        Assert.Equal(Enumerable.Range(65536, 2096), midi.Select(info => (int)info.Id));
        Assert.All(midi, info => Assert.Equal(
            (info.Id - 65536) % 131 == 130
                ? ParameterFlags.IsProgramChange | ParameterFlags.IsList
                : ParameterFlags.IsHidden | ParameterFlags.IsReadOnly,
            info.Flags));
        uint id;
        Facet* mapping = plugin.Peek(Iid.IMidiMapping);
        Assert.Equal(
            Result.False, ((MidiMapping*)mapping->Table)->GetMidiControllerAssignment(mapping, 0, 0, 130, &id));
        plugin.Midi([0xB1, 64, 127]);
        plugin.Process(64);
        Assert.Equal(1, plugin.ShareOf(65536 + 131 + 64));
    }

    [Fact]
    public unsafe void ParametersAreInNamedUnitsAndExpressionsAreDeclared()
    {
        using var plugin = (Vst3Host)HostedPlugin.Create("VST3");
        UnitInfo unit;
        Facet* units = plugin.Peek(Iid.IUnitInfo), expressions = plugin.Peek(Iid.INoteExpressionController);
        _ = ((Units*)units->Table)->GetUnitInfo(units, plugin.Infos[(int)ParameterId.Depth].UnitId, &unit);
        Assert.Equal("Tuning", new string(unit.Name));

        NoteExpressionTypeInfo info;
        var table = (NoteExpressionController*)expressions->Table;
        Assert.Equal((3, Result.Ok), (table->GetCount(expressions, 0, 5), table->GetInfo(expressions, 0, 5, 0, &info)));
        Assert.Equal((2u, "Tuning", 0.5, 1), (info.TypeId, new string(info.Title), info.DefaultValue, info.Flags));
    }

    [Fact]
    public void PanicSpringsBackWithNoGesture()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3");
        plugin.Automate(ParameterId.Panic, 1);
        plugin.Process(0);
        Assert.Equal([(ParameterId.Panic, 0)], plugin.Reported);
        Assert.Equal((0, 0), (plugin.Value(ParameterId.Panic), plugin.Edits.Count));
    }

    [Fact]
    public void AHostThatRestoresWhatIsNotReadOnlyChangesNoProgram()
    {
        using var plugin = (Vst3Host)HostedPlugin.Create("VST3");
        plugin.RestoreAll();
        Play(plugin, true);
        Assert.DoesNotContain(plugin.Sent, sent => sent.Bytes[0] >> 4 == 12);
    }

    [Fact]
    public void AProgramChangePassesInABlockThatAutomatesEveryParameter()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3");
        foreach (ParameterId id in Enum.GetValues<ParameterId>().Where(id => Parameters.Of(id).IsSaved))
        {
            plugin.Automate(id, Parameters.Of(id).Default);
        }

        plugin.Midi([0xC0, 19]);
        Play(plugin, true);
        Assert.Contains(plugin.Sent, sent => sent.Bytes is [0xC0, 19]);
    }

    [Fact]
    public void AHostThatRestoresEveryControllerSendsTheSynthesizerNothing()
    {
        using HostedPlugin plugin = HostedPlugin.Create("VST3"), undisturbed = HostedPlugin.Create("VST3");
        for (int index = 0; index < 16 * 128; index++)
        {
            plugin.Midi([(byte)(0xB0 + (index / 128)), (byte)(index % 128), 0]);
        }

        Play(plugin, true);
        Play(undisturbed, true);
        Assert.Equal(undisturbed.Sent.Select(sent => sent.Bytes), plugin.Sent.Select(sent => sent.Bytes));
    }
}
