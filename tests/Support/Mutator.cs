namespace RealtimeAnalysis.Tests;

internal static class Mutator
{
    /// <summary>A copy with a few bytes changed, dropped or repeated, or cut short.</summary>
    public static byte[] Mutate(this Random random, byte[] original)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = random.Next(1, Math.Min(16, bytes.Count - at) + 1);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, random.Next(2) == 0 ? length : bytes.Count - at);
                    break;
                case 1:
                    bytes.InsertRange(at, bytes.GetRange(at, length));
                    break;
                default:
                    bytes[at] = random.Next(2) == 0 ? (byte)random.Next(256) : ((byte[])[0, 0x7F, 0x80, 0xFF])[random.Next(4)];
                    break;
            }
        }

        return [.. bytes];
    }
}
