using System.Diagnostics;
using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.VisualTree;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Window;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Files;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>The real window with no screen, linked to real engines, and a user's hands on it.</summary>
internal sealed class Desk : IFileChooser, IDisposable
{
    private static readonly HeadlessUnitTestSession Headless = HeadlessUnitTestSession.StartNew(typeof(Desk), AvaloniaTestIsolationLevel.PerAssembly);

    private readonly ScratchFolder folder = new();
    private readonly List<PumpedEngine> engines = [];
    private string chosenPath;

    private Desk(Size size)
    {
        Window = new MonitorWindow(new WindowOptions
        {
            Size = size,
            LinkFolder = PathOf("link"),
            PresetFolder = PathOf("scales"),
            TakeFolder = PathOf("takes"),
            TuningPresetFolder = PathOf("presets")
        }, this);
        Window.Show();
    }

    public MonitorWindow Window { get; }

    /// <summary>The engine that was started last.</summary>
    public PumpedEngine Engine => engines[^1];

    public IEnumerable<Control> Controls => Window.GetVisualDescendants().OfType<Control>().Where(control => control.IsEffectivelyVisible);

    /// <summary>All the words in the window.</summary>
    public string Words
    {
        get
        {
            Window.CaptureRenderedFrame()?.Dispose();
            return string.Join('\n', Controls.OfType<TextBlock>().Select(text => text.Text).Concat(Controls.OfType<DrawnView>().SelectMany(view => view.Texts).Select(text => text.Text)));
        }
    }

    public static AppBuilder BuildAvaloniaApp() => MonitorApp.Configure().UseSkia().UseHarfBuzz().UseHeadless(new AvaloniaHeadlessPlatformOptions { UseHeadlessDrawing = false, OverlayPopups = true, Fps = 2 });

    /// <summary>Runs a test on the window's thread, at a view of one engine or, with no view, before any engine runs.</summary>
    public static Task Use(string view, Func<Desk, Task> test, int width = 1280, int height = 720) => Headless.Dispatch(
        async () =>
        {
            using var desk = new Desk(new Size(width, height));
            if (view is not null)
            {
                desk.StartEngine("Piano");
                await desk.Until(() => desk.Window.Session.Timeline.End > 0, "the first frame");
                desk.Open(view);
            }

            await test(desk);
            return true;
        },
        CancellationToken.None);

    public string PathOf(string name) => folder.PathOf(name);

    public PumpedEngine StartEngine(string label)
    {
        engines.Add(new PumpedEngine(label, PathOf("link")));
        return Engine;
    }

    /// <summary>Runs the engines and the window until something has happened.</summary>
    public async Task Until(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(2))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(1))
            {
                Assert.Fail($"Gave up waiting for {what}. The window says: {Words.Replace('\n', '|')}");
            }

            engines.ForEach(engine => engine.Pump());
        }
    }

    public Task UntilItSays(string text) => Until(() => Words.Contains(text, StringComparison.Ordinal), $"\"{text}\"");

    /// <summary>Waits until the window has taken in the engine's echo of its edits.</summary>
    public Task Settle()
    {
        Engine.Pump();
        return Until(() => Enum.GetValues<ParameterId>().All(id => id == ParameterId.Roughness || Window.Session.Engine.Values[(int)id] == Engine[id]), "the echo");
    }

    /// <summary>Plays each chord for a number of frames, all of which the window takes in.</summary>
    public async Task Play(int frames, params int[][] chords)
    {
        foreach (int[] chord in chords)
        {
            Engine.Hold(chord);
            long end = Window.Session.Timeline.End + frames;
            await Until(() => Window.Session.Timeline.End >= end, "a chord to end");
        }
    }

    public T Find<T>(string name = null)
        where T : Control
    {
        Window.UpdateLayout();
        return Controls.OfType<T>().Single(control => name is null || AutomationProperties.GetName(control) == name);
    }

    public Point OnWindow(Visual visual, Point point) => visual.TranslatePoint(point, Window).Value;

    public void Open(string view) => Type(
        view == WindowOptions.SetupView ? PhysicalKey.F12 : PhysicalKey.F1 + Array.IndexOf(WindowOptions.Views, view));

    public void Type(params PhysicalKey[] keys)
    {
        foreach (var key in keys)
        {
            Press(key);
            Release(key);
        }
    }

    public void Press(params PhysicalKey[] keys) => Array.ForEach(keys, key => Window.KeyPressQwerty(key, RawInputModifiers.None));

    public void Release(params PhysicalKey[] keys) => Array.ForEach(keys, key => Window.KeyReleaseQwerty(key, RawInputModifiers.None));

    public void Click(Point point, MouseButton button = MouseButton.Left)
    {
        Window.MouseDown(point, button);
        Window.MouseUp(point, button);
    }

    public void Click(Control control) => Click(OnWindow(control, new Rect(control.Bounds.Size).Center));

    /// <param name="file">What the user picks, if the button asks.</param>
    public void Click(string button, string file = null)
    {
        chosenPath = file is null ? null : PathOf(file);
        Click(Find<Button>(button));
    }

    public void Choose(string list, string item)
    {
        Click(Find<ComboBox>(list));
        Window.UpdateLayout();
        Click(Controls.OfType<ComboBoxItem>().Single(each => (string)each.Content == item));
    }

    public void Enter(string field, string text)
    {
        var box = Find<TextBox>(field);
        Click(box);
        box.SelectAll();
        Window.KeyTextInput(text);
        Type(PhysicalKey.Enter);
    }

    public void Dispose()
    {
        Window.Close();
        engines.ForEach(engine => engine.Dispose());
        folder.Dispose();
    }

    Task<string> IFileChooser.OpenAsync(string title, string[] patterns) => Task.FromResult(chosenPath);

    Task<string> IFileChooser.SaveAsync(string title, string name, string folder) => Task.FromResult(chosenPath);
}
