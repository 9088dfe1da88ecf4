using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

// What hosts expect of any plugin.
public abstract partial class FormatTests
{
    [Theory]
    [InlineData("REAPER", 1, 4, 17)]
    [InlineData("REAPER", 0, 0, 0)]
    [InlineData("Bitwig Studio", 1, 0, 0)]
    public void RoughnessIsReadableAndSentSparingly(string host, int isOn, int fewest, int most)
    {
        using HostedPlugin plugin = HostedPlugin.Create(format, hostName: host);
        plugin.Automate(ParameterId.ReportRoughness, isOn);
        float[] swell =
            [.. Signals.Sines(48000, 4, (440, 0.3), (500, 0.3)).Select((level, at) => level * at / 192_000)];
        foreach (float[] block in swell.Chunk(512))
        {
            plugin.Process(block.Length, block, block);
        }

        Assert.InRange(plugin.Reported.Count, fewest, most);
        Assert.InRange(plugin.Value(ParameterId.Roughness), 0.01, 20);
        Assert.Empty(plugin.Edits);
    }

    [Fact]
    public void UnderMpeANotesExpressionsLeaveOnItsChannel()
    {
        using HostedPlugin plugin = Create();
        Play(plugin, true);
        double before = Heard(plugin)[64].Pitch;
        int sent = plugin.Sent.Count, channel = Heard(plugin)[64].Channel;
        plugin.Express(64, Expression.Brightness, 1);
        plugin.Express(64, Expression.Pressure, 0.5);
        plugin.Express(64, Expression.Tuning, 0.5);
        plugin.Process(64);
        Assert.Equal(
            [[(byte)(0xB0 + channel), 74, 127], [(byte)(0xD0 + channel), 64]],
            plugin.Sent[sent..^1].Select(each => each.Bytes));
        Assert.Equal(before + 50, Heard(plugin)[64].Pitch, 0.6);
        Assert.Equal(0, plugin.Expressions);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NotesThatAHostRefusedForLongAreDroppedAndReleasesAreKept(bool isReactivated)
    {
        using HostedPlugin plugin = Create();
        plugin.Note(true, 0, 48);
        plugin.Process(64);
        plugin.Room = 0;
        plugin.Note(false, 0, 48);
        Play(plugin, true);
        if (isReactivated)
        {
            plugin.Activate(48000);
        }
        else
        {
            plugin.Process(48000);
        }

        plugin.Room = 1000;
        plugin.Note(true, 0, 72);
        plugin.Process(64);
        Assert.Equal([(48, false), (72, true)], Heard(plugin).Notes.Select(note => (note.Key, note.IsDown)));
    }

    [Fact]
    public void AResetFadesTheVoiceOut()
    {
        using HostedPlugin plugin = Create(EngineRole.Instrument);
        float[] before = new float[4800], after = new float[4800];
        plugin.Note(true, 0, 48);
        plugin.Process(before.Length, default, before);
        plugin.Reset();
        plugin.Process(after.Length, default, after);
        Assert.InRange(Steepest([before[^1], .. after]), 0, 1.2 * Steepest(before));
        Assert.InRange(after.Max(Math.Abs), 0.1 * before.Max(), 1);
        Assert.All(after[1440..], sample => Assert.Equal(0, sample));

        static float Steepest(float[] sound) => sound.Zip(sound[1..], (one, next) => Math.Abs(next - one)).Max();
    }

    [Fact]
    public void TheEditorsSizeIsBoundedScaledAndSaved()
    {
        using HostedPlugin plugin = Create(), reopened = Create();
        Assert.Equal((1120, 630), plugin.EditorSize);
        plugin.ResizeEditor(1, 100_000);
        Assert.Equal((640, 2160), plugin.EditorSize);
        plugin.ScaleEditor(1.5);
        plugin.ResizeEditor(1501, 901);
        Assert.Equal((1501, 901), plugin.EditorSize);
        Assert.True(reopened.Load(plugin.Save()));
        Assert.Equal((1001, 601), reopened.EditorSize);
        reopened.ScaleEditor(2);
        Assert.Equal((2002, 1202), reopened.EditorSize);
    }
}
