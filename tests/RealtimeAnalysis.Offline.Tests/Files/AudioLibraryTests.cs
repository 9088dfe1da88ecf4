using System.IO.Compression;
using NAudio.Wave;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Audio.Compressed;

namespace RealtimeAnalysis.Offline.Tests.Files;

/// <summary>Why some audio code is our own. A library that makes one of these fail can take that job.</summary>
[Trait("Needs", "tools")]
public class AudioLibraryTests : WithPieces
{
    private const int Frames = 44100;

    public AudioLibraryTests() => Wave("source.wav", Signals.Tones(44100, 1, 220));

    [Fact]
    public void NAudioRefusesBigEndianWaveAndLittleEndianAiff()
    {
        Shell("sox source.wav -b 16 -B a.wav");
        Shell("ffmpeg -v error -i source.wav -c:a pcm_s16le a.aiff");
        Assert.All(["a.wav", "a.aiff"], name => Assert.Equal(Frames, Samples(PathOf(name)).Length));
        Assert.Throws<FormatException>(() => new WaveFileReader(PathOf("a.wav")));
        Assert.Throws<FormatException>(() => new AiffFileReader(PathOf("a.aiff")));
    }

    [Fact]
    public void NAudioCannotWriteAWaveToAPipe()
    {
        using (new WaveWriter(Unseekable(), 48000, 2))
        {
            Assert.Throws<NotSupportedException>(() => new WaveFileWriter(Unseekable(), new WaveFormat()).Dispose());
        }

        static Stream Unseekable() => new DeflateStream(Stream.Null, CompressionMode.Compress);
    }

    [Theory]
    [InlineData("ima-adpcm")]
    [InlineData("ms-adpcm")]
    public void NeitherFfmpegNorNAudioDecodesAdpcm(string encoding)
    {
        Shell($"sox source.wav -e {encoding} a.wav");
        using FileStream file = File.OpenRead(PathOf("a.wav"));
        using WaveFileReader reader = new(PathOf("a.wav"));
        Assert.InRange(Samples(PathOf("a.wav")).Length, Frames, Frames + 4096);
        Assert.Contains("codec", Assert.Throws<InvalidDataException>(() => new FfmpegDecoder(file, "WAV", 0)).Message);
        Assert.Throws<ArgumentException>(() => reader.ToSampleProvider());
    }

    [Fact]
    public void FfmpegPlaysAJoinedFileAtItsFirstRate()
    {
        Shell("lame --quiet -t source.wav a.mp3");
        Shell("lame --quiet -t --resample 32 source.wav b.mp3");
        byte[] joined = [.. File.ReadAllBytes(PathOf("a.mp3")), .. File.ReadAllBytes(PathOf("b.mp3"))];
        using FfmpegDecoder decoder = new(new MemoryStream(joined), "MP3", slackFrames: null);
        Assert.InRange(Samples(Save("joined.mp3", joined)).Length, 2 * Frames, 2.15 * Frames);
        Assert.InRange(decoder.Read(new float[3 * Frames]), Frames, 1.9 * Frames);
    }
}
