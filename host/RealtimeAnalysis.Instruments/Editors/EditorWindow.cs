namespace RealtimeAnalysis.Instruments.Editors;

/// <summary>A window of its own for a plugin's editor. The plugin's main thread.</summary>
internal abstract class EditorWindow(IEditor editor) : IDisposable
{
    private const int SmallestSide = 16, LargestSide = 16384;

    private (int Width, int Height) size;

    /// <summary>An X11 window or an HWND.</summary>
    public abstract nint Handle { get; }

    public bool WasClosed { get; set; }

    /// <summary>Takes the editor over, also if it fails.</summary>
    /// <exception cref="InvalidDataException">There is no screen, or the editor refuses it.</exception>
    public static EditorWindow Open(IEditor editor, string title)
    {
        EditorWindow? window = null;
        try
        {
            window = OperatingSystem.IsWindows() ? new Win32Window(editor, title) : new X11Window(editor, title);
            window.Resize(editor.Size.Width, editor.Size.Height);
            window.Show();
            if (!editor.TryAttach(window))
            {
                throw new InvalidDataException("its editor did not open");
            }

            // Some editors know their size only now.
            window.Resize(editor.Size.Width, editor.Size.Height);
            return window;
        }
        catch (Exception failure) when (failure is InvalidDataException or DllNotFoundException)
        {
            (window ?? (IDisposable)editor).Dispose();
            throw failure as InvalidDataException ?? new InvalidDataException("its editor needs libxcb", failure);
        }
    }

    /// <summary>Brings it to the front.</summary>
    public abstract void Show();

    public virtual void Serve()
    {
    }

    /// <summary>At the editor's wish.</summary>
    public void Resize(int width, int height)
    {
        size = (Math.Clamp(width, SmallestSide, LargestSide), Math.Clamp(height, SmallestSide, LargestSide));
        SetSize(size.Width, size.Height);
    }

    public void Dispose()
    {
        editor.Dispose();
        Destroy();
    }

    protected bool CanResize => editor.CanResize;

    protected void OnResized(int width, int height)
    {
        if ((width, height) != size && size != default && Math.Min(width, height) >= SmallestSide && CanResize)
        {
            size = (width, height);
            editor.Resize(width, height);
        }
    }

    protected abstract void SetSize(int width, int height);

    protected abstract void Destroy();
}
