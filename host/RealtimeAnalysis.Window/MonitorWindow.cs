using System.Diagnostics;
using Avalonia;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.Media;
using Avalonia.Threading;
using Avalonia.VisualTree;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Window.Chrome;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;
using RealtimeAnalysis.Window.Views;
using Page = RealtimeAnalysis.Window.Chrome.Page;

namespace RealtimeAnalysis.Window;

/// <summary>The window: tabs above, a page, and the status below. It is laid out for 1280 x 720 and scaled as a whole to any other size.</summary>
internal sealed class MonitorWindow : Avalonia.Controls.Window, IDisposable
{
    public static readonly Size DesignSize = new(1280, 720);

    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(200);

    private readonly Errands errands = new();
    private readonly Spectrogram spectrogram;
    private readonly TypingPiano piano;
    private readonly ParameterControls controls;
    private readonly PlayBar playBar;
    private readonly FileActions actions;
    private readonly StatusBar status;
    private readonly SetupPage setup;
    private readonly Page[] pages;
    private readonly Page waiting = new("waiting", new WaitingView(), null);
    private readonly ToggleButton[] tabs;
    private readonly ToggleButton tempered, just;
    private readonly Decorator stage = new();
    private readonly LayoutTransformControl scaler;
    private readonly DispatcherTimer timer;
    private DrawnView[] views = [];
    private int chosen, isRefreshQueued;
    private long statusTimestamp;
    private bool isClosed;

    public MonitorWindow(WindowOptions options, IFileChooser? chooser = null)
    {
        chooser ??= new SystemFileChooser(this);
        Session = new Session(options.LinkFolder, options.SocketPath);
        (spectrogram, piano, controls) = (new Spectrogram(Session.Timeline), new TypingPiano(Session.Player), new ParameterControls(Session, errands));
        playBar = new PlayBar(Session, controls, errands, options.TakeFolder);
        var presets = new PresetBar(Session, errands, controls, options.TuningPresetFolder);
        EditorBar = options.IsEditor ? new EditorBar(controls, presets, LetGo) : null;
        setup = new SetupPage(Session, chooser, errands);
        Session.Host.Answered += answer => errands.Say(answer.Text, answer.IsFailure);
        pages = CreatePages(
            new ScaleBar(Session, chooser, errands, options.PresetFolder), options.IsEditor ? null : presets);
        chosen = Array.FindIndex(pages, page => page.Name == options.View);
        actions = new FileActions(Session, chooser, errands, () => Shown);
        status = new StatusBar(Session, errands, actions.Content, choosesEngine: !options.IsEditor);
        tabs = [.. pages.Select((page, index) =>
            Widgets.Toggle(
                page.Title, $"{page.Purpose} (F{(index == SetupIndex ? 12 : index + 1)})", () => chosen = index))];
        tempered = Widgets.Toggle("Tempered", "Equal temperament (F10)", () => Session.IsJust = false);
        just = Widgets.Toggle("Just", "Just intonation (F10)", () => Session.IsJust = true);
        var panic = Widgets.Button("Panic", "End every note (Esc)", Panic);
        (panic.BorderBrush, panic.BorderThickness, panic.Margin) = (Palette.Alarm.Brush(), new Thickness(2), new Thickness(14, 0, 0, 0));
        var top = Widgets.Columns("*,Auto", Widgets.Row(tabs), Widgets.Row(tempered, just, panic));
        top.SetValue(TextBlock.FontSizeProperty, 18);
        Grid rows = EditorBar is null
            ? Widgets.Rows("Auto,*,Auto", top, stage, status.Content)
            : Widgets.Rows("Auto,Auto,*,Auto", top, EditorBar.Content, stage, status.Content);
        scaler =
            new LayoutTransformControl { Child = new Border { Padding = new Thickness(Widgets.Gap), Child = rows } };

        (Content, Background, FontFamily, FontSize) = (scaler, Palette.Backdrop.Brush(), TextCache.Family, 16);
        (Width, Height, MinWidth, MinHeight) = (options.Size.Width, options.Size.Height, DesignSize.Width / 2, DesignSize.Height / 2);
        TransparencyBackgroundFallback = Brushes.Transparent;
        TextOptions.SetTextRenderingMode(this, TextRenderingMode.Antialias);
        WindowStartupLocation = WindowStartupLocation.CenterScreen;
        WindowState = options.IsFullScreen ? WindowState.FullScreen : WindowState.Normal;
        AddHandler(KeyDownEvent, OnAnyKeyDown, RoutingStrategies.Tunnel);
        AddHandler(KeyUpEvent, (_, key) => piano.KeyUp(key.PhysicalKey), RoutingStrategies.Tunnel);
        AddHandler(Button.ClickEvent, (_, _) => Refresh(isUrgent: true));
        Deactivated += (_, _) => LetGo();
        Session.Link.Received += QueueRefresh;
        timer = new DispatcherTimer(StatusInterval / 2, DispatcherPriority.Background, (_, _) => Refresh());
        timer.Start();
        Refresh(isUrgent: true);
    }

    /// <summary>Raised each time the views have been told to draw a new frame.</summary>
    public event Action? Refreshed;

    public Session Session { get; }

    /// <summary>Null in a separate window.</summary>
    public EditorBar? EditorBar { get; }

    private static int SetupIndex => WindowOptions.Views.Length;

    private bool HasSetup => Session.Host.State is not null;

    private int ShownIndex => chosen == SetupIndex && !HasSetup ? 0 : chosen;

    private Page Shown => Session.Engine is null ? waiting : pages[ShownIndex];

    public void Dispose()
    {
        if (!isClosed)
        {
            isClosed = true;
            timer.Stop();
            errands.Run(playBar.Stop);
            Session.Dispose();
            spectrogram.Dispose();
        }
    }

    protected override Size MeasureOverride(Size availableSize)
    {
        double scale = Math.Min(availableSize.Width / DesignSize.Width, availableSize.Height / DesignSize.Height);
        if (double.IsNormal(scale) && (scaler.LayoutTransform as ScaleTransform)?.ScaleX != scale)
        {
            scaler.LayoutTransform = new ScaleTransform(scale, scale);
        }

        return base.MeasureOverride(availableSize);
    }

    protected override void OnClosed(EventArgs e)
    {
        Dispose();
        base.OnClosed(e);
    }

    private Page[] CreatePages(ScaleBar scaleBar, PresetBar? presets)
    {
        var editor = new ScaleEditorView(Session);
        var overview = Widgets.Rows(
            "*,*",
            Widgets.Columns("*,*", new RoughnessView(Session, spectrogram), new TonnetzView(Session)),
            Widgets.Columns("*,*", new LatticeView(Session), new PersistenceView(Session)));
        (Control Content, Func<IEnumerable<string>>? Data)[] contents =
        [
            (overview, () => ViewData.Roughness(Session.Timeline)),
            (new RoughnessView(Session, spectrogram), () => ViewData.Roughness(Session.Timeline)),
            (new TonnetzView(Session), () => ViewData.Heights(Session.Now)),
            (new PersistenceView(Session), () => ViewData.Diagrams(Session.Now, Session.Reference)),
            (new LatticeView(Session), () => ViewData.Notes(Session.Now)),
            (Widgets.Rows("Auto,*", scaleBar.Create(controls, editor), editor), () => ViewData.Scale(Session.Scale.Set)),
            (Widgets.Rows("Auto,1.3*,*", playBar.Content, new StripView(Session), new PianoView(Session, piano)), () => ViewData.Notes(Session.Now)),
            (SettingsPage.Create(Session, controls, presets), null),
        ];

        return
        [
            .. contents.Zip(WindowOptions.Views, (page, name) => new Page(name, page.Content, page.Data)),
            new Page(WindowOptions.SetupView, setup.Content, null),
        ];
    }

    private void QueueRefresh(in Frame frame)
    {
        if (Interlocked.Exchange(ref isRefreshQueued, 1) == 0)
        {
            Dispatcher.Post(() => Refresh(), DispatcherPriority.Input);
        }
    }

    /// <param name="isUrgent">Whether the user has just done something, which must show even if no frame has come.</param>
    private void Refresh(bool isUrgent = false)
    {
        Volatile.Write(ref isRefreshQueued, 0);
        if (isClosed)
        {
            return;
        }

        bool hasNews = Session.Update();
        if (stage.Child != Shown.Content)
        {
            LetGoOfViews();
            stage.Child = Shown.Content;
            views = [.. Shown.Content.GetSelfAndVisualDescendants().OfType<DrawnView>()];
            isUrgent = true;
        }

        controls.Show();
        if (stage.Child == setup.Content)
        {
            setup.Show();
        }

        if (isUrgent || Stopwatch.GetElapsedTime(statusTimestamp) >= StatusInterval)
        {
            statusTimestamp = Stopwatch.GetTimestamp();
            ShowBars();
        }

        if (hasNews || isUrgent)
        {
            Array.ForEach(views, view => view.Refresh(isUrgent));
            Refreshed?.Invoke();
        }
    }

    private void ShowBars()
    {
        Title = Session.Engine is { } engine ? $"{engine.Status.Label} - RealtimeAnalysis" : "RealtimeAnalysis";
        foreach (var (index, tab) in tabs.Index())
        {
            tab.ShowChosen(index == ShownIndex);
        }

        tabs[SetupIndex].IsVisible = HasSetup;
        tempered.ShowChosen(!Session.IsJust);
        just.ShowChosen(Session.IsJust);
        playBar.Show();
        actions.Show();
        status.Show();
    }

    private void OnAnyKeyDown(object? sender, KeyEventArgs e)
    {
        Action? command = e.Key switch
        {
            _ when (e.KeyModifiers & ~KeyModifiers.Shift) != 0 => null,
            >= Key.F1 and <= Key.F8 => () => chosen = e.Key - Key.F1,
            Key.F9 => actions.Freeze,
            Key.F10 => () => Session.IsJust = !Session.IsJust,
            Key.F11 => () => WindowState = WindowState == WindowState.FullScreen ? WindowState.Normal : WindowState.FullScreen,
            Key.F12 when HasSetup => () => chosen = SetupIndex,
            Key.Escape when e.Source is not (ComboBoxItem or ComboBox { IsDropDownOpen: true }) => Panic,
            _ => null,
        };
        command?.Invoke();
        e.Handled = command is not null || (e.Source is not TextBox && (e.KeyModifiers & ~KeyModifiers.Shift) == 0 && piano.KeyDown(e.PhysicalKey));
        if (e.Handled)
        {
            Refresh(isUrgent: true);
        }
    }

    private void Panic()
    {
        LetGo();
        Session.Player.Panic();
    }

    /// <summary>For when the window will not hear keys and fingers come up.</summary>
    public void LetGo()
    {
        controls.LetGo();
        piano.ReleaseAll();
        LetGoOfViews();
    }

    private void LetGoOfViews() => Array.ForEach(views, view => view.LetGo());
}
