using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Tests.Threads;

/// <summary>No worker runs here, so a mutated setting opens no socket.</summary>
public class PacketFuzzTests
{
    [Fact]
    public void MutatedPacketsNeitherThrowNorAllocateNorFaultTheEngine()
    {
        // The first run also runs the static constructors.
        Fuzz();
        Assert.Equal(0, Fuzz());
    }

    [Fact]
    public void OscControlCannotRedirectOscOrOpenAWindow()
    {
        using AudioEngine engine = new();
        using OscControl control = new(engine.Settings);
        foreach (ParameterId id in (ParameterId[])[ParameterId.OscOutput, ParameterId.OpenWindow, ParameterId.FollowAudio])
        {
            OscWriter writer = new();
            LinkMessages.WriteParameter(writer, Parameters.Of(id), 1);
            control.Take(Bundle(writer.Written));
            Assert.Equal(id == ParameterId.FollowAudio ? 1 : 0, engine.GetParameter(id));
        }
    }

    [Theory]
    [InlineData("prime-limit", 5, "5")]
    [InlineData("prime-limit", 7, "7")]
    [InlineData("prime-limit", 11, "11")]
    [InlineData("prime-limit", 13, "13")]
    [InlineData("prime-limit", 0, "3")]
    [InlineData("prime-limit", 3, "11")]
    [InlineData("prime-limit", 4, "13")]
    [InlineData("window", 2048, "2048")]
    [InlineData("window", 3, "8192")]
    [InlineData("mode", 5, "Scale")]
    public void OverOscANumberIsAPlaceInTheListOrElseAChoiceOfThatName(string key, int number, string chosen)
    {
        using AudioEngine engine = new();
        using OscControl control = new(engine.Settings);
        using OscWriter writer = new();
        Parameter parameter = Parameters.All.ToArray().Single(each => each.Key == key);
        engine.SetParameter(parameter.Id, parameter.Choices[0] == chosen ? 1 : 0);
        control.Take(writer.Begin(Addresses.Parameter, "i"u8, name: key).Int(number).Written[4..]);
        Assert.Equal(chosen, parameter.Choices[(int)engine.GetParameter(parameter.Id)]);
    }

    /// <summary>Returns the bytes allocated.</summary>
    private static long Fuzz()
    {
        Random random = new(1);
        using Keyboard keys = new(role: EngineRole.Instrument);
        using ScratchFolder folder = new();
        using LinkSession session = new(keys.Engine, new AgreedHosts(folder.PathOf("hosts")));
        using OscControl control = new(keys.Engine.Settings);
        LinkReader reader = new();
        byte[][] packets = Packets();
        long allocated = 0, frames = 0;
        for (int trial = 0; trial < 100_000; trial++)
        {
            byte[] packet = random.Mutate(packets[random.Next(packets.Length)]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            session.Take(packet);
            control.Take(packet);
            frames += reader.Take(packet) ? 1 : 0;
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            if (trial % 100 == 0)
            {
                Assert.DoesNotContain(keys.Hear(new float[64]), sample => !(Math.Abs(sample) < 100));
                Assert.Null(keys.Engine.Fault);
            }
        }

        Assert.InRange(frames, 100, 100_000);
        return allocated;
    }

    private static byte[] Bundle(ReadOnlySpan<byte> elements) => [.. "#bundle\0"u8, 0, 0, 0, 0, 0, 0, 0, 1, .. elements];

    private static byte[][] Packets()
    {
        OscWriter writer = new();
        Frame frame = new() { NoteCount = 3 };
        frame.Diagrams.Add(1, 0.5, double.PositiveInfinity);
        Array.ForEach([.. Parameters.All], parameter => LinkMessages.WriteParameter(writer, parameter, 1));
        writer.Begin(Addresses.Parameter, "s"u8, name: "mode").Text("Scale"u8);
        List<byte[]> packets = [Bundle(writer.Written[..200]), Bundle(writer.Written)];
        LinkMessages.WriteFrame(writer, frame);
        LinkMessages.WriteCustomSet(writer, ScalePresets.Major);
        LinkMessages.WriteScala(writer, new ShortText("scale"), [.. Enumerable.Range(1, 128).Select(key => 20f * key)]);
        writer.Begin(LinkMessages.Status, "siis"u8).Text("Piano"u8).Int(0).Int(1).Text("fault"u8);
        writer.Begin(LinkMessages.Midi, "b"u8).Blob([0x90, 60, 100]);
        writer.Begin(LinkMessages.Touch, "iff"u8).Int(1).Float(6000).Float(1);
        for (ReadOnlySpan<byte> rest = writer.Written; OscMessage.TryTakePacket(ref rest, out ReadOnlySpan<byte> packet);)
        {
            packets.Add(packet.ToArray());
        }

        return [.. packets];
    }
}
