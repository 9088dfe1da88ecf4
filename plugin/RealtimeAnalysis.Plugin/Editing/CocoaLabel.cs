using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>Words in a macOS host's frame, which cannot show the editor. Main thread. Untried.</summary>
internal sealed partial class CocoaLabel : IDisposable
{
    public const int Width = 560, Height = 24;

    private const string Runtime = "/usr/lib/libobjc.A.dylib";

    private readonly nint label;

    public CocoaLabel(nint parent, string words)
    {
        nint utf8 = Marshal.StringToCoTaskMemUTF8(words);
        nint text = Send(objc_getClass("NSString"), "stringWithUTF8String:", utf8);
        Marshal.FreeCoTaskMem(utf8);
        label = Send(Send(objc_getClass("NSTextField"), "labelWithString:", text), "retain");
        _ = Send(parent, "addSubview:", label);
    }

    public void Dispose() => _ = Send(label, "removeFromSuperview") | Send(label, "release");

    private static nint Send(nint target, string selector, nint argument = 0) =>
        objc_msgSend(target, sel_registerName(selector), argument);

    [LibraryImport(Runtime, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint objc_getClass(string name);

    [LibraryImport(Runtime, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint sel_registerName(string name);

    [LibraryImport(Runtime)]
    private static partial nint objc_msgSend(nint target, nint selector, nint argument);
}
