using System.Text;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Midi;
using RealtimeAnalysis.Offline.Pieces;
using RealtimeAnalysis.Offline.Scala;

namespace RealtimeAnalysis.Offline.Tests.Files;

/// <summary>Seeded mutation: a reader gives a result or an <see cref="InputException"/>, and neither hangs nor allocates wildly. RTA_FUZZ_ROUNDS lengthens the run.</summary>
public class ReaderFuzzTests : WithPieces
{
    private const long MostBytes = 100_000_000;

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("RTA_FUZZ_ROUNDS"), out int rounds) ? rounds : 400;

    [Fact]
    public Task Scales() => Fuzz("! a\nName\n 4\n!\n100.5\n5 / 4 ! x\n-3.\n2\n"u8.ToArray(), bytes => new ScalaScale(Lines(bytes)).Frequencies());

    [Theory]
    [InlineData("Name\n2\n3/2\n2/1\n! @ABL REFERENCE_PITCH 3 1 415.0\n")]
    [InlineData("[Tuning]\nnote 0=0\nnote 1=90\n[Exact Tuning]\nBaseFreq=8.2\nnote 1=90.5\nnote 2=1200.0\n")]
    public Task OtherScales(string text) => Fuzz(Encoding.UTF8.GetBytes(text), bytes => new ScalaScale(Lines(bytes)).Frequencies());

    [Fact]
    public Task KeyboardMaps() => Fuzz(
        "! a\n3\n0\n127\n60\n69\n440.0\n2\n0\nx\n1\n"u8.ToArray(),
        bytes => new ScalaScale(Lines("\n2\n3/2\n2/1"u8.ToArray())).Frequencies(new KeyboardMap(Lines(bytes))));

    [Theory]
    [InlineData("", 1, 480)]
    [InlineData("RIFF\0\0\0\0RMIDdata\0\0\0\0", 2, 0xE728)]
    public Task MidiFiles(string wrapper, int format, int division)
    {
        List<MidiFileEvent> track = [MidiFileEvent.Tempo(0, 400_000), MidiFileEvent.SysEx(0, [0xF0, 0x7E, 0x7F, 9, 1, 0xF7]), .. MidiFile.Read(Midi("a.mid", Cadence)).Tracks[0]];
        using MemoryStream seed = new();
        seed.Write(Encoding.ASCII.GetBytes(wrapper));
        new MidiFile(format, division, [track, track]).Write(seed);
        return Fuzz(seed.ToArray(), bytes =>
        {
            MidiFile file = MidiFileReader.Parse(bytes, "a", null);
            Assert.True(PitchProfile.Of(file.Notes()).Seconds.All(seconds => seconds >= 0 && double.IsFinite(seconds)));
            using MemoryStream again = new();
            NoteReplacer.Replace(file, file.Notes()).Write(again);
            Assert.Equal(file.Notes().Count, MidiFileReader.Parse(again.ToArray(), "b", Assert.Fail).Notes().Count);
        });
    }

    [Theory]
    [Trait("Needs", "tools")]
    [InlineData("sox source.wav -b 16 a.wav")]
    [InlineData("sox source.wav -c 3 a.wav")]
    [InlineData("sox source.wav a.aifc")]
    [InlineData("sox source.wav -b 16 a.flac")]
    [InlineData("sox source.wav a.ogg")]
    [InlineData("sox source.wav -e ima-adpcm a.wav")]
    [InlineData("sox source.wav -e ms-adpcm a.wav")]
    [InlineData("sox source.wav -B -e mu-law a.wav")]
    [InlineData("lame --quiet source.wav a.mp3")]
    [InlineData("lame --quiet -V 5 --add-id3v2 --tt Title source.wav a.mp3")]
    public Task Recordings(string encode)
    {
        Wave("source.wav", Signals.Tones(44100, 0.15, 220), Signals.Noise(6615, 1, 0.01f));
        Shell(encode.Replace("sox", "sox -R"));
        return Fuzz(File.ReadAllBytes(PathOf(encode.Split(' ')[^1])), ReadAudio);
    }

    [Fact]
    [Trait("Needs", "tools")]
    public Task Rf64()
    {
        Wave("source.wav", Signals.Tones(44100, 0.01, 220));
        Shell("flac -s source.wav");
        Shell("flac -s -d --force-rf64-format source.flac -o a.rf64");
        return Fuzz(File.ReadAllBytes(PathOf("a.rf64")), ReadAudio);
    }

    private static void ReadAudio(byte[] bytes)
    {
        MendOggChecksums(bytes);
        using AudioReader reader = new(new MemoryStream(bytes), "a", null);
        float[] block = new float[4096];
        while (reader.Read(block) > 0)
        {
        }
    }

    private static ScalaLines Lines(byte[] bytes) => new(Offline.Files.TextFile.Decode(bytes), "a");

    // Otherwise a mutation would only lose its page, and never reach the Vorbis decoder.
    private static void MendOggChecksums(Span<byte> rest)
    {
        while (rest.StartsWith("OggS"u8) && rest.Length > 27 && rest.Length >= 27 + rest[26])
        {
            Span<byte> page = rest[..Math.Min(rest.Length, 27 + rest[26] + rest.Slice(27, rest[26]).ToArray().Sum(size => size))];
            page[22..26].Clear();
            uint sum = 0;
            foreach (byte value in page)
            {
                sum = Enumerable.Range(0, 8).Aggregate(sum ^ ((uint)value << 24), (bits, _) => (bits << 1) ^ ((bits >> 31) * 0x04C11DB7));
            }

            BitConverter.TryWriteBytes(page[22..], sum);
            rest = rest[page.Length..];
        }
    }

    private static async Task Fuzz(byte[] seed, Action<byte[]> read)
    {
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] bytes = new Random(round).Mutate(seed);
            Task<(Exception Failure, long Bytes)> attempt = Task.Run(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                return (Record.Exception(() => read(bytes)), GC.GetAllocatedBytesForCurrentThread() - before);
            });
            Assert.True(await Task.WhenAny(attempt, Task.Delay(TimeSpan.FromMinutes(1))) == attempt, $"Round {round} hangs.");
            (Exception failure, long allocated) = await attempt;
            Assert.True(failure is null or InputException, $"Round {round}: {failure}");
            Assert.True(allocated < MostBytes, $"Round {round} allocates {allocated} bytes.");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }
}
