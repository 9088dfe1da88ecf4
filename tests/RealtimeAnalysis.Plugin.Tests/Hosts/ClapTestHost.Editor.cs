using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi.Clap;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

internal sealed unsafe partial class ClapTestHost
{
    public override (int Width, int Height) EditorSize
    {
        get
        {
            uint width, height;
            return Gui->GetSize(plugin, &width, &height) ? ((int)width, (int)height) : default;
        }
    }

    private Gui* Gui => Extension<Gui>("clap.gui");

    public override bool OpenEditor(nint parent)
    {
        HostWindow window = new() { Api = Text(OperatingSystem.IsWindows() ? "win32" : "x11"), Handle = parent };
        return Gui->IsApiSupported(plugin, window.Api, false) && Gui->Create(plugin, window.Api, false)
            && Gui->SetParent(plugin, &window) && Gui->Show(plugin);
    }

    public override void CloseEditor() => Gui->Destroy(plugin);

    public override void ResizeEditor(int width, int height)
    {
        (uint across, uint down) = ((uint)width, (uint)height);
        _ = Gui->CanResize(plugin) && Gui->AdjustSize(plugin, &across, &down) && Gui->SetSize(plugin, across, down);
    }

    public override void ScaleEditor(double factor) => Gui->SetScale(plugin, factor);

    [UnmanagedCallersOnly]
    private static bool RequestResize(Host* host, uint width, uint height)
    {
        Of<ClapTestHost>(host->HostData).RequestedSize = ((int)width, (int)height);
        return true;
    }
}
