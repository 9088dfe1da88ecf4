using Avalonia;
using Avalonia.Controls;
using Avalonia.Headless;
using Avalonia.Input;
using Avalonia.Interactivity;
using Avalonia.VisualTree;
using RealtimeAnalysis.Abi.Editor;
using static Avalonia.Input.PhysicalKey;

namespace RealtimeAnalysis.Window.Editing;

/// <summary>Does to the window what the user did in the DAW's frame.</summary>
internal sealed class EditorHands(MonitorWindow window)
{
    private const double WheelNotch = 120;

    /// <summary>By scan code, from 0.</summary>
    private static readonly PhysicalKey[] MainKeys =
    [
        None, Escape, Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0, Minus, Equal,
        Backspace, Tab, Q, W, E, R, T, Y, U, I, O, P, BracketLeft, BracketRight, Enter,
        ControlLeft, A, S, D, F, G, H, J, K, L, Semicolon, Quote, Backquote,
        ShiftLeft, Backslash, Z, X, C, V, B, N, M, Comma, Period, Slash, ShiftRight,
        NumPadMultiply, AltLeft, Space, CapsLock, F1, F2, F3, F4, F5, F6, F7, F8, F9, F10,
    ];

    private readonly List<EditorInput> inputs = [];

    public bool WantsKeys => IsInField || window.EditorBar is { IsTyping: true };

    private IInputElement Focused => window.FocusManager.GetFocusedElement() ?? window;

    private bool IsInField => Focused is TextBox;

    public void TakeAll(EditorSurface surface)
    {
        inputs.Clear();
        while (surface.TryReceive(out EditorInput input))
        {
            inputs.Add(input);
        }

        for (int at = 0; at < inputs.Count; at++)
        {
            // Only the last of a run of moves counts. X11 repeats a held key as a release and a press.
            (EditorInput input, EditorInput? next) = (inputs[at], at + 1 < inputs.Count ? inputs[at + 1] : null);
            bool isRepeat = input.Kind == InputKind.KeyUp && next == input with { Kind = InputKind.KeyDown };
            if (!isRepeat && !(input.Kind == InputKind.Move && next?.Kind == InputKind.Move))
            {
                Take(input);
                surface.Header.WindowBeat++;
            }
        }
    }

    private static PhysicalKey KeyAt(int place) => place switch
    {
        96 => Enter,
        102 => Home,
        103 => ArrowUp,
        105 => ArrowLeft,
        106 => ArrowRight,
        107 => End,
        108 => ArrowDown,
        111 => Delete,
        _ => MainKeys.ElementAtOrDefault(place),
    };

    private void Take(EditorInput input)
    {
        Point point = new Point(input.X, input.Y) / window.RenderScaling;
        MouseButton button = input.Value == 0 ? MouseButton.Left : MouseButton.Right;
        RawInputModifiers keys = (input.Modifiers.HasFlag(InputModifiers.Shift) ? RawInputModifiers.Shift : 0)
            | (input.Modifiers.HasFlag(InputModifiers.Control) ? RawInputModifiers.Control : 0);
        switch (input.Kind)
        {
            case InputKind.Move:
                bool isDrag = input.Modifiers.HasFlag(InputModifiers.LeftButton);
                window.MouseMove(point, keys | (isDrag ? RawInputModifiers.LeftMouseButton : 0));
                break;
            case InputKind.Down:
                if ((window.InputHitTest(point) as Visual)?.FindAncestorOfType<TextBox>(includeSelf: true) is null)
                {
                    LeaveField();
                }

                window.MouseDown(point, button, keys);
                break;
            case InputKind.Up:
                window.MouseUp(point, button, keys);
                break;
            case InputKind.Wheel:
                window.MouseWheel(point, new Vector(0, input.Value / WheelNotch), keys);
                break;
            case InputKind.KeyDown:
                RaiseKey(InputElement.KeyDownEvent, KeyAt(input.Value), keys);
                if (KeyAt(input.Value) is Enter or Escape)
                {
                    LeaveField();
                }

                break;
            case InputKind.KeyUp:
                RaiseKey(InputElement.KeyUpEvent, KeyAt(input.Value), keys);
                break;
            case InputKind.Text when IsInField:
                string text = $"{(char)input.Value}";
                Focused.RaiseEvent(new TextInputEventArgs { RoutedEvent = InputElement.TextInputEvent, Text = text });
                break;
            case InputKind.Blur:
                window.EditorBar?.IsTyping = false;
                window.LetGo();
                LeaveField();
                break;
        }
    }

    /// <summary>
    /// The platform's own way draws the window before and after each key, which would make notes late.
    /// </summary>
    private void RaiseKey(RoutedEvent kind, PhysicalKey key, RawInputModifiers modifiers) =>
        Focused.RaiseEvent(new KeyEventArgs
        {
            RoutedEvent = kind,
            Key = key.ToQwertyKey(),
            PhysicalKey = key,
            KeyModifiers = (KeyModifiers)modifiers,
        });

    private void LeaveField()
    {
        if (IsInField && window.Content is Control all)
        {
            all.Focusable = true;
            all.Focus();
        }
    }
}
