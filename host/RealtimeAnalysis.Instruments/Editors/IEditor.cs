namespace RealtimeAnalysis.Instruments.Editors;

/// <summary>A plugin's own editor. Sizes are in pixels. The plugin's main thread.</summary>
internal interface IEditor : IDisposable
{
    (int Width, int Height) Size { get; }

    bool CanResize { get; }

    /// <summary>Shows it in a window, which it may ask to resize from then on.</summary>
    bool TryAttach(EditorWindow window);

    /// <summary>Offers it the size that the user dragged the window to.</summary>
    void Resize(int width, int height);
}
