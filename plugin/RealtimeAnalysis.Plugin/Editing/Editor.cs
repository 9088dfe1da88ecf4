using System.Diagnostics.CodeAnalysis;
using RealtimeAnalysis.Abi.Editor;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>The plugin's own window inside the DAW's. Main thread.</summary>
internal interface IFrame : IDisposable
{
    void Resize(int width, int height);
}

/// <summary>An instance's editor, whatever the format: its size, and its frame while it is open. Main thread.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Close frees all, and it may then open again.")]
internal sealed class Editor(PluginInstance instance)
{
    private const int DefaultWidth = 1120, DefaultHeight = 630, LeastWidth = 640, LeastHeight = 360;

    private EditorSession? session;
    private IFrame? frame;
    private double scale = 1;

    // As the host last set it. Worked out again from the saved size, it could be a pixel off.
    private ((ushort, ushort) Saved, (int, int) Pixels)? exact;

    /// <summary>False on macOS, where the separate window stands in.</summary>
    public static bool CanEmbed => !OperatingSystem.IsMacOS();

    public bool IsOpen => frame is not null;

    /// <summary>In pixels.</summary>
    public (int Width, int Height) Size
    {
        get
        {
            (ushort Width, ushort Height) saved = instance.Settings.EditorSize;
            if (exact is { } last && last.Saved == saved)
            {
                return last.Pixels;
            }

            (int width, int height) = saved == default ? (DefaultWidth, DefaultHeight) : (saved.Width, saved.Height);
            return Constrain((long)Math.Round(width * scale), (long)Math.Round(height * scale));
        }
    }

    public (int Width, int Height) Constrain(long width, long height) => (
        (int)Math.Clamp(width, (int)(LeastWidth * scale), EditorSurface.MostWidth),
        (int)Math.Clamp(height, (int)(LeastHeight * scale), EditorSurface.MostHeight));

    /// <summary>Changes <see cref="Size"/>, for which the caller then asks the host.</summary>
    public bool SetScale(double factor)
    {
        bool isSensible = factor is >= 0.5 and <= 5;
        (scale, exact) = isSensible && factor != scale ? (factor, null) : (scale, exact);
        return isSensible;
    }

    public void Resize(long wantedWidth, long wantedHeight)
    {
        (int width, int height) = Constrain(wantedWidth, wantedHeight);
        if ((width, height) != Size)
        {
            instance.Settings.EditorSize = ((ushort)Math.Round(width / scale), (ushort)Math.Round(height / scale));
            exact = (instance.Settings.EditorSize, (width, height));
        }

        session?.Resize(width, height);
        frame?.Resize(width, height);
    }

    /// <summary>Returns at once: the frame says that it is starting until the first picture comes.</summary>
    public bool Open(nint parent)
    {
        Close();
        try
        {
            (int width, int height) = Size;
            session = new EditorSession(instance, width, height);
            frame = OperatingSystem.IsWindows() ? new Win32Frame(parent, session) : new X11Frame(parent, session);
            return true;
        }
        catch (Exception)
        {
            Close();
            return false;
        }
    }

    public void Close()
    {
        frame?.Dispose();
        session?.Dispose();
        (frame, session) = (null, null);
    }
}
