using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>Up to 255 bytes of UTF-8, held in place. Longer text is cut between characters.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public struct ShortText
{
    /// <summary>In bytes.</summary>
    public const int Capacity = 255;

    private Bytes bytes;
    private byte length;

    /// <summary>Takes text up to any zero.</summary>
    public ShortText(ReadOnlySpan<char> text)
    {
        int end = text.IndexOf('\0');
        Utf8.FromUtf16(end < 0 ? text : text[..end], bytes, out _, out int written);
        length = (byte)written;
    }

    /// <summary>Takes UTF-8 up to any zero, mending what is malformed.</summary>
    public ShortText(ReadOnlySpan<byte> text)
    {
        Span<char> characters = stackalloc char[Capacity];
        Utf8.ToUtf16(text, characters, out _, out int written);
        this = new ShortText(characters[..written]);
    }

    /// <summary>The UTF-8.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<byte> Span => bytes[..length];

    /// <summary>The only member that allocates.</summary>
    public override readonly string ToString() => Encoding.UTF8.GetString(Span);

    [InlineArray(Capacity)]
    private struct Bytes
    {
        private byte first;
    }
}
