using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Engine.Retuning.Outputs;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

[Trait("Needs", "tools")]
public sealed unsafe class MtsEspTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public MtsEspTests() => MtsEspStandIn.Build(Library);

    private string Library => folder.PathOf("libMTS.so");

    private double* Hertz => (double*)Export("hertz");

    private MtsEspLibrary Stranger => MtsEspLibrary.TryLoad(Library);

    [Fact]
    public void TheMasterTunesTheTableAndPassesTheNotes()
    {
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, Library);
        keys.Press(60, 64, 67).Wait();
        Assert.Equal([1.25, 1.5], [Math.Round(Hertz[64] / Hertz[60], 5), Math.Round(Hertz[67] / Hertz[60], 5)]);
        Assert.Equal(["903C64", "904064", "904364"], keys.Sent.Select(sent => Convert.ToHexString(sent.Bytes)));
        Assert.Equal(default, worker.Notices);
    }

    [Fact]
    public void ASecondMasterSaysSoKeepsItsSettingsAndTakesOverInTurn()
    {
        using Keyboard first = new(TuningOutput.MtsEsp), second = new(TuningOutput.MtsEsp);
        using EngineWorker seated = Connect(first, Library), waiting = Connect(second, Library);
        first.Wait();
        second.Set(ParameterId.ConcertPitch, 415).Wait();
        Assert.Equal((Notices.MtsEspHasAnotherMaster, TuningOutput.MtsEsp, 440), (waiting.Notices, (TuningOutput)second.Engine.GetParameter(ParameterId.Output), Hertz[69]));

        first.Set(ParameterId.Bypass, 1);
        seated.Poll();
        waiting.Poll();
        second.Wait();
        Assert.Equal((default, 415), (waiting.Notices, Math.Round(Hertz[69], 2)));
    }

    [Fact]
    public void AfterATakeOverTheOldMasterNeitherWritesNorWipes()
    {
        using Keyboard first = new(TuningOutput.MtsEsp), second = new(TuningOutput.MtsEsp);
        using EngineWorker old = Connect(first, Library), taker = Connect(second, Library);
        second.Engine.UpdateMtsEsp(takesOver: true);
        second.Set(ParameterId.ConcertPitch, 415).Wait();
        old.Poll();
        first.Set(ParameterId.ConcertPitch, 432).Wait();
        Assert.Equal((Notices.MtsEspHasAnotherMaster, 415), (old.Notices, Math.Round(Hertz[69], 2)));
        old.Dispose();
        Assert.Equal((true, 415), (Stranger.HasMaster, Math.Round(Hertz[69], 2)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WhatAFormerMasterWipesOrWritesIsRestoredUnderHeldKeys(bool quits)
    {
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, Library);
        keys.Press(60, 64, 67).Wait();
        double[] before = Stranger.Hertz.ToArray();
        (quits ? (Action)Stranger.Deregister : () => Stranger.Tune(64, 300))();
        worker.Poll();
        keys.Wait();
        Assert.Equal((true, default), (Stranger.HasMaster, worker.Notices));
        Assert.Equal(before, Stranger.Hertz.ToArray());
    }

    [Theory]
    [InlineData("RealtimeAnalysis 2147483647.1", default(Notices))]
    [InlineData("RealtimeAnalysis 1.1", Notices.MtsEspHasAnotherMaster)]
    [InlineData("Werckmeister", Notices.MtsEspHasAnotherMaster)]
    public void OnlyAnEngineWhoseProcessHasGoneIsReplacedUnasked(string scaleName, Notices expected)
    {
        Stranger.Register(Encoding.UTF8.GetBytes(scaleName + '\0'));
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, Library);
        Assert.Equal(expected, worker.Notices);
    }

    [Fact]
    public void ALibraryThatIsNotSharedIsNeverTakenOver()
    {
        *(bool*)Export("is_shared") = false;
        Stranger.Register("Werckmeister\0"u8);
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, Library);
        Assert.Equal(Notices.MtsEspHasAnotherMaster | Notices.MtsEspIsNotShared, worker.Notices);
        Assert.Equal(MtsEspStatus.TakenInThisProcess, keys.Engine.UpdateMtsEsp(takesOver: true));
    }

    [Fact]
    public void KeysThatAMapLeavesOutAreFiltered()
    {
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, Library);
        keys.Engine.Settings.SetScala(
            new("gap"), [.. Enumerable.Range(0, 128).Select(key => key == 61 ? 0 : 100f + key)]);
        keys.Set(ParameterId.Mode, (int)TuningMode.Scale).Set(ParameterId.Scale, (int)ScaleChoice.Scala).Wait();
        Assert.Equal([61], Filtered());
        keys.Set(ParameterId.Mode, (int)TuningMode.Adaptive).Wait();
        Assert.Empty(Filtered());

        int[] Filtered() => [.. Enumerable.Range(0, 128).Where(key => ((bool*)Export("filtered"))[key])];
    }

    [Fact]
    public void WithoutTheLibraryItSaysSoAndNotesStillPlay()
    {
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, folder.PathOf("missing.so"));
        Assert.Equal(Notices.MtsEspMissing, worker.Notices);
        Assert.Single(keys.Press(60).Wait().Synth.Down);
    }

    public void Dispose() => folder.Dispose();

    private nint Export(string name) => NativeLibrary.GetExport(NativeLibrary.Load(Library), name);

    private EngineWorker Connect(Keyboard keys, string library)
    {
        keys.Engine.MtsEsp.LibraryPath = library;
        EngineWorker worker = new(keys.Engine, "test", folder.PathOf("link"));
        worker.Poll();
        return worker;
    }
}
