using NAudio.Midi;

namespace RealtimeAnalysis.Offline.Tests.Parts;

internal sealed record SongMessage(long Tick, int Port, byte[] Bytes);

/// <summary>Plays a file, as NAudio reads it, into a <see cref="SoundModule"/> for each port.</summary>
internal static class SongPlayer
{
    public static SongMessage[] Read(string path)
    {
        List<SongMessage> messages = [];
        foreach (IList<MidiEvent> track in new MidiFile(path, strictChecking: false).Events)
        {
            int port = 0;
            foreach (MidiEvent each in track)
            {
                port = each is RawMetaEvent { MetaEventType: MetaEventType.MidiPort } named ? named.Data[0] : port;
                messages.AddRange(each is MetaEvent ? [] : [new SongMessage(each.AbsoluteTime, port, BytesOf(each))]);
            }
        }

        return [.. messages.OrderBy(each => each.Tick)];
    }

    /// <summary>Each port's notes, heard at their start and at the end of every step.</summary>
    public static PlayedNote[][] Play(SongMessage[] messages) =>
        [.. messages.GroupBy(each => each.Port).OrderBy(port => port.Key).Select(PlayPort)];

    // NAudio leaves a SysEx event's length in its data.
    private static byte[] BytesOf(MidiEvent each) => each is SysexEvent sysEx
        ? [0xF0, .. sysEx.Data.SkipWhile(part => part >= 0x80).Skip(1), 0xF7]
        : BitConverter.GetBytes(each.GetAsShortMessage())[..3];

    private static PlayedNote[] PlayPort(IEnumerable<SongMessage> messages)
    {
        SoundModule module = new();
        long due = RandomSong.StepTicks - 1;
        foreach (SongMessage each in messages)
        {
            for (; due < each.Tick; due += RandomSong.StepTicks)
            {
                module.Listen(due);
            }

            module.Take(each.Tick, each.Bytes);
        }

        return [.. module.Notes.OrderBy(note => (note.Start, note.Velocity))];
    }
}
