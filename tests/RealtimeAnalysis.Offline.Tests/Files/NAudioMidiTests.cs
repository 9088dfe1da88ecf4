using NAudio.Midi;
using RealtimeAnalysis.Offline.Midi;
using NAudioFile = NAudio.Midi.MidiFile;

namespace RealtimeAnalysis.Offline.Tests.Files;

/// <summary>
/// Why MIDI files keep a reader and a writer of our own. If a release of NAudio makes these fail, it can take the job.
/// </summary>
public class NAudioMidiTests
{
    private const string NoteAtFive = "05903C40 00FF2F00";

    [Theory]
    [InlineData("00F0024310 00F7024CF7", "SysEx in two packets")]
    [InlineData("00F701F8", "an escaped clock")]
    [InlineData("00FF510407A12000", "a tempo with a spare byte")]
    public void NAudioMovesTheNotesThatFollowAndSaysNothing(string events, string what)
    {
        byte[] bytes = MidiFileTests.Bytes(0, 100, events + NoteAtFive);
        Assert.Equal(5, Ours(bytes).Tracks[0].Single(each => each.IsNoteOn).Tick);
        Assert.True(Theirs(bytes).Events[0].Single(MidiEvent.IsNoteOn).AbsoluteTime != 5, what);
    }

    [Fact]
    public void NAudioGivesNothingOfAFileThatIsCutOff()
    {
        byte[] bytes = MidiFileTests.Bytes(1, 100, NoteAtFive, NoteAtFive)[..^5];
        Assert.Single(Ours(bytes).Notes());
        Assert.Throws<EndOfStreamException>(() => Theirs(bytes));
    }

    [Fact]
    public void NAudioWritesAChangeOfPortAheadOfTheNotesBeforeIt()
    {
        byte[] bytes = MidiFileTests.Bytes(1, 100, "00903C40 00FF210101 00903E40 00FF2F00");
        using MemoryStream ours = new(), theirs = new();
        Ours(bytes).Write(ours);
        NAudioFile.Export(theirs, Theirs(bytes).Events);
        Assert.Equal(bytes, ours.ToArray());
        Assert.Equal(MidiFileTests.Bytes(1, 100, "00FF210101 00903C40 00903E40 00FF2F00"), theirs.ToArray());
    }

    [Fact]
    public void NAudioWritesSysExWithoutItsLength()
    {
        using MemoryStream ours = new();
        using BinaryWriter theirs = new(new MemoryStream());
        long tick = 0;
        MidiFileWriter.WriteEvent(ours, 0, MidiFileEvent.SysEx(0, [0xF0, 0x7E, 0x7F, 9, 1, 0xF7]));
        new SysexEvent(0, [0x7E, 0x7F, 9, 1]).Export(ref tick, theirs);
        Assert.Equal("00F0057E7F0901F7", Convert.ToHexString(ours.ToArray()));
        Assert.Equal("00F07E7F0901F7", Convert.ToHexString(((MemoryStream)theirs.BaseStream).ToArray()));
    }

    /// <summary>A live take is written beside the audio thread, where nothing may allocate steadily.</summary>
    [Fact]
    public void NAudioAllocatesForEachEventThatItWrites()
    {
        const int Events = 1000;
        using BinaryWriter writer = new(Stream.Null);
        long tick = 0;
        Assert.InRange(BytesFor(() => MidiFileWriter.WriteEvent(Stream.Null, 0, new(0, 0x90, 60, 64))), 0, Events - 1);
        Assert.InRange(BytesFor(() => MidiEvent.FromRawMessage(0x403C90).Export(ref tick, writer)), 24 * Events, 1e9);

        static long BytesFor(Action write)
        {
            write();
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int count = 0; count < Events; count++)
            {
                write();
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private static Midi.MidiFile Ours(byte[] bytes) => MidiFileReader.Parse(bytes, "a", warn: null);

    private static NAudioFile Theirs(byte[] bytes) => new(new MemoryStream(bytes), strictChecking: false);
}
