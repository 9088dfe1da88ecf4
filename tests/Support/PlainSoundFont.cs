using System.Text;

namespace RealtimeAnalysis.Tests;

/// <summary>A SoundFont of one steady tone, which its drum kit plays a fifth higher. A sampled instrument is out of tune by more than what is to be measured.</summary>
internal static class PlainSoundFont
{
    private const int CycleSamples = 200, Cycles = 10, Length = CycleSamples * Cycles;
    private const int Instrument = 41, CoarseTune = 51, SampleId = 53, SampleModes = 54;

    public static string Write(string path)
    {
        int[] wave = [.. Enumerable.Range(0, Length + 46).Select(at => at >= Length ? 0 : (int)(9000 * Enumerable.Range(1, 6).Sum(n => Math.Sin(Math.Tau * n * at / CycleSamples) / n)))];
        File.WriteAllBytes(path, Chunk(
            "RIFF",
            Text("sfbk"),
            Chunk("LIST", Text("INFO"), Chunk("ifil", Words(2, 1)), Chunk("isng", Text("EMU8000", 8)), Chunk("INAM", Text("Plain", 6))),
            Chunk("LIST", Text("sdta"), Chunk("smpl", Words(wave))),
            Chunk(
                "LIST",
                Text("pdta"),
                Chunk("phdr", Text("Plain", 20), Words(0, 0, 0), new byte[12], Text("Kit", 20), Words(0, 128, 1), new byte[12], Text("EOP", 20), Words(0, 0, 2), new byte[12]),
                Chunk("pbag", Words(0, 0, 1, 0, 3, 0)),
                Chunk("pmod", new byte[10]),
                Chunk("pgen", Words(Instrument, 0, CoarseTune, 7, Instrument, 0, 0, 0)),
                Chunk("inst", Text("Plain", 20), Words(0), Text("EOI", 20), Words(1)),
                Chunk("ibag", Words(0, 0, 2, 0)),
                Chunk("imod", new byte[10]),
                Chunk("igen", Words(SampleModes, 1, SampleId, 0, 0, 0)),
                Chunk("shdr", Text("A3", 20), Words(0, 0, Length, 0, CycleSamples, 0, Length - CycleSamples, 0, 220 * CycleSamples, 0, 57, 0, 1), Text("EOS", 46)))));
        return path;
    }

    private static byte[] Text(string text, int bytes = 4) => Encoding.ASCII.GetBytes(text.PadRight(bytes, '\0'));

    private static byte[] Words(params int[] words) => [.. words.SelectMany(word => new[] { (byte)word, (byte)(word >> 8) })];

    private static byte[] Chunk(string id, params byte[][] parts) => [.. Text(id), .. BitConverter.GetBytes(parts.Sum(part => part.Length)), .. parts.SelectMany(part => part)];
}
