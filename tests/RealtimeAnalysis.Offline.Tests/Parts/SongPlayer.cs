using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests.Parts;

internal sealed record SongMessage(long Tick, int Port, byte[] Bytes);

/// <summary>Plays a file into a <see cref="SoundModule"/> for each port.</summary>
internal static class SongPlayer
{
    public static SongMessage[] Read(string path)
    {
        List<SongMessage> messages = [];
        foreach (var track in MidiFile.Read(path, Assert.Fail).Tracks)
        {
            int port = 0;
            foreach (MidiFileEvent each in track)
            {
                port = each is { Status: 0xFF, Data1: 0x21 } ? each.Payload.Span[0] : port;
                byte[] bytes = each.Status == 0xF0 ? [0xF0, .. each.Payload.Span] : [each.Status, each.Data1, each.Data2];
                messages.AddRange(each.Status == 0xFF ? [] : [new SongMessage(each.Tick, port, bytes)]);
            }
        }

        return [.. messages.OrderBy(each => each.Tick)];
    }

    /// <summary>Each port's notes, heard at their start and at the end of every step.</summary>
    public static PlayedNote[][] Play(SongMessage[] messages) =>
        [.. messages.GroupBy(each => each.Port).OrderBy(port => port.Key).Select(PlayPort)];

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
