using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>Up to 255 bytes of UTF-8, held in place. Longer text is cut between characters.</summary>
internal struct ShortText
{
    public const int Capacity = 255;

    private Bytes bytes;
    private byte length;

    public ShortText(ReadOnlySpan<char> text)
    {
        int end = text.IndexOf('\0');
        Utf8.FromUtf16(end < 0 ? text : text[..end], bytes, out _, out int written);
        length = (byte)written;
    }

    public ShortText(ReadOnlySpan<byte> text)
    {
        Span<char> characters = stackalloc char[Capacity];
        Utf8.ToUtf16(text, characters, out _, out int written);
        this = new ShortText(characters[..written]);
    }

    [UnscopedRef]
    public readonly ReadOnlySpan<byte> Span => bytes[..length];

    public override readonly string ToString() => Encoding.UTF8.GetString(Span);

    [InlineArray(Capacity)]
    private struct Bytes
    {
        private byte first;
    }
}
