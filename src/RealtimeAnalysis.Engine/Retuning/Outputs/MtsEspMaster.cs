using System.Runtime.InteropServices;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>The user's installed MTS-ESP library. The worker claims and gives up the master's seat; the audio thread only tunes.</summary>
internal sealed unsafe class MtsEspMaster
{
    private static readonly Lock Seat = new();

    private nint library;
    private bool hasLooked;
    private delegate* unmanaged<double, byte, void> setNoteTuning;
    private volatile bool isMaster;

    public string LibraryPath { get; set; } =
        OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonProgramFiles), "MTS-ESP", "LIBMTS.dll")
        : OperatingSystem.IsMacOS() ? "/Library/Application Support/MTS-ESP/libMTS.dylib"
        : "/usr/local/lib/libMTS.so";

    public bool IsMaster => isMaster;

    public bool IsInstalled => library != 0;

    public void Tune(int key, float cents)
    {
        if (isMaster)
        {
            setNoteTuning(Pitch.HertzOfKey<double>(key, cents), (byte)key);
        }
    }

    /// <summary>Becomes the master unless there is one already.</summary>
    /// <param name="takesOver">Clears the mark that a crashed master leaves behind.</param>
    public void Claim(bool takesOver = false)
    {
        lock (Seat)
        {
            if (isMaster || !Load())
            {
                return;
            }

            if (takesOver && NativeLibrary.TryGetExport(library, "MTS_Reinitialize", out nint reinitialize))
            {
                ((delegate* unmanaged<void>)reinitialize)();
            }

            if (((delegate* unmanaged<byte>)Export("MTS_HasMaster"))() == 0)
            {
                ((delegate* unmanaged<void*, void>)Export("MTS_RegisterMaster"))(null);
                fixed (byte* name = "RealtimeAnalysis"u8)
                {
                    ((delegate* unmanaged<byte*, void>)Export("MTS_SetScaleName"))(name);
                }

                isMaster = true;
            }
        }
    }

    public void Resign()
    {
        lock (Seat)
        {
            if (isMaster)
            {
                isMaster = false;
                ((delegate* unmanaged<void>)Export("MTS_DeregisterMaster"))();
            }

            // The user may install the library before choosing this output again.
            hasLooked = false;
        }
    }

    private bool Load()
    {
        if (!hasLooked && library == 0 && NativeLibrary.TryLoad(LibraryPath, out library))
        {
            foreach (string name in (ReadOnlySpan<string>)["MTS_HasMaster", "MTS_RegisterMaster", "MTS_DeregisterMaster", "MTS_SetScaleName", "MTS_SetNoteTuning"])
            {
                library = library != 0 && NativeLibrary.TryGetExport(library, name, out _) ? library : 0;
            }

            setNoteTuning = library == 0 ? null : (delegate* unmanaged<double, byte, void>)Export("MTS_SetNoteTuning");
        }

        hasLooked = true;
        return library != 0;
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, name);
}
