using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Link;

/// <summary>The places that plugin and command agree on. Any thread but the audio thread.</summary>
[Experimental("RTA001")]
public static class UserFolders
{
    /// <summary>This user's folder for the product.</summary>
    public static string Data => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "RealtimeAnalysis");

    /// <summary>Where <c>rta install</c> puts the command, and so where a plugin finds its window.</summary>
    public static string Program => Path.Combine(Data, "rta");

    /// <summary>Where <c>rta install --all-users</c> puts it on Windows.</summary>
    public static string ProgramForAllUsers =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "RealtimeAnalysis", "rta");

    /// <summary>The command's file name on this system.</summary>
    public static string ProgramName => OperatingSystem.IsWindows() ? "rta.exe" : "rta";
}
