using System.Buffers.Text;
using System.Diagnostics;
using System.Text;
using RealtimeAnalysis.Models;

namespace RealtimeAnalysis.Engine.Retuning.Outputs;

/// <summary>
/// An engine's seat as the MTS-ESP master. The worker claims, watches and gives up the seat; the audio thread tunes.
/// <para>
/// The library keeps only a flag that there is a master. So each engine gives its scale a name of its own, and holds
/// the seat while that name stands. With another name, someone has taken over, and the engine stops writing. With no
/// master, a former one has quit and wiped the table, and the engine registers again.
/// </para>
/// </summary>
internal sealed class MtsEspMaster
{
    private const string NamePrefix = "RealtimeAnalysis ";

    private static readonly Lock Seat = new();
    private static int namedEngines;

    // What the table should hold, with 0 for a key that is not tuned yet.
    private readonly double[] hertz = new double[128];
    private readonly bool[] isSilent = new bool[128];
    private MtsEspLibrary? library;
    private byte[]? name;
    private bool hasLooked;
    private volatile bool isMaster, mustRestore;

    public string LibraryPath { get; set; } =
        OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonProgramFiles), "MTS-ESP", "LIBMTS.dll")
        : OperatingSystem.IsMacOS() ? "/Library/Application Support/MTS-ESP/libMTS.dylib"
        : "/usr/local/lib/libMTS.so";

    public bool IsMaster => isMaster;

    private bool HasSeat => isMaster && library!.HasMaster && library.ScaleName.SequenceEqual(name.AsSpan(..^1));

    /// <summary>Audio thread.</summary>
    public void Tune(int key, float cents)
    {
        hertz[key] = Pitch.HertzOfKey<double>(key, cents);
        if (isMaster)
        {
            library!.Tune(key, hertz[key]);
        }
    }

    /// <summary>Tells the clients whether to leave a key out. Audio thread.</summary>
    public void Filter(int key, bool isLeftOut)
    {
        if (isMaster && isSilent[key] != isLeftOut)
        {
            library!.Filter(key, isLeftOut);
        }

        isSilent[key] = isLeftOut;
    }

    /// <summary>Writes all keys again if the library may hold anything else. Audio thread.</summary>
    public void Restore()
    {
        if (!mustRestore || !isMaster)
        {
            return;
        }

        mustRestore = false;
        for (int key = 0; key < hertz.Length; key++)
        {
            library!.Filter(key, isSilent[key]);
            if (hertz[key] > 0)
            {
                library.Tune(key, hertz[key]);
            }
        }
    }

    /// <summary>
    /// Becomes or stays the master, unless another is. Once the library is loaded it does not allocate.
    /// </summary>
    /// <param name="takesOver">Clears the mark that a crashed master leaves behind.</param>
    public MtsEspStatus Claim(bool takesOver)
    {
        lock (Seat)
        {
            bool isFirstLook = !hasLooked;
            (hasLooked, library) = (true, library ?? (isFirstLook ? MtsEspLibrary.TryLoad(LibraryPath) : null));
            if (library is null)
            {
                return MtsEspStatus.Missing;
            }

            if (HasSeat)
            {
                if (IsOverwritten(library.Hertz))
                {
                    mustRestore = true;
                }

                return MtsEspStatus.Master;
            }

            // Unasked only at first: two engines that cannot see each other's process would take turns for ever.
            isMaster = false;
            if (library is { HasMaster: true, IsShared: true }
                && (takesOver || (isFirstLook && HasEnded(library.ScaleName))))
            {
                library.Reinitialize();
            }

            if (library.HasMaster)
            {
                return library.IsShared ? MtsEspStatus.Taken : MtsEspStatus.TakenInThisProcess;
            }

            name ??= Encoding.UTF8.GetBytes($"{NamePrefix}{Environment.ProcessId}.{++namedEngines}\0");
            library.Register(name);
            (mustRestore, isMaster) = (true, true);
            return MtsEspStatus.Master;
        }
    }

    public void Resign()
    {
        lock (Seat)
        {
            bool hadSeat = HasSeat;

            // The user may install the library before choosing this output again.
            (isMaster, hasLooked) = (false, false);
            if (hadSeat)
            {
                library!.Deregister();
            }
        }
    }

    /// <summary>Whether the name is that of an engine like this one, whose process is gone.</summary>
    private static bool HasEnded(ReadOnlySpan<byte> scaleName)
    {
        if (!scaleName.StartsWith(Encoding.UTF8.GetBytes(NamePrefix))
            || !Utf8Parser.TryParse(scaleName[NamePrefix.Length..], out int processId, out _))
        {
            return false;
        }

        try
        {
            Process.GetProcessById(processId).Dispose();
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    // A key that the audio thread is just writing may differ too, which costs one needless pass.
    private bool IsOverwritten(ReadOnlySpan<double> table)
    {
        for (int key = 0; key < table.Length; key++)
        {
            if (hertz[key] > 0 && table[key] != hertz[key])
            {
                return true;
            }
        }

        return false;
    }
}
