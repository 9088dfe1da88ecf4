using System.Text;
using System.Text.Unicode;

namespace RealtimeAnalysis.Offline.Files;

/// <summary>Text as editors on any system save it.</summary>
internal static class TextFile
{
    /// <summary>Reads UTF-8, UTF-16 and UTF-32, and takes anything else for Windows-1252, of which Latin-1 is a part.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };

        // DOS editors end a file with Control-Z.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\x1A', '\0');
    }

    /// <summary>Makes a user's text safe to print on one line of a terminal or a picture.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>The start of a user's text, to stand in a message.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 40 ? text[..40] + "..." : text)}'";
}
