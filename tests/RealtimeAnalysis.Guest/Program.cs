using System.Reflection;

// Runs the plugin tests' own host, as it was built for this machine, on whichever system this was published for.
// Usage: guest TEST-ASSEMBLY ARGUMENTS...
Type host = Assembly.LoadFrom(args[0]).GetType("RealtimeAnalysis.Plugin.Tests.Guest.GuestHost", throwOnError: true)!;
try
{
    return host.GetMethod("Run")!.CreateDelegate<Func<string[], int>>()(args[1..]);
}
catch (Exception failure)
{
    // Wine would open a debugger's window, and wait.
    Console.Error.WriteLine(failure);
    return 1;
}
