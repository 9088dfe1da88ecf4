using System.Text;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli.Output;

/// <summary>Aligned columns on standard output. A row is never wrapped, so that it can be searched and cut.</summary>
internal static class Table
{
    /// <summary>Columns of numbers are set to the right.</summary>
    public static void Print(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] lines = [headings, .. rows.Select(row => row.Select(TextFile.Printable).ToArray())];
        int[] widths = [.. headings.Select((_, column) => lines.Max(line => line[column].Length))];
        bool[] isNumeric = [.. headings.Select((_, column) => lines.Skip(1).All(line => line[column].All(letter => char.IsAsciiDigit(letter) || ".:+-%".Contains(letter))))];
        StringBuilder text = new();
        foreach (string[] line in lines)
        {
            text.AppendLine(string.Join("  ", line.Select((cell, column) => isNumeric[column] ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]))).TrimEnd());
        }

        Console.Out.Write(text.ToString());
    }

    /// <summary>Minutes and seconds.</summary>
    public static string Clock(double seconds) => $"{Math.Floor(Math.Round(seconds, 2) / 60):0}:{Math.Round(seconds, 2) % 60:00.00}";
}
