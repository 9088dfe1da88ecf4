using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

/// <summary>One screen and one home for all editors, since the library reads its environment only once.</summary>
public sealed class EditorScreen : IDisposable
{
    private readonly Tool screen =
        Tool.Start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x720x24"]);

    public EditorScreen()
    {
        Tool.WaitUntil(() => screen.Output.EndsWith('\n'), "the screen");
        DawWindow.UseDisplay($":{screen.Output.Trim()}");
        Published.SetVariable("XDG_CONFIG_HOME", Home.Root);
    }

    internal ScratchFolder Home { get; } = new();

    public void Dispose()
    {
        DawWindow.UseDisplay("");
        screen.Dispose();
        Home.Dispose();
    }
}
