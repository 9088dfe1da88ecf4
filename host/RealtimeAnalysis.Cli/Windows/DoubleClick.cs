using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Cli.Windows;

/// <summary>A start from Explorer or a shortcut, whose console closes as soon as the command ends.</summary>
[SupportedOSPlatform("windows")]
internal static partial class DoubleClick
{
    /// <summary>A console that was made for this process holds no shell.</summary>
    public static bool HasHappened =>
        !Console.IsInputRedirected && !Console.IsOutputRedirected && GetConsoleProcessList(out _, 1) == 1;

    public static void KeepErrorInSight()
    {
        Console.Error.WriteLine("Press Enter to close.");
        _ = Console.ReadLine();
    }

    [LibraryImport("kernel32.dll")]
    private static partial int GetConsoleProcessList(out int firstProcess, int capacity);
}
