using System.Runtime.InteropServices;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Pieces;

namespace RealtimeAnalysis.Offline.Tests.Files;

/// <summary>Recordings as phones and recorders leave them, against what ffmpeg makes of each.</summary>
[Trait("Needs", "tools")]
public class RecordingFormatTests : WithPieces
{
    public RecordingFormatTests()
    {
        Chord("c.wav", 1, 60, 64, 67, 72);
        Chord("f.wav", 4, 66, 70, 73, 78);
    }

    [Theory]
    [InlineData("a.m4a", "-c:a aac", 1024, new[] { 1, 2, 6, 8 })]
    [InlineData("a.m4a", "-c:a alac", 0, new[] { 1, 3, 8 })]
    [InlineData("a.aac", "-write_id3v2 1 -metadata title=x", 1024, new[] { 1, 2, 6 })]
    [InlineData("a.opus", "-c:a libopus", 960, new[] { 1, 2, 8 })]
    [InlineData("a.webm", "-c:a libopus", 960, new[] { 2 })]
    [InlineData("a.ogg", "-c:a libvorbis", 1024, new[] { 1, 5, 6, 7 })]
    [InlineData("a.mp3", "-c:a libmp3lame", 1152, new[] { 1, 2 })]
    [InlineData("a.caf", "-c:a pcm_s24be", 0, new[] { 1, 4, 8 })]
    [InlineData("a.caf", "-c:a alac", 0, new[] { 2 })]
    [InlineData("a.w64", "-c:a pcm_f32le", 0, new[] { 1, 2, 8 })]
    [InlineData("a.wav", "-c:a adpcm_ima_wav", 0, new[] { 1, 2 })]
    [InlineData("a.wav", "-c:a adpcm_ms", 0, new[] { 1, 2 })]
    [InlineData("a.aifc", "-c:a adpcm_ima_qt", 0, new[] { 1, 2 })]
    [InlineData("a.mp4", "-f lavfi -i color=s=32x32:d=1 -c:v mpeg4", 1024, new[] { 2 })]
    public void EachFormatGivesFfmpegsSamplesAndItsKey(string name, string options, int codecFrame, int[] channelCounts)
    {
        foreach (int channels in channelCounts)
        {
            Shell($"ffmpeg -v error -y -i c.wav {options} -ac {channels} {name}");
            Shell($"ffmpeg -v error -y -i {name} -f f32le a.raw");
            float[] expected = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(PathOf("a.raw"))).ToArray(), actual = Samples(PathOf(name));
            Assert.InRange(Math.Abs(actual.Length - expected.Length), 0, codecFrame * channels);
            Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Average(), 0, 0.005);
            Assert.Equal("C major", PitchProfile.Of(PathOf(name)).Key.ToString());
        }
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("--add-id3v2 --tt a", "--add-id3v2 --tt b")]
    [InlineData("-t", "-t --resample 48")]
    [InlineData("-t -m m", "-t")]
    [InlineData("--freeformat -b 400", "--freeformat -b 400 --add-id3v2 --tt b")]
    public void Mp3FilesThatWereJoinedAreReadToTheEndAtTheirPitch(string first, string second)
    {
        Shell($"lame --quiet {first} c.wav c.mp3".Replace("  ", " "));
        Shell($"lame --quiet {second} f.wav f.mp3".Replace("  ", " "));
        string path = Save("a.mp3", [.. new byte[4000], .. File.ReadAllBytes(PathOf("c.mp3")), .. File.ReadAllBytes(PathOf("f.mp3"))]);
        using var reader = AudioReader.Open(path);
        Assert.Equal(5, (double)Samples(path).Length / reader.Channels / reader.SampleRate, 0.15);
        var profile = PitchProfile.Of(path);
        Assert.Equal("F# major", profile.Key.ToString());
        Assert.Equal(440, profile.StandardHertz.Value, 0.5);
    }

    [Theory]
    [InlineData(44100, 48000)]
    [InlineData(96000, 44100)]
    public void ResamplingLeavesNothingThatWouldReadAsAPartial(int from, int to)
    {
        Resampler resampler = new(from, to, channels: 1);
        float[] sine = Signals.Sines(from, 2, (5000, 0.5)), output = new float[to];
        Span<float> input = resampler.InputFor(output.Length);
        sine.AsSpan(0, input.Length).CopyTo(input);
        resampler.Resample(output);
        Assert.Equal(0.5, Signals.Amplitude(output, to, 5000), 0.002);
        Assert.InRange(output.Index().Skip(1000).SkipLast(1000).Max(at =>
            Math.Abs(output[at.Index - 1] + output[at.Index + 1] - (2 * Math.Cos(Math.Tau * 5000 / to) * at.Item))), 0, 0.5e-3);
    }

    [Fact]
    public void VorbisOfSixteenChannelsIsReadWithAWarning()
    {
        Shell("sox f.wav -c 16 wide.ogg");
        Assert.Equal("F# major", PitchProfile.Of(PathOf("wide.ogg")).Key.ToString());
        List<string> warnings = [];
        float[] whole = Samples(PathOf("wide.ogg"), warnings.Add);
        float[] part = Samples(Save("cut.ogg", File.ReadAllBytes(PathOf("wide.ogg"))[..^100]), warnings.Add);
        Assert.Equal(4, whole.Length / 16 / 44100.0, 0.05);
        Assert.Equal(whole[..100000], part[..100000]);
        Assert.Matches("convert it to WAV.*\n.*cut off", string.Join('\n', warnings));
    }

    [Fact]
    public void MpegLayerOneIsReadToItsEnd()
    {
        // A silent mono frame at 128 kbit/s and 48 kHz.
        byte[] frame = [0xFF, 0xFF, 0x44, 0xC0, .. new byte[124]];
        string path = Save("a.mp1", [.. Enumerable.Repeat(frame, 125).SelectMany(each => each)]);
        Assert.Equal(new float[48000], Samples(path, Assert.Fail));
    }

    [Fact]
    public void AWaveWhoseHeaderFellBehindIsReadWhole()
    {
        byte[] bytes = File.ReadAllBytes(PathOf("c.wav"));
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf("data"u8) + 4), 60000);
        List<string> warnings = [];
        Assert.Equal(Samples(PathOf("c.wav")), Samples(Save("stale.wav", bytes), warnings.Add));
        Assert.Contains("never closed", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("\0\0\0\0\0\0\0\0", 0)]
    [InlineData("iXML\0\0\u0001\0", 65)]
    [InlineData("id3 \0\0\u0001\0", 65)]
    public void PaddingOrACutChunkAfterTheSamplesIsNoSound(string head, byte filler)
    {
        byte[] bytes = [.. File.ReadAllBytes(PathOf("c.wav")), .. head.Select(letter => (byte)letter), .. Enumerable.Repeat(filler, 20000)];
        Assert.Equal(Samples(PathOf("c.wav")), Samples(Save("padded.wav", bytes), Assert.Fail));
    }

    [Fact]
    public void AWaveWhoseSizeWrappedPastFourGibibytesIsGivenItsTrueLength()
    {
        using FileStream file = new(PathOf("c.wav"), FileMode.Open);
        long bytes = WaveHeader.Read(Rewound(file)).DataBytes.Value;
        file.SetLength(file.Length + (1L << 32));
        PcmLayout layout = WaveHeader.Read(Rewound(file));
        Assert.Equal(bytes + (1L << 32), layout.DataBytes);
        Assert.Contains("wrapped", layout.Damage);

        static Stream Rewound(Stream stream)
        {
            stream.Position = 0;
            return stream;
        }
    }

    [Theory]
    [InlineData("cat c.wav | \"$0\" key - --json")]
    [InlineData("ffmpeg -v error -i c.wav -f opus - | \"$0\" key /dev/stdin --json")]
    [InlineData("ffmpeg -v error -i c.wav -f wav - | \"$0\" key - --json")]
    public void APipeIsReadAndLeavesNoFileBehind(string line)
    {
        string temporary = Directory.CreateDirectory(PathOf("temporary")).FullName;
        ToolResult result = Tool.Run("sh", ["-c", $"export TMPDIR={temporary}; {line}", Repository.Rta], folder: Root);
        Assert.Equal((0, ""), (Parse(result.Succeeded())[0].GetProperty("tonic").GetInt32(), result.Errors));
        Assert.Empty(Directory.GetFiles(temporary, "*.tmp"));
    }

    [Fact]
    public async Task ANamedPipeIsReadAfreshByEachCall()
    {
        Shell("mkfifo pipe");
        foreach ((string name, string key) in new[] { ("c.wav", "C major"), ("f.wav", "F# major") })
        {
            Task writing = Task.Run(() => File.WriteAllBytes(PathOf("pipe"), File.ReadAllBytes(PathOf(name))));
            Assert.Equal(key, PitchProfile.Of(PathOf("pipe")).Key.ToString());
            await writing;
        }
    }

    [Theory]
    [InlineData("HUP")]
    [InlineData("TERM")]
    public void ASignalLeavesNoCopyOfAPipeBehind(string signal)
    {
        // More is written than a pipe holds, so the copy has been begun when the signal is sent.
        string line = $"mkdir copies; mkfifo pipe; TMPDIR=copies env --default-signal \"$0\" key pipe & exec 3>pipe; "
            + $"cat f.wav >&3; ls copies; echo then; kill -{signal} $!; wait; ls copies";
        string listed = Tool.Run("sh", ["-c", line, Repository.Rta], folder: Root).Succeeded();
        Assert.Contains(".tmp", listed.Split("then")[0]);
        Assert.DoesNotContain(".tmp", listed.Split("then")[1]);
    }

    [Fact]
    public void ARecordingIsReadEvenIfNoSecondProcessCanStart()
    {
        // The program's file goes while it waits for the pipe, as in an upgrade.
        Shell("lame --quiet f.wav f.mp3");
        const string Line = "cp -rs \"${0%/*}\" own; rm own/rta; cp \"$0\" own; mkfifo pipe; own/rta key pipe & "
            + "exec 3>pipe; rm own/rta; cat f.mp3 >&3; exec 3>&-; wait $!";
        Assert.Contains("F# major", Tool.Run("sh", ["-c", Line, Repository.Rta], folder: Root).Succeeded());
    }

    [Theory]
    [InlineData("a.webm", "-c:a libopus")]
    [InlineData("a.webm", "-c:a libopus -live 1")]
    [InlineData("a.wav", "-c:a libmp3lame")]
    [InlineData("a.w64", "-c:a pcm_s16le")]
    [InlineData("a.caf", "-c:a pcm_s16le")]
    [InlineData("a.m4a", "-movflags faststart")]
    [InlineData("a.opus", "-c:a libopus")]
    [InlineData("a.aac", "-c:a aac")]
    public void ACutOffRecordingGivesWhatIsThereWithAWarning(string name, string options)
    {
        Shell($"ffmpeg -v error -i f.wav {options} {name}");
        (byte[] bytes, List<string> warnings) = (File.ReadAllBytes(PathOf(name)), []);
        int whole = Samples(PathOf(name)).Length;
        float[] part = Samples(Save("cut", bytes[..(bytes.Length * 5 / 8)]), warnings.Add);
        Assert.InRange(part.Length, 0.4 * whole, 0.7 * whole);
        Assert.Matches("cut off|left out", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("\"$name\"")]
    [InlineData("old")]
    public void ANameInLatinOneIsRefusedWithItsCauseAndAWayRoundIt(string argument)
    {
        string line = "name=$(printf 'old/f\\374r.wav'); mkdir old; cp c.wav \"$name\"; "
            + $"\"$0\" key {argument} >&2; \"$0\" key - <\"$name\"; rm -r old";
        ToolResult result = Tool.Run("sh", ["-c", line, Repository.Rta], folder: Root);
        Assert.Contains("the name is not valid UTF-8", result.Errors);
        Assert.Contains("C major", result.Output);
    }

    [Fact]
    public void AFolderGivesEachRecordingOrALineAboutIt()
    {
        Directory.CreateDirectory(PathOf("album"));
        Array.ForEach(["1.flac", "2.m4a", "3.wma"], name => Shell($"ffmpeg -v error -i c.wav album/{name}"));
        ToolResult result = Rta("key", "album", "--json");
        Assert.Equal(2, Parse(result.Output).GetArrayLength());
        Assert.Matches("^rta: album/3.wma: .*ffmpeg -i.*\n$", result.Errors);
    }

    [Theory]
    [InlineData("a.m4a", "-movflags faststart")]
    [InlineData("a.opus", "-c:a libopus")]
    [InlineData("a.aac", "-c:a aac")]
    [InlineData("a.caf", "-c:a alac")]
    [InlineData("a.w64", "-c:a pcm_s16le")]
    public void EachDamagedFileGetsAtMostOneLineAndEndsNoBatch(string name, string options)
    {
        const int Files = 12;
        Shell($"ffmpeg -v error -i c.wav -t 0.3 {options} {name}");
        string[] damaged = [.. Enumerable.Range(0, Files).Select(seed => Save($"{seed}.bad", new Random(seed).Mutate(File.ReadAllBytes(PathOf(name)))))];
        ToolResult result = Rta(["key", .. damaged, "c.wav", "--json"]);
        Assert.Equal("c.wav", Parse(result.Output).EnumerateArray().Last().GetProperty("file").GetString());
        Assert.All(result.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries), line => Assert.Matches(@"^rta: .*\d+\.bad: ", line));
    }

    [Theory]
    [InlineData(429)]
    [InlineData(451)]
    public void KeyAndFingerprintFindARecordingsOwnStandard(double standard)
    {
        int[] keys = [62, 66, 69, 74];
        Wave("a.wav", Signals.Tones(44100, 1, [.. keys.Select(key => Signals.Hertz(key + (key == 66 ? 0.1 * Math.Sign(standard - 440) : 0)) * standard / 440)]));
        var found = Json("key", "a.wav")[0];
        Assert.Equal((2, "major"), (found.GetProperty("tonic").GetInt32(), found.GetProperty("mode").GetString()));
        Assert.Equal(standard, found.GetProperty("standard").GetDouble(), 1.0);
        Assert.Equal(standard, Json("fingerprint", "a.wav").GetProperty("pieces")[0].GetProperty("standard").GetDouble(), 1.0);
    }

    /// <summary>Why FLAC keeps a decoder of our own: FFmpeg, as the package builds it, checks no frame's sum.</summary>
    [Fact]
    public void FfmpegGivesWrongSamplesForADamagedFlacFrameAndSaysNothing()
    {
        Shell("flac -s c.wav");
        byte[] bytes = File.ReadAllBytes(PathOf("c.flac"));
        float[] whole = Samples(PathOf("c.flac"));
        Assert.Contains(Enumerable.Range(0, 20), trial =>
        {
            byte[] damaged = [.. bytes];
            damaged[(bytes.Length / 2) + trial] ^= 1;
            using Audio.Compressed.FfmpegDecoder decoder = new(new MemoryStream(damaged), "FLAC", slackFrames: 0);
            float[] samples = new float[whole.Length];
            return decoder.Read(samples) == whole.Length / 2 && decoder.Damage is null && !samples.SequenceEqual(whole);
        });
    }

    private void Chord(string name, double seconds, params int[] keys)
    {
        float[] sound = Signals.Sines(44100, seconds, [.. keys.SelectMany(key => Enumerable.Range(1, 3).Select(n => (n * Signals.Hertz(key), 0.06 / n)))]);
        Wave(name, sound, sound);
    }
}
