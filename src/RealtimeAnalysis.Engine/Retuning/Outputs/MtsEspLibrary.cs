using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// ODDSound's libMTS: one table of 128 pitches, in memory that all programs share unless the user has switched that
/// off. It does not know who its master is, and takes anyone's writes. No call locks or allocates.
/// </summary>
internal sealed unsafe class MtsEspLibrary
{
    private readonly delegate* unmanaged<byte> hasMaster, hasIpc;
    private readonly delegate* unmanaged<void*, void> register;
    private readonly delegate* unmanaged<void> deregister, reinitialize;
    private readonly delegate* unmanaged<byte*, void> setName;
    private readonly delegate* unmanaged<byte*> getName;
    private readonly delegate* unmanaged<double, byte, void> setTuning;
    private readonly delegate* unmanaged<double*> getTable;
    private readonly delegate* unmanaged<byte, byte, sbyte, void> filter;
    private readonly bool isWhole = true;

    private MtsEspLibrary(nint library)
    {
        hasMaster = (delegate* unmanaged<byte>)Need(library, "MTS_HasMaster", ref isWhole);
        register = (delegate* unmanaged<void*, void>)Need(library, "MTS_RegisterMaster", ref isWhole);
        deregister = (delegate* unmanaged<void>)Need(library, "MTS_DeregisterMaster", ref isWhole);
        setName = (delegate* unmanaged<byte*, void>)Need(library, "MTS_SetScaleName", ref isWhole);
        getName = (delegate* unmanaged<byte*>)Need(library, "MTS_GetScaleName", ref isWhole);
        setTuning = (delegate* unmanaged<double, byte, void>)Need(library, "MTS_SetNoteTuning", ref isWhole);
        getTable = (delegate* unmanaged<double*>)Need(library, "MTS_GetTuningTable", ref isWhole);
        filter = (delegate* unmanaged<byte, byte, sbyte, void>)Need(library, "MTS_FilterNote", ref isWhole);

        // The first release shared nothing, and lacks these two.
        bool canShare = true;
        reinitialize = (delegate* unmanaged<void>)Need(library, "MTS_Reinitialize", ref canShare);
        nint asksIpc = Need(library, "MTS_HasIPC", ref canShare);
        hasIpc = canShare ? (delegate* unmanaged<byte>)asksIpc : null;
    }

    public bool HasMaster => hasMaster() != 0;

    /// <summary>If not, a master is in this process, and so cannot have crashed.</summary>
    public bool IsShared => hasIpc != null && hasIpc() != 0;

    public ReadOnlySpan<byte> ScaleName => MemoryMarshal.CreateReadOnlySpanFromNullTerminated(getName());

    public ReadOnlySpan<double> Hertz => getTable() is var table && table != null ? new(table, 128) : [];

    public static MtsEspLibrary? TryLoad(string path) =>
        NativeLibrary.TryLoad(path, out nint handle) && new MtsEspLibrary(handle) is { isWhole: true } library
            ? library
            : null;

    /// <param name="scaleName">With a closing zero.</param>
    public void Register(ReadOnlySpan<byte> scaleName)
    {
        register(null);
        fixed (byte* name = scaleName)
        {
            setName(name);
        }
    }

    /// <summary>Also returns the table to equal temperament, whoever has filled it.</summary>
    public void Deregister() => deregister();

    /// <summary>Forgets the master. Only while <see cref="IsShared"/>.</summary>
    public void Reinitialize() => reinitialize();

    public void Tune(int key, double hertz) => setTuning(hertz, (byte)key);

    /// <summary>On every channel.</summary>
    public void Filter(int key, bool isSilent) => filter(isSilent ? (byte)1 : (byte)0, (byte)key, -1);

    private static nint Need(nint library, string name, ref bool hasAll)
    {
        hasAll &= NativeLibrary.TryGetExport(library, name, out nint function);
        return function;
    }
}
