using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace RealtimeAnalysis.Abi;

/// <summary>Memory and text as C has them.</summary>
public static unsafe class Native
{
    /// <summary>Copies a value to memory that never moves. It lasts until the caller frees it.</summary>
    public static T* Keep<T>(T value) where T : unmanaged => KeepAll([value]);

    public static T* KeepAll<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        var kept = (T*)NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        values.CopyTo(new Span<T>(kept, values.Length));
        return kept;
    }

    public static byte* KeepText(string text) => (byte*)Marshal.StringToCoTaskMemUTF8(text);

    /// <summary>Empty for null.</summary>
    public static ReadOnlySpan<byte> Bytes(byte* text) => MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text);

    /// <summary>Writes text with its closing zero, cut to fit.</summary>
    public static void Write(ReadOnlySpan<char> text, byte* target, int capacity)
    {
        Utf8.FromUtf16(text, new Span<byte>(target, capacity - 1), out _, out int length);
        target[length] = 0;
    }

    public static void Write(ReadOnlySpan<char> text, char* target, int capacity)
    {
        int length = Math.Min(text.Length, capacity - 1);
        text[..length].CopyTo(new Span<char>(target, length));
        target[length] = '\0';
    }

    /// <summary>One channel of a host's buffers, or nothing if the host gave none.</summary>
    public static Span<float> Channel(float** channels, long count, int index, int frames) =>
        channels != null && index < count && channels[index] != null ? new Span<float>(channels[index], frames) : default;
}
