using System.Runtime.InteropServices;
using RealtimeAnalysis.Plugin.Window;

namespace RealtimeAnalysis.Plugin.Tests;

[Trait("Needs", "tools")]
public sealed partial class SpawnTests
{
    private const int GetFlags = 1, SetFlags = 2, ClosedOnExec = 1;

    /// <summary>On macOS that is so of all three streams, and the same code opens them.</summary>
    [Fact]
    public void AStandardStreamThatTheWindowWouldNotInheritIsOpenedForIt()
    {
        using ScratchFolder folder = new();
        int flags = fcntl(2, GetFlags, 0);
        Assert.Equal(0, fcntl(2, SetFlags, ClosedOnExec));
        int child = Posix.Spawn("/bin/sh", ["-c", "readlink /proc/$$/fd/2 | cat >\"$0\"", folder.PathOf("errors")]);
        Assert.Equal(0, fcntl(2, SetFlags, flags));
        Tool.WaitUntil(() => Posix.HasEnded(child), "the child");
        Assert.Equal("/dev/null\n", File.ReadAllText(folder.PathOf("errors")));
    }

    [LibraryImport("libc")]
    private static partial int fcntl(int file, int command, int value);
}
