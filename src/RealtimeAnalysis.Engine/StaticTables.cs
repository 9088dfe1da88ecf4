using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Retuning.Parts;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Engine.Sound;
using RealtimeAnalysis.Models.Lattice.Adaptive;
using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Engine;

/// <summary>A static constructor takes a lock and allocates at its first use, so none may be left for the audio thread.</summary>
internal static class StaticTables
{
    public static void Build()
    {
        // Named one by one, since the trimmer keeps only the constructors that it can see.
        RuntimeHelpers.RunClassConstructor(typeof(Parameters).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(ChannelState).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(Wavetables).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(SpectrumBands).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(ChordShapes).TypeHandle);
        RuntimeHelpers.RunClassConstructor(typeof(MusicalKey).TypeHandle);
    }
}
