using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using CsCheck;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Link.Formats;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Protocol;

namespace RealtimeAnalysis.Engine.Tests.Links;

public class ReadingTests
{
    [Fact]
    public void EveryReadingOfAPerformanceReachesTheWindowAsItWas() => Gen.Int.Sample(
        seed =>
        {
            using Keyboard keys = new(role: EngineRole.Instrument);
            using FrameReader frames = new(keys.Engine);
            using OscWriter writer = new();
            LinkReader window = new();
            new RandomPlayer(seed).Fill(keys.Input, 1, 60);
            keys.Set(ParameterId.Bypass, 0).Hear(Signals.Tones(48000, 0.5, 220, 233, 330));
            int count = 0;
            for (; frames.TryRead(out Frame sent); count++)
            {
                writer.Clear();
                LinkMessages.WriteFrame(writer, sent);
                Packets(writer).ForEach(packet => window.Take(packet));
                Assert.All(
                    Readings.All.ToArray(), each => Assert.Equal(Numbers(each, sent), Numbers(each, window.Frame)));
                Assert.Equal(sent.Notes, window.Frame.Notes);
            }

            Assert.InRange(count, 20, 30);
        },
        seed: "0000000000b1",
        iter: 10,
        threads: 1);

    [Fact]
    public void EachReadingFitsItsRoomAndHasAPlainNameOfItsOwn()
    {
        Reading[] all = Readings.All.ToArray();
        Assert.Distinct(all.Select(reading => reading.Name));
        Assert.Distinct(all.SelectMany(ReadingCsv.Columns));
        Assert.All(all, reading => Assert.Matches("^[a-z]+$", reading.Name));
        Assert.All(all, reading => Assert.InRange(ReadingCsv.Columns(reading).Length, 1, Reading.MostNumbers));
    }

    [Fact]
    public void ANewNumberNeedsOnlyItsRow() => AssertForms(
        Reading.Number("load", (ref Frame frame) => ref frame.Load),
        [0.5f],
        osc: "/rta/load 0.5",
        tidal: "/ctrl load 0.5",
        json: """{"load":0.5}""",
        csv: "load\n,0.5");

    [Fact]
    public void ANewRecordNeedsOnlyItsRow() => AssertForms(
        Reading.Record("band", ["hertz", "trust"], (ref Frame frame) => ref PairsOf(ref frame)[0]),
        [442, 0.75f],
        osc: "/rta/band 442 0.75",
        tidal: "/ctrl band_hertz 442|/ctrl band_trust 0.75",
        json: """{"band":{"hertz":442,"trust":0.75}}""",
        csv: "band_hertz,band_trust\n,442,0.75");

    [Fact]
    public void ANewListNeedsOnlyItsRow() => AssertForms(
        Reading.List("pairs", "pair", ["x", "y"], PairsOf, (ref Frame frame) => ref frame.LostFrames),
        [1, 2, 3, float.NaN],
        osc: "/rta/pairs 1 2 3 0",
        tidal: "/ctrl pairs 2|/ctrl pair0_x 1|/ctrl pair0_y 2|/ctrl pair1_x 3|/ctrl pair1_y 0",
        json: """{"pairs":[{"x":1,"y":2},{"x":3,"y":null}]}""",
        csv: "pair0_x,pair0_y,pair1_x,pair1_y,pair2_x,pair2_y\n,1,2,3,,,");

    /// <summary>Each message as its address and arguments.</summary>
    internal static IEnumerable<string> Messages(OscWriter writer) => Packets(writer).Select(packet =>
    {
        Assert.True(OscMessage.TryOpen(packet, out OscMessage message));
        for (string line = Encoding.ASCII.GetString(message.Address); ;)
        {
            string word = message.TryNumber(out double number) ? $"{(float)number}"
                : message.TryText(out var text) ? Encoding.ASCII.GetString(text)
                : null;
            if (word is null)
            {
                return line;
            }

            line += $" {word}";
        }
    });

    private static Span<Pair> PairsOf(ref Frame frame) =>
        MemoryMarshal.Cast<float, Pair>((Span<float>)frame.Chroma)[..3];

    private static float[] Numbers(Reading reading, in Frame frame) =>
        reading.Of(frame, new float[Reading.MostNumbers]).ToArray();

    private static List<byte[]> Packets(OscWriter writer)
    {
        List<byte[]> packets = [];
        for (ReadOnlySpan<byte> rest = writer.Written; OscMessage.TryTakePacket(ref rest, out ReadOnlySpan<byte> packet);)
        {
            packets.Add(packet.ToArray());
        }

        return packets;
    }

    private static void AssertForms(Reading reading, float[] given, string osc, string tidal, string json, string csv)
    {
        Frame frame = default;
        reading.Put(ref frame, given);
        float[] numbers = Numbers(reading, frame);
        using OscWriter plain = new(), named = new();
        ReadingOsc.Write(plain, reading, numbers);
        ReadingTidal.Write(named, reading, numbers);
        Assert.Equal((osc, tidal), (string.Join('|', Messages(plain)), string.Join('|', Messages(named))));

        ArrayBufferWriter<byte> bytes = new();
        using (Utf8JsonWriter writer = new(bytes))
        {
            writer.WriteStartObject();
            ReadingJson.Write(writer, reading, numbers);
            writer.WriteEndObject();
        }

        using StringWriter row = new();
        ReadingCsv.Write(row, numbers, ReadingCsv.Columns(reading).Length);
        Assert.Equal(json, Encoding.UTF8.GetString(bytes.WrittenSpan));
        Assert.Equal(csv, $"{string.Join(',', ReadingCsv.Columns(reading))}\n{row}");
    }

    private readonly record struct Pair(float X, float Y);
}
