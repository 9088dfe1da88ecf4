using System.Runtime.InteropServices;
using RealtimeAnalysis.Instruments.Clap;
using RealtimeAnalysis.Instruments.Editors;
using RealtimeAnalysis.Instruments.Vst3;

namespace RealtimeAnalysis.Instruments.Plugins;

/// <summary>An instrument in a file, which may hold several.</summary>
/// <param name="Format">"CLAP", "VST3" or "SF2".</param>
internal sealed record InstrumentInfo(string Path, string Format, string Id, string Name, string Vendor)
{
    public const string SoundFont = "SF2";

    public static InstrumentInfo OfSoundFont(string path) =>
        new(path, SoundFont, "", System.IO.Path.GetFileNameWithoutExtension(path), "");
}

/// <summary>A plugin's library, loaded into this process. It is never unloaded, which few plugins survive.</summary>
/// <remarks>One thread, which is the plugin's main thread. Faults are <see cref="InvalidDataException"/>s.</remarks>
internal abstract class PluginFile : IDisposable
{
    /// <summary>Null for a path that names no instrument's file.</summary>
    public static string? FormatOf(string path) =>
        Path.GetExtension(Path.TrimEndingDirectorySeparator(path)).ToUpperInvariant() switch
        {
            ".CLAP" => "CLAP",
            ".VST3" => "VST3",
            ".SF2" => InstrumentInfo.SoundFont,
            _ => null,
        };

    /// <summary>The library itself, which for VST3 lies in a bundle.</summary>
    public static string LibraryOf(string path)
    {
        if (OperatingSystem.IsMacOS())
        {
            throw new InvalidDataException("plugins are hosted on Linux and Windows only");
        }

        if (!Directory.Exists(path))
        {
            return path;
        }

        bool isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        (string system, string ending) = OperatingSystem.IsWindows()
            ? (isArm ? "arm64-win" : "x86_64-win", ".vst3")
            : (isArm ? "aarch64-linux" : "x86_64-linux", ".so");
        string folder = Path.Combine(path, "Contents", system);
        string named = Path.Combine(folder, Path.GetFileNameWithoutExtension(path) + ending);

        // A bundle that was renamed keeps its library's old name.
        return File.Exists(named) ? named
            : Directory.Exists(folder) && Directory.GetFiles(folder, "*" + ending) is [string only] ? only
            : throw new InvalidDataException($"it has no library for this system, in Contents/{system}");
    }

    public static PluginFile Open(string path, MainLoop loop)
    {
        PluginManners.AllowFor();
        nint library;
        try
        {
            library = NativeLibrary.Load(LibraryOf(path));
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            // On Linux the last line has the loader's reason, such as another library that is missing.
            string[] lines = failure.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            string reason = lines[^1].Replace($"{LibraryOf(path)}: ", "", StringComparison.Ordinal).Trim();
            throw new InvalidDataException($"it is no plugin that this system can load: {reason}", failure);
        }

        return FormatOf(path) == "CLAP" ? new ClapFile(path, library, loop) : new Vst3File(path, library, loop);
    }

    /// <summary>Its instruments, and none of its effects.</summary>
    public abstract List<InstrumentInfo> List();

    public abstract HostedPlugin Create(string id);

    /// <summary>After the last of its plugins.</summary>
    public abstract void Dispose();

    protected static unsafe string Text(byte* text) => Marshal.PtrToStringUTF8((nint)text) ?? "";
}
