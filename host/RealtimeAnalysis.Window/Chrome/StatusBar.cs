using Avalonia.Controls;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Window.Drawing;
using RealtimeAnalysis.Window.Link;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The choice of engine, its load and lost frames, the pitch standard that it hears, and the latest message.</summary>
internal sealed class StatusBar
{
    private const string IdleNotice = "The engine gets no audio blocks. Is its track or its DAW's audio switched off?";

    private readonly Session session;
    private readonly Errands errands;
    private readonly ComboBox engines = new ComboBox { PlaceholderText = "No engine", Width = 190, IsTextSearchEnabled = false }.Named("Engine", "The engine that this window shows and plays");
    private readonly TextBlock health = Widgets.Label("").Named("Load", "The share of its time that the engine needs, and frames that never reached this window");
    private readonly TextBlock standard = Widgets.Label("", isMuted: false).Named("Standard", "The pitch standard of the audio input. From 50% sure, the tuning follows it");
    private readonly TextBlock message = Widgets.Label("").Named("Message");
    private readonly Button takeOver, allow;
    private RunningEngine[] listed = [];
    private string askedHost = "";
    private bool isShowing;

    public StatusBar(Session session, Errands errands, Control actions, bool choosesEngine)
    {
        (this.session, this.errands) = (session, errands);
        (health.MinWidth, message.FontSize, message.MaxLines, message.TextWrapping) = (140, 14, 2, Avalonia.Media.TextWrapping.Wrap);
        engines.IsEnabled = choosesEngine;
        engines.DropDownOpened += (_, _) => session.Directory.RefreshLabels();
        engines.SelectionChanged += (_, _) =>
        {
            if (!isShowing && engines.SelectedIndex >= 0)
            {
                session.Link.Choose(listed[engines.SelectedIndex].SocketPath);
            }
        };
        takeOver = Widgets.Button("Take over", "Take the place of an MTS-ESP master that has crashed", () => session.Link.Send(client => client.TakeOverMtsEsp()));
        allow = Widgets.Button("Allow", "Send OSC to this host, now and whenever settings name it", () => session.SetOscHost(askedHost));
        Content = Widgets.Columns("Auto,Auto,Auto,*,Auto", engines, health, standard, message, Widgets.Row(takeOver, allow, actions));
        Content.Height = 36;
    }

    public Control Content { get; }

    public void Show()
    {
        ShowEngines();
        health.Text = session.Engine is null ? "" : $"load {session.Load * 100:F0}%   lost {session.Now.Frame.LostFrames}";
        standard.IsVisible = session.Engine is not null && session[ParameterId.FollowAudio] != 0;
        standard.Text = session.Now.StandardText;
        var status = session.Engine?.Status ?? default;
        takeOver.IsVisible = status.Notices.HasFlag(Notices.MtsEspHasAnotherMaster)
            && !status.Notices.HasFlag(Notices.MtsEspIsNotShared);
        bool isAsking = status.Notices.HasFlag(Notices.OscHostNotAgreed);
        askedHost = isAsking ? session.Engine!.Tables.OscHost.ToString() : "";

        // Only beside the sentence that names the host.
        allow.IsVisible = isAsking && errands.Message is null;
        IEnumerable<string> sentences = status.Describe(TextFile.Printable(askedHost))
            .Concat(session.Host.State?.Warnings.Select(TextFile.Printable) ?? []);
        string notice = string.Join(' ', session.IsIdle ? sentences.Append(IdleNotice) : sentences);
        bool isWarning = errands.Message is null ? notice.Length > 0 : errands.IsFailure;
        string text = (isWarning ? "⚠ " : "") + (errands.Message ?? notice);
        if (message.Text != text)
        {
            (message.Text, message.Foreground) = (text, (isWarning ? Palette.Alarm : Palette.Ink).Brush());
            ToolTip.SetTip(message, text.Length > 0 ? text : null);
        }
    }

    private void ShowEngines()
    {
        // The connected engine may have been renamed, or may lie outside the link folder.
        RunningEngine[] current = session.Engine is { } engine ? [new(engine.SocketPath, engine.Status.Label.ToString())] : [];
        RunningEngine[] running = [.. session.Directory.Engines.Concat(current).GroupBy(each => each.SocketPath).Select(same => same.Last())];
        isShowing = true;
        if (!running.SequenceEqual(listed))
        {
            listed = running;
            engines.ItemsSource = running.Select((each, index) => $"{(running.Length > 1 ? $"{index + 1}. " : "")}{TextFile.Printable(each.Label)}").ToList();
        }

        engines.SelectedIndex = Array.FindIndex(listed, each => each.SocketPath == session.Engine?.SocketPath);
        isShowing = false;
    }
}
