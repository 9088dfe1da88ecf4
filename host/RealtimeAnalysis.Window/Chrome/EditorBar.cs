using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>What an editor in a DAW keeps at hand above every view.</summary>
internal sealed class EditorBar
{
    private readonly ToggleButton typing;

    public EditorBar(ParameterControls controls, PresetBar presets, Action letGo)
    {
        const string Tip = "Play the computer's keyboard as a piano. While this is off, the DAW keeps its keys";
        typing = Widgets.Toggle("Type notes", Tip, letGo);
        typing.Focusable = false;
        Content = Widgets.Columns(
            "1.5*,*,Auto,Auto,114,Auto,1.3*,Auto,Auto,Auto,Auto",
            presets.List,
            presets.Name,
            presets.SaveButton,
            Widgets.Label("Mode"),
            controls.For(ParameterId.Mode),
            Widgets.Label("Output"),
            controls.For(ParameterId.Output),
            Widgets.Label("Follow audio"),
            controls.For(ParameterId.FollowAudio),
            typing,
            Widgets.Button("Window", "Move to a separate window, which also opens and saves files", Leave));
        Content.Height = 36;
    }

    public Control Content { get; }

    public bool IsTyping
    {
        get => typing.IsChecked == true;
        set => typing.IsChecked = value;
    }

    public bool WantsOwnWindow { get; private set; }

    private void Leave() => WantsOwnWindow = true;
}
