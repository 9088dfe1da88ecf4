namespace RealtimeAnalysis.Tests;

internal static class Mutator
{
    private static readonly byte[][] Extremes =
        [[0], [0x7F], [0x80], [0xFF], [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0xFF], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [.. "99999"u8], [.. "\n"u8], [.. "-"u8]];

    /// <summary>A copy with a few bytes changed, added, dropped or repeated, or cut short.</summary>
    public static byte[] Mutate(this Random random, byte[] bytes)
    {
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            // Half of the edits fall in the header.
            int at = random.Next(Math.Min(bytes.Length, random.Next(2) == 0 ? 200 : int.MaxValue)), end = Math.Min(bytes.Length, at + (1 << random.Next(5)));
            byte[] patch = random.Next(2) == 0 ? Extremes[random.Next(Extremes.Length)] : [(byte)random.Next(256)];
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. patch, .. bytes[at..]],
                2 => [.. bytes[..at], .. bytes[end..]],
                3 => [.. bytes[..end], .. bytes[at..]],
                _ => [.. bytes[..at], .. patch, .. bytes.Skip(at + patch.Length)],
            };
        }

        return bytes;
    }
}
