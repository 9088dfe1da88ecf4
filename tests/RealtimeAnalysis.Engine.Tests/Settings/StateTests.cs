using System.Buffers.Binary;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Tests.Settings;

public class StateTests
{
    private static readonly byte[] Version1 = File.ReadAllBytes(Repository.PathOf("tests/fixtures/state-1.bin"));

    [Fact]
    public void AVersion1StateMayEndWithTheEditorsSize()
    {
        using AudioEngine engine = new();
        Assert.True(engine.TryLoadState(File.ReadAllBytes(Repository.PathOf("tests/fixtures/state-1-sized.bin"))));
        Assert.Equal((1500, 900), ((int, int))engine.Settings.EditorSize);
        Assert.True(engine.TryLoadState(Version1));
        Assert.Equal(default, engine.Settings.EditorSize);
    }

    [Fact]
    public void AVersion1StateOpensWhole()
    {
        using AudioEngine engine = new();
        engine.SetParameter(ParameterId.Partials, (int)PartialMethod.Plain);
        Assert.True(engine.TryLoadState(Version1));
        Assert.Equal(
            [1, 2, 1, 2, 432.5f, 75, 4, 8, 1, 35, 24, 12, 1, 1, 0, 0, 4, 30, 2, 1, -6, 40, 0, 6010, 30, 1, 0, 9001],
            Enumerable.Range(0, 28).Select(id => engine.GetParameter((ParameterId)id)));
        Assert.Equal((int)PartialMethod.Resolved, engine.GetParameter(ParameterId.Partials));
        UserTables tables = engine.Settings.Tables;
        Assert.Equal([default, new(-1, 1), new(0, 0, 1, -1, 1)], tables.CustomSet.Points.ToArray());
        Assert.Equal(("Überlauf 19", "localhost"), (tables.ScalaName.ToString(), tables.OscHost.ToString()));
        Assert.Equal(Enumerable.Range(0, 128).Select(key => key == 61 ? 0 : 100f + (5 * key)), ((Span<float>)tables.ScalaHertz).ToArray());
    }

    [Fact]
    public void WhatIsLoadedIsSavedAgain()
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        engine.TryLoadState(Version1);

        // Parameters that came after the fixture follow its own, at their defaults.
        const int CountAt = 12;
        int end = CountAt + 1 + (5 * Version1[CountAt]);
        byte[][] later = [.. Parameters.All.ToArray().Where(each => each.IsSaved && each.Id > ParameterId.Roughness)
            .Select(each => (byte[])[(byte)each.Id, .. BitConverter.GetBytes(each.Default)])];
        byte[] expected = [.. Version1[..end], .. later.SelectMany(bytes => bytes), .. Version1[end..]];
        expected[CountAt] += (byte)later.Length;
        BinaryPrimitives.WriteInt32LittleEndian(expected.AsSpan(8), expected.Length);
        Assert.Equal(Sealed(expected), engine.SaveState());
    }

    [Fact]
    public void ANewerStateIsRefused()
    {
        byte[] newer = [.. Version1];
        newer[4] = SavedState.FormatVersion + 1;
        using AudioEngine engine = new();
        Assert.False(engine.TryLoadState(Sealed(newer)));
    }

    [Fact]
    public void DamageIsRefusedAndTheSettingsStay()
    {
        Random random = new(1);
        using AudioEngine engine = new();
        byte[] before = engine.SaveState();
        IEnumerable<byte[]> cut = Enumerable.Range(0, Version1.Length).Select(length => Version1[..length]), mutated = Enumerable.Range(0, 3000).Select(_ => random.Mutate(Version1));
        Assert.DoesNotContain(cut.Concat(mutated), state => !state.AsSpan().StartsWith(Version1) && engine.TryLoadState(state));
        Assert.Equal(before, engine.SaveState());
    }

    [Fact]
    public void NonsenseUnderAGoodChecksumCannotFaultTheEngine()
    {
        Random random = new(2);
        using Keyboard keys = new();
        int loaded = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            loaded += random.Mutate(Version1) is { Length: > 16 } state && keys.Engine.TryLoadState(Sealed(state)) ? 1 : 0;
            keys.Set(ParameterId.Bypass, 0).Set(ParameterId.Scale, 7 + (trial % 2)).Press(trial % 128).Wait(0.001).Release(trial % 128).Wait(0.001);
            Assert.Null(keys.Engine.Fault);
        }

        Assert.InRange(loaded, 1000, 3000);
        Assert.Empty(keys.Synth.Down);
    }

    private static byte[] Sealed(byte[] state)
    {
        BinaryPrimitives.WriteInt32LittleEndian(state.AsSpan(8), state.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(state.AsSpan(^4), SavedState.Checksum(state.AsSpan(..^4)));
        return state;
    }
}
