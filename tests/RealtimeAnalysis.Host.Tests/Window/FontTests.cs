using System.Text.RegularExpressions;
using Avalonia.Media.TextFormatting;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Host.Tests;

public sealed class FontTests
{
    [Fact]
    public Task EveryLetterInTheWindowsSourceIsDrawnFromAFontThatShips() => Desk.Use(null, _ =>
    {
        string source = string.Concat(Directory
            .GetFiles(Repository.PathOf("host/RealtimeAnalysis.Window"), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText));
        string letters = string.Concat(Regex.Replace(source, @"[\x00-\x7F]", "").Distinct());
        Assert.Contains('♯', letters);
        foreach (TextStyle style in (TextStyle[])[TextStyle.Note, TextStyle.Note with { IsBold = true }])
        {
            using TextLayout text = new TextCache().Shape($"C{letters}", style, maxWidth: 10_000, maxLines: 1);
            ShapedBuffer[] runs =
                [.. text.TextLines[0].TextRuns.OfType<ShapedTextRun>().Select(run => run.ShapedBuffer)];
            Assert.All(runs, run => Assert.Matches("^(Inter|Accidentals)", run.GlyphTypeface.FamilyName));
            Assert.Equal(1 + letters.Length, runs.Sum(run => run.Count(glyph => glyph.GlyphIndex != 0)));
        }

        return Task.CompletedTask;
    });
}
