using Avalonia.Controls;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The strip's controls: its scale, level and delay, and the record button.</summary>
internal sealed class PlayBar
{
    private readonly Session session;
    private readonly Errands errands;
    private readonly string takeFolder;
    private readonly Button record;

    public PlayBar(Session session, ParameterControls controls, Errands errands, string takeFolder)
    {
        (this.session, this.errands, this.takeFolder) = (session, errands, takeFolder);
        record = Widgets.Button("Record", $"Record what is played in this window, to {takeFolder}", () => errands.Run(session.Player.Take is null ? Start : Stop));
        (record.Width, record.HorizontalContentAlignment) = (140, Avalonia.Layout.HorizontalAlignment.Center);
        Content = Widgets.Columns(
            "Auto,160,Auto,90,Auto,*,Auto,*,Auto,Auto,Auto",
            Widgets.Label("Scale"),
            controls.For(ParameterId.Scale),
            Widgets.Label("on"),
            controls.For(ParameterId.Tonic),
            Widgets.Label("Level"),
            controls.For(ParameterId.VoiceLevel),
            Widgets.Label("Delay"),
            controls.For(ParameterId.StripDelay),
            Widgets.Label("Voice for keys"),
            controls.For(ParameterId.Voice),
            record);
        Content.Height = 36;
    }

    public Control Content { get; }

    public void Show()
    {
        errands.Run(CatchUp);
        record.Content = session.Player.Take is { } take ? $"■ Stop {(int)take.Length.TotalMinutes}:{take.Length.Seconds:00}" : "● Record";
    }

    /// <summary>Completes the take, if there is one.</summary>
    public string? Stop()
    {
        using var take = session.Player.Take;
        session.Player.Take = null;
        take?.Finish();
        return take is null ? null : $"Saved {take.Path}.";
    }

    private string Start()
    {
        session.Player.Take = new Take(session, takeFolder);
        return $"Recording to {session.Player.Take.Path}.";
    }

    private string? CatchUp()
    {
        try
        {
            session.Player.Take?.CatchUp();
            return null;
        }
        catch (IOException)
        {
            using var failed = session.Player.Take;
            session.Player.Take = null;
            throw;
        }
    }
}
