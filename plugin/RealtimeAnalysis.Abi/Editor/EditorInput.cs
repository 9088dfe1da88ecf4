namespace RealtimeAnalysis.Abi.Editor;

public enum InputKind
{
    Move,
    Down,
    Up,
    Wheel,
    KeyDown,
    KeyUp,
    Text,

    /// <summary>The DAW has taken its keys back.</summary>
    Blur,
}

[Flags]
public enum InputModifiers
{
    None = 0,
    Shift = 1,
    Control = 2,
    LeftButton = 4,
}

/// <summary>Something that the user did in the DAW's frame, at a place in pixels.</summary>
/// <param name="Value">
/// For a button, 0 for the left and 1 for the right. For the wheel, 120 a notch away from the user. For a key, its
/// place as Linux numbers it, which for the main block is the PC's scan code. For text, a UTF-16 unit.
/// </param>
public readonly record struct EditorInput(
    InputKind Kind, int X = 0, int Y = 0, int Value = 0, InputModifiers Modifiers = InputModifiers.None);
