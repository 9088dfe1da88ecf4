using System.Runtime.InteropServices;
using RealtimeAnalysis.Link;

namespace RealtimeAnalysis.Engine.Tests.Retuning;

[Trait("Needs", "tools")]
public sealed unsafe class MtsEspTests : IDisposable
{
    private const string StandIn = """
        #include <stdbool.h>
        static bool has_master;
        double hertz[128];
        bool MTS_HasMaster(void) { return has_master; }
        void MTS_RegisterMaster(void *unused) { has_master = true; }
        void MTS_DeregisterMaster(void) { has_master = false; }
        void MTS_Reinitialize(void) { has_master = false; }
        void MTS_SetScaleName(const char *name) {}
        void MTS_SetNoteTuning(double value, char key) { hertz[(int)key] = value; }
        """;

    private readonly ScratchFolder folder = new();

    public MtsEspTests() => Tool.Run("clang", ["-shared", "-fPIC", "-x", "c", "-", "-o", Library], StandIn).Succeeded();

    private string Library => folder.PathOf("libMTS.so");

    private double* Hertz => (double*)NativeLibrary.GetExport(NativeLibrary.Load(Library), "hertz");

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
    public void WithoutTheLibraryItSaysSoAndNotesStillPlay()
    {
        using Keyboard keys = new(TuningOutput.MtsEsp);
        using EngineWorker worker = Connect(keys, folder.PathOf("missing.so"));
        Assert.Equal(Notices.MtsEspMissing, worker.Notices);
        Assert.Single(keys.Press(60).Wait().Synth.Down);
    }

    public void Dispose() => folder.Dispose();

    private EngineWorker Connect(Keyboard keys, string library)
    {
        keys.Engine.MtsEsp.LibraryPath = library;
        EngineWorker worker = new(keys.Engine, "test", folder.PathOf("link"));
        worker.Poll();
        return worker;
    }
}
