using NAudio.Midi;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Host.Tests;

public sealed class MidiInboxTests
{
    private readonly MidiInbox inbox = new();

    [Fact]
    public void MessagesComeOutWholeHoweverTheyAreCut()
    {
        Random random = new(13);
        byte[][] messages = [.. Enumerable.Range(0, 2000).Select(_ => AnyMessage(random))];
        for (ReadOnlySpan<byte> left = [.. messages.SelectMany(message => message)]; !left.IsEmpty;)
        {
            int count = Math.Min(left.Length, random.Next(12));
            inbox.Add(left[..count]);
            left = left[count..];
        }

        Assert.Equal(messages.Select(Convert.ToHexString), Taken());
    }

    [Theory]
    [InlineData("903C40 3E40", "903C40 903E40")]
    [InlineData("F07DF801FEF7", "F8 F07D01F7")]
    [InlineData("90F83C40", "F8 903C40")]
    [InlineData("F07D01 803C40 F7", "803C40")]
    [InlineData("3C40 F301 02 C005", "F301 C005")]
    public void RunningStatusClocksAndBrokenMessagesAreReadAsTheStandardSays(string bytes, string messages)
    {
        inbox.Add(Convert.FromHexString(bytes.Replace(" ", "")));
        Assert.Equal(messages.Split(' '), Taken());
    }

    [Theory]
    [InlineData(MidiRing.LongestMessage, 0)]
    [InlineData(MidiRing.LongestMessage + 1, 1)]
    [InlineData(100_000, 1)]
    public void ASysExPastTheLimitIsNoticedAndTheNextNoteComes(int length, int overlong)
    {
        inbox.Add([0xF0, .. new byte[length - 2], 0xF7, 0x80, 60, 0]);
        Assert.Equal((overlong, 2 - overlong), (inbox.HasDroppedOverlong ? 1 : 0, Taken().Count));
    }

    [Fact]
    public void AFullInboxSaysSo()
    {
        inbox.Add([0x90, .. new byte[1000]]);
        Assert.False(inbox.TakeOverflow());
        inbox.Add(new byte[100_000]);
        Assert.True(inbox.TakeOverflow());
        Assert.False(inbox.TakeOverflow());
    }

    /// <summary>Why Windows' inputs have a callback of our own. If this fails, NAudio's may serve.</summary>
    [Fact]
    public void NAudiosInputAllocatesForEachMessage()
    {
        MidiInMessageEventArgs message = new(0x403C90, TimeSpan.Zero);
        long before = GC.GetAllocatedBytesForCurrentThread();
        message = new MidiInMessageEventArgs(message.RawMessage, TimeSpan.Zero);
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        GC.KeepAlive(message);
        Assert.InRange(bytes, 24, 1000);
    }

    [Fact]
    public void KeyboardsOfOneModelGetNamesOfTheirOwn() =>
        Assert.Equal(["Keys", "Pad", "Keys #2", "Keys #3"], PortNames.Distinguish(["Keys", "Pad", "Keys", "Keys"]));

    private static byte[] AnyMessage(Random random)
    {
        byte[] data = [.. Enumerable.Range(0, 40).Select(_ => (byte)random.Next(128))];
        return random.Next(6) switch
        {
            0 => [0xF0, .. data[..random.Next(40)], 0xF7],
            1 => [(byte)random.Next(0xC0, 0xE0), data[0]],
            2 => [random.GetItems<byte>([0xF6, 0xF8, 0xFA, 0xFC], 1)[0]],
            3 => [random.GetItems<byte>([0xE3, 0xF2], 1)[0], data[0], data[1]],
            _ => [(byte)random.Next(0x80, 0xC0), data[0], data[1]],
        };
    }

    private List<string> Taken()
    {
        byte[] buffer = new byte[MidiRing.LongestMessage];
        List<string> messages = [];
        while (inbox.Receive(buffer) is > 0 and int length)
        {
            messages.Add(Convert.ToHexString(buffer, 0, length));
        }

        return messages;
    }
}
