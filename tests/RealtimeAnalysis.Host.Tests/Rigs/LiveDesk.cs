using Avalonia.Controls;
using RealtimeAnalysis.Window;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A user's hands on the Setup view of a real <c>rta live</c>.</summary>
internal static class LiveDesk
{
    public static async Task<Tool> StartHost(this Desk desk, Studio studio, params string[] options)
    {
        await desk.Until(() => desk.Window.Session.Host.State is null, "the last host to go");
        studio.Variables["RTA_LINK_FOLDER"] = desk.PathOf("link");
        Tool host = studio.StartRta(["live", .. options]);
        await desk.Until(() => desk.Window.Session is { Engine: not null, Host.State: not null }, "the host");
        desk.Open(WindowOptions.SetupView);
        return host;
    }

    /// <summary>Chooses an entry once it is listed, and waits for the host to have taken it.</summary>
    public static async Task Pick(this Desk desk, string list, string entry)
    {
        await desk.Until(() => desk.Find<ComboBox>(list).Items.Contains(entry), $"{entry} to be listed");
        desk.Find<ComboBox>(list).SelectedItem = entry;
        await desk.Until(
            () => desk.Window.Session.Host.State.Menus
                .Any(menu => menu.Entries.ElementAtOrDefault(menu.Chosen) == entry),
            $"{entry} to be taken");
    }

    public static string Chosen(this Desk desk, string list) => (string)desk.Find<ComboBox>(list).SelectedItem;

    public static string Stop(this Tool host)
    {
        Studio.Signal(host, "INT");
        ToolResult result = host.Finish();
        result.Succeeded();
        return result.Errors;
    }
}
