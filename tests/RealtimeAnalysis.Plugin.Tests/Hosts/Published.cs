using System.Runtime.InteropServices;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>The library that build.sh published, loaded once into this process.</summary>
internal static unsafe partial class Published
{
    /// <summary>Names another library, such as that of another system.</summary>
    public const string LibraryVariable = "RTA_TEST_PLUGIN";

    public static readonly string Clap = Repository.PathOf("dist/RealtimeAnalysis.clap"), Vst3 = Repository.PathOf("dist/RealtimeAnalysis.vst3");

    /// <summary>Private to this process, so that no window of the user's finds these instances.</summary>
    public static readonly string Links = Directory.CreateTempSubdirectory("rta").FullName;

    public static readonly nint Library = Load();

    public static HeapGauge* Heap => (HeapGauge*)ClapFactory(HeapGauge.FactoryId);

    public static void* ClapFactory(ReadOnlySpan<byte> id)
    {
        // After the version come init, deinit and get_factory.
        var entry = (nint*)(NativeLibrary.GetExport(Library, "clap_entry") + 16);
        fixed (byte* name = id)
        {
            return ((delegate* unmanaged<byte*, bool>)entry[0])(name) ? ((delegate* unmanaged<byte*, void*>)entry[2])(name) : null;
        }
    }

    /// <summary>The library has a runtime of its own, which sees only the process's real environment.</summary>
    public static void SetVariable(string name, string value)
    {
        Environment.SetEnvironmentVariable(name, value);
        _ = OperatingSystem.IsWindows() ? 0 : setenv(name, value, 1);
    }

    private static nint Load()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(Links, recursive: true);

        SetVariable(LinkFolder.Variable, Links);
        string path = Environment.GetEnvironmentVariable(LibraryVariable) ?? Clap;
        return NativeLibrary.Load(
            File.Exists(path) ? path : throw new FileNotFoundException("Run ./build.sh first.", path));
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrites);
}
