using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests.Files;

public class MidiFileTests : WithPieces
{
    // With 100 ticks a beat, 0x64 ticks are half a second.
    private const string OneNote = "00903C40 64803C00 00FF2F00";

    [Fact]
    [Trait("Needs", "tools")]
    public void WhatMidoWritesIsReadAtMidosTimesAndWrittenBackTheSame()
    {
        const string Make = """
            import mido, random
            random.seed(1)
            def message():
                time, key = random.choice([0, 0, 7, 200, 20000]), random.randrange(128)
                return random.choice([
                    mido.Message("note_on", note=key, time=time), mido.Message("program_change", channel=3, program=key, time=time),
                    mido.Message("pitchwheel", pitch=key * 60, time=time), mido.Message("sysex", data=[key] * 200, time=time),
                    mido.MetaMessage("lyrics", text="@Tlä", time=time), mido.MetaMessage("set_tempo", tempo=200000 + key * 5000, time=time)])
            mido.MidiFile(tracks=[mido.MidiTrack(message() for _ in range(200)) for _ in range(3)]).save("a.mid")
            now = 0
            for each in mido.MidiFile("a.mid"):
                now += each.time
                if each.type == "note_on":
                    print(now)
            """;
        string times = Tool.Run("/usr/bin/python3", ["-c", Make], folder: Root).Succeeded();
        var file = MidiFile.Read(PathOf("a.mid"), Assert.Fail);
        Assert.Equal(times.Split('\n')[..^1].Select(double.Parse), file.Notes().Select(note => note.StartSeconds), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.All(file.InPlayingOrder(), timed => Assert.Equal(timed.Event.Tick, file.TempoMapOf(timed.Track).TickAt(timed.Seconds)));

        using (FileStream stream = File.Create(PathOf("b.mid")))
        {
            file.Write(stream);
        }

        Tool.Run("/usr/bin/python3", ["-c", "import mido; assert mido.MidiFile('a.mid').tracks == mido.MidiFile('b.mid').tracks"], folder: Root).Succeeded();
    }

    [Theory]
    [InlineData("00903C40 00FF0100 643C00", "60:0-0.5")]
    [InlineData("00903C40 00F001F7 643C00", "60:0-0.5")]
    [InlineData("00903C40 00F8 00F20000 64803C00", "60:0-0.5")]
    [InlineData("00903C40 643C40 643C00 643C00", "60:0-1 60:0.5-1.5")]
    [InlineData("00903C40 00913C40 64813C00 64803C00", "60:0-1 60:0-0.5")]
    [InlineData("00803C00 00903C40 8148FF2F00", "60:0-1")]
    [InlineData("00903C40 64B07B00 64FF2F00", "60:0-0.5")]
    [InlineData("00FF51030F4240 00903C40 32FF510307A120 32803C00", "60:0-0.75")]
    [InlineData("00992440 64892400", "")]
    [InlineData("00F00A4110421240111502 18F7 00902440 00913C40 64FF2F00", "60:0-0.5")]
    [InlineData("00F00A4110421240101500 1BF7 00993C40 64FF2F00", "60:0-0.5")]
    [InlineData("00B0007F 00C000 00902440 64FF2F00", "")]
    [InlineData("00B06406 00B06500 00B0060F 00993C40 64FF2F00", "60:0-0.5")]
    public void NotesArePairedAndDrumsLeftOut(string track, string notes) => Assert.Equal(notes, Notes(Bytes(0, 100, track)));

    [Fact]
    public void TracksOfFormatTwoFollowEachOtherAtTheirOwnTempo() => Assert.Equal("60:0-1 60:1-1.5", Notes(Bytes(2, 100, "00FF51030F4240" + OneNote, OneNote)));

    [Fact]
    public void SmpteTimeIgnoresTempo() => Assert.Equal("60:0-0.1", Notes(Bytes(0, 0xE728, "00FF51030F4240" + OneNote)));

    [Fact]
    public void WrappersUnknownChunksAndPaddingArePassedOver()
    {
        byte[] plain = Bytes(0, 100, OneNote);
        Assert.Equal("60:0-0.5", Notes([.. "RIFF\0\0\0\0RMIDdata\0\0\0\0"u8, .. plain, .. "LIST\x01\0\0\0a"u8]));
        Assert.Equal("60:0-0.5", Notes([.. plain[..14], .. "XFIH\0\0\0\x04MTrk"u8, .. plain[14..], 0x1A, 0x1A]));
        Assert.Equal("60:0-0.5", Notes([.. plain[..14], 0, 0, .. plain[14..]]));
    }

    [Fact]
    public void ACutOffFileGivesWhatIsThere()
    {
        List<string> warnings = [];
        Assert.Single(MidiFile.Read(Save("a.mid", Bytes(1, 100, OneNote, OneNote)[..^10]), warnings.Add).Notes());
        Assert.Contains("a.mid: track 2 is cut off", Assert.Single(warnings));
    }

    [Fact]
    public void AHugeChunkIsRefused() =>
        Assert.Contains("claims 2147483647 bytes", Assert.Throws<InputException>(() => Notes([.. Bytes(0, 100, OneNote)[..18], 0x7F, 0xFF, 0xFF, 0xFF, 0])).Message);

    [Fact]
    public void ARestLongerThanOneDeltaSurvivesWriting()
    {
        using MemoryStream stream = new();
        new MidiFile(0, 100, [[new MidiFileEvent(1_000_000_000, 0x90, 60, 64)]]).Write(stream);
        Assert.Equal("60:5000000-5000000", Notes(stream.ToArray()));
    }

    internal static byte[] Bytes(int format, int division, params string[] tracks) => Convert.FromHexString(
        $"4D54686400000006{format:X4}{tracks.Length:X4}{division:X4}" + string.Concat(tracks.Select(track => track.Replace(" ", "")).Select(track => $"4D54726B{track.Length / 2:X8}{track}")));

    private string Notes(byte[] bytes) => string.Join(' ', MidiFile.Read(Save("a.mid", bytes), Assert.Fail).Notes().Select(note => $"{note.Key}:{note.StartSeconds:0.###}-{note.EndSeconds:0.###}"));
}
