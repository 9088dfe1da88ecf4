using Avalonia;
using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Media;
using Avalonia.Platform;
using Avalonia.Rendering.Composition;
using Avalonia.Styling;
using Avalonia.Themes.Fluent;
using Avalonia.Threading;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Window;

/// <summary>The theme, and the loop that runs a window.</summary>
internal sealed class MonitorApp : Application
{
    private const string Assets = "avares://RealtimeAnalysis.Window/Assets";

    // Inter has no flat, natural or sharp, and a system's fonts may have none.
    private static FontFallback Accidentals =>
        new() { FontFamily = new FontFamily($"{Assets}#Accidentals"), UnicodeRange = new UnicodeRange('♭', '♯') };

    /// <summary>Shows the window until it is closed or, if there is a task, until that is done.</summary>
    public static void Show(WindowOptions options, Func<MonitorWindow, Task>? task = null)
    {
        if (OperatingSystem.IsWindows())
        {
            // The clipboard and the shell need a single-threaded apartment, which the main thread does not start in.
            Thread.CurrentThread.SetApartmentState(ApartmentState.Unknown);
            Thread.CurrentThread.SetApartmentState(ApartmentState.STA);
        }

        try
        {
            // An input method would swallow the piano's keys. The other options let a window with no GPU repaint only what changed.
            Configure().UsePlatformDetect()
                .With(new X11PlatformOptions { EnableIme = false, WmClass = "RealtimeAnalysis", UseRetainedFramebuffer = true })
                .With(new CompositionOptions { UseRegionDirtyRectClipping = true })
                .SetupWithoutStarting();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            throw new InputException("the window", $"cannot open: {failure.GetBaseException().Message.Split('\n')[0]}", failure);
        }

        using var closed = new CancellationTokenSource();
        using var window = new MonitorWindow(options);
        window.Closed += (_, _) => closed.Cancel();
        window.Icon = new WindowIcon(AssetLoader.Open(new Uri($"{Assets}/icon.ico")));
        window.Show();
        Task? running = null;
        Dispatcher.UIThread.Post(() => (running = task?.Invoke(window))?.ContinueWith(_ => window.Close(), TaskScheduler.FromCurrentSynchronizationContext()));
        Dispatcher.UIThread.MainLoop(closed.Token);
        if (running is { IsCompleted: true })
        {
            running.GetAwaiter().GetResult();
        }
    }

    public static AppBuilder Configure() => AppBuilder.Configure(() => new MonitorApp()).WithInterFont()
        .With(new FontManagerOptions { FontFallbacks = [Accidentals] });

    public override void Initialize()
    {
        (Name, RequestedThemeVariant) = ("RealtimeAnalysis", ThemeVariant.Dark);
        var theme = new FluentTheme();
        theme.Palettes[ThemeVariant.Dark] = new ColorPaletteResources { Accent = Palette.Heat(0.75), RegionColor = Palette.Backdrop, ChromeMediumLow = Palette.Raised };
        Styles.Add(theme);

        // A tip lies over the next control, and must not take the click that is meant for that.
        Styles.Add(new Style(each => each.OfType<ToolTip>())
        {
            Setters = { new Setter(InputElement.IsHitTestVisibleProperty, false) },
        });
        Resources["ControlContentThemeFontSize"] = 16.0;
        Resources["ContentControlThemeFontFamily"] = TextCache.Family;
        Resources["ControlCornerRadius"] = new CornerRadius(7);

        // With no compositor, a round popup has white corners.
        Resources["OverlayCornerRadius"] = default(CornerRadius);
        Resources["SliderPreContentMargin"] = Resources["SliderPostContentMargin"] = new GridLength(6);
        foreach (string key in (string[])["ButtonBackground", "ToggleButtonBackground", "ComboBoxBackground", "TextControlBackground", "ButtonBackgroundDisabled"])
        {
            Resources[key] = Palette.Raised.Brush();
        }

        Resources["ComboBoxBorderBrush"] = Resources["TextControlBorderBrush"] = Palette.Grid.Brush();
    }
}
