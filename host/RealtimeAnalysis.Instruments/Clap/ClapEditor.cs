using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Instruments.Editors;

namespace RealtimeAnalysis.Instruments.Clap;

internal sealed unsafe class ClapEditor(PluginTable* plugin, Gui* gui) : IEditor
{
    private long requestedSize;

    public static ReadOnlySpan<byte> Api => OperatingSystem.IsWindows() ? "win32"u8 : "x11"u8;

    public EditorWindow? Window { get; private set; }

    public bool CanResize => gui->CanResize(plugin);

    public (int Width, int Height) Size
    {
        get
        {
            uint width = 0, height = 0;
            _ = gui->GetSize(plugin, &width, &height);
            return ((int)width, (int)height);
        }
    }

    public bool TryAttach(EditorWindow window)
    {
        Window = window;
        fixed (byte* api = Api)
        {
            HostWindow parent = new() { Api = api, Handle = window.Handle };
            if (!gui->SetParent(plugin, &parent))
            {
                return false;
            }
        }

        // An editor that shows itself when it gets its parent may decline this.
        _ = gui->Show(plugin);
        return true;
    }

    public void Resize(int width, int height)
    {
        (uint wide, uint high) = ((uint)width, (uint)height);
        _ = gui->AdjustSize(plugin, &wide, &high);
        _ = gui->SetSize(plugin, wide, high);
    }

    /// <summary>Any thread.</summary>
    public bool RequestResize(int width, int height)
    {
        Volatile.Write(ref requestedSize, ((long)width << 32) | (uint)height);
        return true;
    }

    public void Serve()
    {
        if (Window is not null && Interlocked.Exchange(ref requestedSize, 0) is not 0 and long size)
        {
            Window.Resize((int)(size >> 32), (int)size);
        }
    }

    public void Dispose()
    {
        if (Window is not null)
        {
            _ = gui->Hide(plugin);
        }

        Window = null;
        gui->Destroy(plugin);
    }
}
