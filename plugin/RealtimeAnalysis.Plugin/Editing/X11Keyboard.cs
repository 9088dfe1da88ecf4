using RealtimeAnalysis.Abi.Editor;
using static RealtimeAnalysis.Abi.Windowing.Xcb;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>Borrows the DAW's keyboard for a frame, on that frame's thread.</summary>
/// <remarks>
/// Many window managers give the focus to the DAW's window at each click, even one inside the frame. So a lost focus
/// counts only if no click comes with it. Otherwise it is taken back.
/// </remarks>
internal sealed unsafe class X11Keyboard(nint connection, uint window, uint otherEvents, EditorSession session)
{
    public const int FirstKeyCode = 8, ClickMilliseconds = 250;

    private readonly bool[] isDown = new bool[256];
    private bool hasKeys, isButtonDown;
    private uint formerFocus;
    private long? lostTicks;
    private long clickEndTicks;

    private uint Focus => Ask<uint>(connection, xcb_get_input_focus(connection), offset: 8);

    public void Notice(in InputEvent taken)
    {
        switch (taken.Type & 0x7F)
        {
            case KeyPress or KeyRelease:
                isDown[taken.Detail] = (taken.Type & 0x7F) == KeyPress;
                break;
            case FocusOut when hasKeys:
                lostTicks ??= Environment.TickCount64;
                break;
            case ButtonPress:
                // The focus may move after a short click is over.
                (isButtonDown, clickEndTicks) = (true, Environment.TickCount64 + ClickMilliseconds);
                break;
            case ButtonRelease:
                isButtonDown = false;
                break;
        }
    }

    /// <summary>While the frame asks for no keys, X11 hands them to the DAW's window above it.</summary>
    public void Hold(bool wantsKeys)
    {
        if (wantsKeys != hasKeys)
        {
            uint events = otherEvents | (wantsKeys ? KeyEvents : 0), focus = Focus;
            (hasKeys, formerFocus, lostTicks) = (wantsKeys, focus == window ? formerFocus : focus, null);
            _ = xcb_change_window_attributes(connection, window, EventMask, &events);
            if (wantsKeys || focus == window)
            {
                _ = xcb_set_input_focus(connection, RevertToParent, wantsKeys ? window : formerFocus, 0);
            }
        }
        else if (lostTicks is { } lost)
        {
            Settle(lost);
        }
    }

    private void Settle(long lost)
    {
        if (isButtonDown || lost < clickEndTicks)
        {
            _ = xcb_set_input_focus(connection, RevertToParent, window, 0);
        }

        if (Focus == window)
        {
            lostTicks = null;
            ReleaseKeysThatRose();
        }
        else if (Environment.TickCount64 - lost > ClickMilliseconds)
        {
            lostTicks = null;
            session.Take(new EditorInput(InputKind.Blur));
        }
    }

    /// <summary>Their releases went to the DAW.</summary>
    private void ReleaseKeysThatRose()
    {
        for (int code = FirstKeyCode; code < isDown.Length; code++)
        {
            if (isDown[code] && !IsDownNow(code))
            {
                isDown[code] = false;
                session.Take(new EditorInput(InputKind.KeyUp, Value: code - FirstKeyCode));
            }
        }
    }

    private bool IsDownNow(int code) =>
        (Ask<byte>(connection, xcb_query_keymap(connection), offset: 8 + (code / 8)) & (1 << (code % 8))) != 0;
}
