using System.Diagnostics;
using Avalonia;
using Avalonia.Headless;
using Avalonia.Platform;
using Avalonia.Threading;
using RealtimeAnalysis.Abi.Editor;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window.Files;

namespace RealtimeAnalysis.Window.Editing;

/// <summary>Runs the window with no screen, for a plugin's frame, which shows its pixels and sends its input.</summary>
internal sealed unsafe class EditorApp(EditorSurface surface, MonitorWindow window)
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(8);
    private static readonly TimeSpan PictureInterval = TimeSpan.FromMilliseconds(30);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly EditorHands hands = new(window);
    private (int Width, int Height) size;
    private long pictureTimestamp, beatTimestamp = Stopwatch.GetTimestamp();
    private int frameBeat;
    private string? linkedEngine;

    /// <summary>Returns once the frame or the engine has gone.</summary>
    public static void Run(WindowOptions options, string surfaceName)
    {
        using EditorSurface surface = Open(surfaceName);

        // The platform's own timer is all but stopped: a picture is drawn when the frame has shown the last.
        MonitorApp.Configure().UseSkia().UseHarfBuzz().UseHeadless(new AvaloniaHeadlessPlatformOptions
        {
            UseHeadlessDrawing = false,
            OverlayPopups = true,
            FrameBufferFormat = PixelFormat.Bgra8888,
            Fps = 1,
        }).SetupWithoutStarting();
        using (var window = new MonitorWindow(options with { IsEditor = true }, new NoFileChooser()))
        {
            using var ended = new CancellationTokenSource();
            var app = new EditorApp(surface, window);
            window.Show();
            DispatcherTimer timer = new(DispatcherPriority.Input) { Interval = TickInterval };
            timer.Tick += (_, _) =>
            {
                // Input runs the dispatcher's jobs, and must not run this one again.
                timer.Stop();
                timer.IsEnabled = app.Tick();
                if (!timer.IsEnabled)
                {
                    ended.Cancel();
                }
            };
            timer.Start();
            Dispatcher.UIThread.MainLoop(ended.Token);
        }

        surface.Header.IsRecording = false;
    }

    private static EditorSurface Open(string name)
    {
        try
        {
            return EditorSurface.Open(name);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("--editor", "is for the plugin, which passes its frame", failure);
        }
    }

    private bool Tick()
    {
        ref EditorHeader header = ref surface.Header;
        header.WindowBeat++;
        if (header.FrameBeat != frameBeat)
        {
            (frameBeat, beatTimestamp) = (header.FrameBeat, Stopwatch.GetTimestamp());
        }

        // A separate window would go on to another engine. An editor is one instance's.
        string? current = window.Session.Engine?.SocketPath;
        linkedEngine ??= current;
        if (header.MustEnd || current != linkedEngine || Stopwatch.GetElapsedTime(beatTimestamp) > Patience)
        {
            return false;
        }

        Resize((header.Width, header.Height));
        hands.TakeAll(surface);
        header.WantsKeys = hands.WantsKeys;
        header.WantsOwnWindow = window.EditorBar is { WantsOwnWindow: true };
        header.IsRecording = window.Session.Player.Take is not null;
        bool isDue = header.Shown == header.Drawn && Stopwatch.GetElapsedTime(pictureTimestamp) >= PictureInterval;
        if (isDue && current is not null)
        {
            pictureTimestamp = Stopwatch.GetTimestamp();
            Draw();
        }

        return true;
    }

    /// <summary>The whole size is scaling, so that lists and tips grow with the rest.</summary>
    private void Resize((int Width, int Height) wanted)
    {
        if (wanted != size)
        {
            size = wanted;
            Size design = MonitorWindow.DesignSize;
            double scale = Math.Min(size.Width / design.Width, size.Height / design.Height);
            window.SetRenderScaling(scale);
            (window.Width, window.Height) = (size.Width / scale, size.Height / scale);
            Dispatcher.UIThread.RunJobs();
        }
    }

    private void Draw()
    {
        AvaloniaHeadlessPlatform.ForceRenderTimerTick();
        using var picture = window.GetLastRenderedFrame();
        if (picture is null || Math.Abs(picture.PixelSize.Width - size.Width) > 2)
        {
            return;
        }

        // Rounding can leave the picture a pixel short, which its last column or row fills.
        using ILockedFramebuffer source = picture.Lock();
        ref EditorHeader header = ref surface.Header;
        int width = Math.Min(source.Size.Width, size.Width);
        bool isNew = header.Drawn == 0 || (header.PictureWidth, header.PictureHeight) != size;
        for (int y = 0; y < size.Height; y++)
        {
            var from =
                new Span<uint>((byte*)source.Address + (Math.Min(y, source.Size.Height - 1) * source.RowBytes), width);
            var to = new Span<uint>(surface.Pixels + (4 * y * size.Width), size.Width);
            isNew = isNew || !from.SequenceEqual(to[..width]);
            if (isNew)
            {
                from.CopyTo(to);
                to[width..].Fill(from[^1]);
            }
        }

        (header.PictureWidth, header.PictureHeight) = size;
        header.Drawn += isNew ? 1 : 0;
    }

    /// <summary>A process with no window of its own has nothing to show a dialog over.</summary>
    private sealed class NoFileChooser : IFileChooser
    {
        private static InputException Refusal =>
            new("Files", "are opened and saved in the separate window: press Window");

        public Task<string?> OpenAsync(string title, string[] patterns) => throw Refusal;

        public Task<string?> SaveAsync(string title, string name, string? folder = null) => throw Refusal;
    }
}
