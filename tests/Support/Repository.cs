namespace RealtimeAnalysis.Tests;

/// <summary>Places in the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The command, as built beside a test project that references it.</summary>
    public static string JitRta { get; } = Path.Combine(AppContext.BaseDirectory, "rta");

    /// <summary>The command under test. The whole run names the native one, which is what the archives hold.</summary>
    public static string Rta { get; } = Environment.GetEnvironmentVariable("RTA_TESTED_COMMAND") ?? JitRta;

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "RealtimeAnalysis.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
