using System.Runtime.InteropServices;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Offline.Tests.Files;

public class AudioFileTests : WithPieces
{
    private const string MonoFormat = "666D7420 10000000 0100 0100 401F0000 803E0000 0200 1000";
    private const string Riff = "52494646 00000000 57415645";

    public AudioFileTests() => Wave("source.wav", Signals.Tones(44100, 2, 220, 277), [.. Signals.Tones(44100, 2, 220).Zip(Signals.Noise(88200, 1, 0.01f), (tone, noise) => tone + noise)]);

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("-b 8 -t wav")]
    [InlineData("-b 16 -t wav")]
    [InlineData("-b 24 -c 1 -t wav")]
    [InlineData("-b 32 -c 11 -t wav")]
    [InlineData("-b 16 -B -t wav")]
    [InlineData("-e float -b 32 -t wav")]
    [InlineData("-e float -b 64 -t wav")]
    [InlineData("-e mu-law -t wav")]
    [InlineData("-e a-law -t wav")]
    [InlineData("-b 8 -t aiff")]
    [InlineData("-b 24 -r 96000 -t aiff")]
    [InlineData("-e float -b 32 -t aifc")]
    [InlineData("-b 8 -C 0 -t flac")]
    [InlineData("-b 16 -C 8 -t flac")]
    [InlineData("-b 24 -c 5 -r 12345 -t flac")]
    [InlineData("-t vorbis")]
    public void SamplesEqualSoxsWhateverTheName(string format)
    {
        Shell($"sox source.wav {format} a.txt");
        Shell($"sox -t {format.Split(' ')[^1]} a.txt -t f32 a.raw");
        float[] expected = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(PathOf("a.raw"))).ToArray();
        Assert.Equal(expected, Samples(PathOf("a.txt")), (a, b) => Math.Abs(a - b) <= (format.EndsWith("vorbis", StringComparison.Ordinal) ? 1e-4 : 2e-7));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("-b 16", "-0")]
    [InlineData("-b 16", "-1 -b 192")]
    [InlineData("-b 24", "--lax -l 32 -b 65535 -r 15")]
    [InlineData("-b 24", "-b 17 -l 0")]
    [InlineData("-b 32", "-8")]
    public void FlacIsLossless(string depth, string settings)
    {
        // Silence gives constant subframes, full-scale noise verbatim ones, and few bits wasted ones.
        float[] tones = Signals.Tones(44100, 1, 220);
        float[] left = [.. new float[9000], .. Signals.Noise(9000, 2, 0.99f), .. tones.Select(sample => MathF.Round(sample * 256) / 256), .. tones];
        Wave("b.wav", left, [.. left.Select((sample, at) => (at / 20000 % 3) switch { 0 => -sample, 1 => 0.9f * sample, _ => sample })]);
        Shell($"sox -D b.wav {depth} a.wav");
        Shell($"flac -s {settings} a.wav");
        Assert.Equal(Samples(PathOf("a.wav")), Samples(PathOf("a.flac")));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("-b 128")]
    [InlineData("-V 2 --add-id3v2 --tt Title --pad-id3v2-size 9000")]
    [InlineData("-t -m m --resample 22.05")]
    public void Mp3HasLamesLengthAndLevel(string settings)
    {
        Shell($"lame --quiet {settings} source.wav a.mp3");
        Shell("lame --quiet --decode a.mp3 a.wav");
        float[] expected = Samples(PathOf("a.wav")), actual = Samples(PathOf("a.mp3"));
        Assert.InRange(actual.Length - expected.Length, -2304, 4608);
        Assert.Equal(1, actual.Sum(sample => sample * sample) / expected.Sum(sample => sample * sample), 0.02);
    }

    [Theory]
    [InlineData(Riff + "4A554E4B 01000000 00 00" + MonoFormat + "64617461 04000000 0040 00C0 4C495354 00000000")]
    [InlineData(Riff + "4A554E4B 01000000 00" + MonoFormat + "64617461 04000000 0040 00C0")]
    [InlineData(Riff + "64617461 04000000 0040 00C0" + MonoFormat)]
    [InlineData(Riff + MonoFormat + "64617461 FFFFFFFF 0040 00C0")]
    [InlineData(Riff + "666D7420 10000000 0100 0100 401F0000 007D0000 0400 1800 64617461 08000000 00004000 0000C000")]
    [InlineData("52463634 FFFFFFFF 57415645 64733634 10000000 0000000000000000 0400000000000000" + MonoFormat + "64617461 FFFFFFFF 0040 00C0 4C495354 00000000")]
    [InlineData("464F524D 00000000 41494643 434F4D4D 00000016 0001 00000002 0010 400BFA00000000000000 736F7774 53534E44 0000000E 00000002 00000000 FFFF 0040 00C0")]
    public void OddLayoutsGiveTheirSamples(string hex) => Assert.Equal([0.5f, -0.5f], Samples(SaveHex(hex)));

    [Theory]
    [InlineData(Riff + "666D7420 FFFFFF7F 0100 0100", "claims 2147483647 bytes")]
    [InlineData(Riff + "666D7420 10000000 0100 FFFF 401F0000 803E0000 0200 1000", "65535 channels")]
    [InlineData(Riff + "666D7420 10000000 0100 0100 FFFFFFFF 803E0000 0200 1000", "sample rate")]
    [InlineData(Riff + "666D7420 10000000 6101 0100 401F0000 803E0000 0200 1000", "compressed")]
    [InlineData(Riff + MonoFormat, "no 'data' chunk")]
    [InlineData("52463634 FFFFFFFF 57415645 64733634 10000000 0000000000000000 0000000000000070" + MonoFormat + "64617461 FFFFFFFF", "past the limit")]
    [InlineData("664C6143 80", "ends within its header")]
    [InlineData("FFFE4100 42004300", "not a WAV")]
    public void ABadHeaderNamesTheCause(string hex, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Samples(SaveHex(hex))).Message);

    [Fact]
    public void ARecordingThatWasNeverClosedIsRead()
    {
        List<string> warnings = [];
        Assert.Equal([0.5f, -0.5f], Samples(SaveHex(Riff + MonoFormat + "64617461 00000000 0040 00C0"), warnings.Add));
        Assert.Contains("never closed", Assert.Single(warnings));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("sox source.wav a.wav")]
    [InlineData("sox source.wav a.aiff")]
    [InlineData("sox source.wav a.flac")]
    [InlineData("sox source.wav -C 10 a.ogg")]
    [InlineData("lame --quiet source.wav a.mp3")]
    public void ACutOffRecordingGivesItsStartAndAWarning(string encode)
    {
        Shell(encode);
        string path = PathOf(encode.Split(' ')[^1]);
        byte[] bytes = File.ReadAllBytes(path);
        List<string> warnings = [];
        float[] whole = Samples(path), part = Samples(Save("cut", bytes[..(bytes.Length * 3 / 4)]), warnings.Add);
        Assert.InRange(part.Length, whole.Length / 2, whole.Length * 0.8);
        Assert.Equal(whole[..(whole.Length / 2)], part[..(whole.Length / 2)]);
        Assert.Contains("cut: the recording is cut off", Assert.Single(warnings));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("a.flac")]
    [InlineData("a.ogg")]
    public void DamageInTheMiddleLosesOnlyItsFrames(string name)
    {
        Shell($"sox source.wav -C 8 {name}");
        byte[] bytes = File.ReadAllBytes(PathOf(name));
        bytes[bytes.Length / 2] ^= 1;
        List<string> warnings = [];
        Assert.InRange(Samples(Save("damaged", bytes), warnings.Add).Length, 140_000, 176_399);
        Assert.Contains("damaged: damaged", Assert.Single(warnings));
    }

    [Fact]
    [Trait("Needs", "tools")]
    public void ChainedOggStreamsFollowEachOther()
    {
        Shell("sox source.wav a.ogg");
        byte[] bytes = File.ReadAllBytes(PathOf("a.ogg"));
        float[] once = Samples(PathOf("a.ogg"));
        Assert.Equal([.. once, .. once], Samples(Save("twice.ogg", [.. bytes, .. bytes])));
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData(2, 1e-4)]
    [InlineData(3, 1e-6)]
    [InlineData(4, 1e-7)]
    public void SoxReadsWhatIsWrittenWithoutAllocating(int sampleBytes, double tolerance)
    {
        float[] samples = Signals.Noise(10001, 3);
        using (FileStream stream = new(PathOf("a.wav"), FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0))
        using (WaveWriter writer = new(stream, 48000, 1, (WaveEncoding)sampleBytes))
        {
            writer.Write(samples.AsSpan(..10));
            writer.Flush();
            long before = GC.GetAllocatedBytesForCurrentThread();
            writer.Write(samples.AsSpan(10..));
            writer.Flush();
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }

        Shell("sox a.wav -t f32 a.raw");
        Assert.Equal(samples, MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(PathOf("a.raw"))).ToArray(), (a, b) => Math.Abs(a - b) < tolerance);
    }

    private string SaveHex(string hex) => Save("a", Convert.FromHexString(hex.Replace(" ", "")));
}
