namespace RealtimeAnalysis.Engine.Link;

/// <summary>The places that plugin and command agree on.</summary>
internal static class UserFolders
{
    public static string Data => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "RealtimeAnalysis");

    /// <summary>Where <c>rta install</c> puts the command, and so where a plugin finds its window.</summary>
    public static string Program => Path.Combine(Data, "rta");

    public static string ProgramName => OperatingSystem.IsWindows() ? "rta.exe" : "rta";
}
