using CsCheck;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Live;
using RealtimeAnalysis.Live.Files;
using RealtimeAnalysis.Live.Midi;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A SysEx passes the live host whole, however it came, or its loss is reported.</summary>
public sealed class SysExTests
{
    [Fact]
    public void OneInPiecesWithClocksBetweenLeavesWhole() =>
        Gen.Select(Gen.Int[3, MidiRing.LongestMessage], Gen.Int[1, 600]).Sample(
            (length, pieceBytes) =>
            {
                (List<byte[]> sent, bool isReported) = Pass(processor =>
                {
                    foreach (byte[] piece in Dump(length).Chunk(Math.Max(pieceBytes, length / 1000)))
                    {
                        processor.Receive(0, piece);
                        processor.Receive(0, [0xF8]);
                    }
                });
                Assert.Equal(Dump(length), Assert.Single(sent));
                Assert.False(isReported);
            },
            seed: "0000000000c1",
            iter: 10,
            threads: 1);

    [Fact]
    public void ABurstOfBanksFromADeviceAllPasses()
    {
        (List<byte[]> sent, bool isReported) =
            Pass(processor => Assert.All(new int[30], _ => Assert.True(processor.FromDevices.TryWrite(Dump(4104)))));
        Assert.Equal((30, false), (sent.Count(each => each.SequenceEqual(Dump(4104))), isReported));
    }

    [Theory]
    [InlineData(MidiRing.LongestMessage + 1, 256)]
    [InlineData(MidiRing.LongestMessage + 1, 100_000)]
    [InlineData(70_000, 100_000)]
    public void OneThatIsTooLongIsReported(int length, int pieceBytes)
    {
        (List<byte[]> sent, bool isReported) =
            Pass(processor => Dump(length).Chunk(pieceBytes).ToList().ForEach(piece => processor.Receive(0, piece)));
        Assert.Equal((0, true), (sent.Count, isReported));
    }

    [Fact]
    public void AFilesPacketsAreJoinedAndOneWithNoEndIsWarnedOf()
    {
        using ScratchFolder folder = new();
        string track = "00F0037D0102" + "01F7020304" + "01F70205F7" + "00F704F07D06F7" + "00F0027D07" + "00FF2F00";
        File.WriteAllBytes(
            folder.PathOf("split.mid"),
            Convert.FromHexString($"4D546864000000060000000101E04D54726B{track.Length / 2:X8}{track}"));
        List<string> warnings = [];
        var sequence = Sequence.Of(MidiFile.Read(folder.PathOf("split.mid"), warnings.Add), false, warnings.Add);
        Assert.Equal(["F07D0102030405F7", "F07D06F7"], Pass(_ => { }, sequence).Sent.Select(Convert.ToHexString));
        Assert.StartsWith("left out 1 SysEx", Assert.Single(warnings), StringComparison.Ordinal);
    }

    private static byte[] Dump(int length) =>
        [0xF0, 0x7D, .. Enumerable.Range(0, length - 3).Select(at => (byte)(at % 127)), 0xF7];

    private static (List<byte[]> Sent, bool IsReported) Pass(Action<BlockProcessor> play, Sequence sequence = null)
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        using BlockProcessor processor = new(engine, passesInput: false) { IsBridged = true, Sequence = sequence };
        processor.Prepare(48_000);
        play(processor);
        List<byte[]> sent = [];
        (float[] sound, byte[] buffer) = (new float[64], new byte[MidiRing.LongestMessage]);
        for (int block = 0; block < 30; block++)
        {
            processor.Process(sound, sound, sound, sound);
            while (processor.ToDevices.Read(buffer, out _) is { IsEmpty: false } message)
            {
                sent.Add([.. message]);
            }
        }

        return (sent.FindAll(message => message[0] == 0xF0), processor.HasDroppedSysEx);
    }
}
