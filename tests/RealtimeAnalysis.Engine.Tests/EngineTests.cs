using System.Reflection;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Link.Protocol;

namespace RealtimeAnalysis.Engine.Tests;

public class EngineTests
{
    [Fact]
    public void AudioPassesBitForBitAndBadSamplesPoisonNothing()
    {
        float[] odd = [float.NaN, float.PositiveInfinity, -0f, float.Epsilon, float.MaxValue, .. Signals.Noise(5000, 1)], music = Signals.Tones(48000, 1, 220, 233);
        using Keyboard poisoned = new(), clean = new();
        Assert.Equal(MemoryMarshal.Cast<float, int>(odd), MemoryMarshal.Cast<float, int>(poisoned.Set(ParameterId.FollowAudio, 1).Press(60).Hear(odd)));
        poisoned.Hear(music);
        clean.Hear([.. new float[odd.Length], .. music]);
        Assert.Equal(clean.Engine.Roughness, poisoned.Engine.Roughness);
        Assert.All([.. poisoned.Engine.Heights, poisoned.Engine.ReferenceHertz, (float)poisoned.Synth[60].Cents], value => Assert.True(float.IsFinite(value)));
    }

    [Fact]
    [Trait("System", "linux")]
    public void SilenceStaysZeroWhereTheHostReadsSubnormalsAsZero()
    {
        using Keyboard keys = new(role: EngineRole.Instrument);
        using (new FlushToZero())
        {
            keys.Set(ParameterId.FollowAudio, 1).Set(ParameterId.Memory, 0.5f).Wait(1).Press(60, 64, 67).Hear(Signals.Tones(48000, 1, 220));
            keys.Release(60, 64, 67).Wait(30).Press(62).Wait(0.001);
        }

        Assert.All([.. keys.Engine.Chroma, .. keys.Engine.Heights, keys.Engine.Roughness], value => Assert.Equal(0, value));
        Assert.Equal(440, keys.Engine.ReferenceHertz, 1.0);
        Assert.InRange(keys.Synth[62].Cents, -25, 25);
    }

    [Fact]
    public void PlayedNotesRaiseHeightsThatFade()
    {
        using Keyboard keys = new();
        keys.Set(ParameterId.Memory, 1).Press(60, 64).Wait(2).Release(64).Wait(1);
        Assert.Equal([1, 0, 0, 0, 0.3, 0, 0, 0, 0, 0, 0, 0], keys.Engine.Heights.ToArray().Select(height => Math.Round(height, 1)));
        Assert.Equal(0, keys.Set(ParameterId.HeightSource, (int)HeightChoice.Audio).Wait(30).Engine.Heights[0], 0.001);
    }

    [Fact]
    public void TheVoiceSoundsTheTuningAndEndsInSilenceWithoutAClick()
    {
        using Keyboard keys = new(role: EngineRole.Instrument);
        float[] held = keys.Press(60, 64, 67).Hear(new float[96000]), tail = keys.Release(60, 64, 67).Hear(new float[96000]), all = [.. held, .. tail];
        Assert.All([60, 64, 67], key => Assert.Equal(keys.Synth[key].Cents, Signals.CentsNear(held[24000..], 48000, key), 0.1));
        Assert.InRange(all.Zip(all.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0.001, 0.3 * all.Max());
        Assert.All(tail[^1000..], sample => Assert.Equal(0, sample));
    }

    [Fact]
    public void AfterAFaultNotesEndAndAllPassesUntilPanic()
    {
        using ScratchFolder folder = new();
        using Keyboard keys = new(TuningOutput.Mpe);
        using EngineWorker worker = new(keys.Engine, "Piano", folder.Root);
        using var window = LinkClient.TryConnect(worker.Address);
        float[] audio = Signals.Noise(3000, 1);
        FieldInfo part = keys.Engine.Retuner.GetType().GetField("tuner", BindingFlags.NonPublic | BindingFlags.Instance);
        object sound = part.GetValue(keys.Press(60, 64).Wait().Engine.Retuner);
        part.SetValue(keys.Engine.Retuner, null);

        Assert.Equal(audio, keys.Press(67).Hear(audio));
        Assert.Equal((0, 67), keys.Synth.Down.Select(note => (note.Channel, note.Key)).Single());
        Assert.Empty(keys.Release(60, 64, 67).Wait().Synth.Down);
        Tool.WaitUntil(
            () =>
            {
                worker.Poll();
                window.TryReadFrame();
                return window.Engine.Status.Describe().Any(sentence => sentence.Contains("NullReferenceException"));
            },
            "the window to hear of the fault");

        part.SetValue(keys.Engine.Retuner, sound);
        keys.Set(ParameterId.Panic, 1).Wait().Press(60, 64, 67).Wait().Synth.AssertMajorTriad(60, 1);
    }

    [Fact]
    public void NoStaticConstructorIsLeftForTheAudioThread()
    {
        // A new one belongs in StaticTables, unless only Prepare or the worker uses it, as with FftPlan and Readings.
        string[] known = ["ChannelState", "ChordShapes", "FftPlan", "MtsEspMaster", "MusicalKey", "Parameters", "Readings", "SpareParts", "SpectrumBands", "Wavetables"];
        IEnumerable<Type> types = typeof(AudioEngine).Assembly.GetTypes().Concat(typeof(Models.Lattice.LatticePoint).Assembly.GetTypes());
        Assert.Equal(known, types.Where(type => type.TypeInitializer is not null && type.Name[0] != '<').Select(type => type.Name).Order());
    }

    [Theory]
    [InlineData(999)]
    [InlineData(2e6)]
    [InlineData(double.NaN)]
    public void ARatePastTheLimitsIsRefusedAndTheEngineGoesOn(double rate)
    {
        using Keyboard keys = new();
        Assert.Contains("sample rate", Assert.Throws<ArgumentOutOfRangeException>(() => keys.Engine.Prepare(rate)).Message);
        keys.Press(60, 64, 67).Wait().Synth.AssertMajorTriad(60, 0.02);
    }
}
