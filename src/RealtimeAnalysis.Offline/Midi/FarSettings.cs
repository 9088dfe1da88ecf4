using RealtimeAnalysis.Engine.Events;

namespace RealtimeAnalysis.Offline.Midi;

/// <summary>
/// A module of 32 parts or more takes settings for the parts of one port through another: GS at address 50, and XG
/// with part numbers from 16. Ports are otherwise taken for modules of their own, so these settings are not followed.
/// </summary>
internal static class FarSettings
{
    /// <summary>The notes of the parts that may have been set up in that way.</summary>
    public static int CountNotes(MidiFile file, int firstPort)
    {
        // For each channel, the one port that is certainly not meant.
        int?[] spared = new int?[16];
        int notes = 0;
        foreach ((_, _, int port, MidiFileEvent each) in file.InPlayingOrder())
        {
            switch (each.SetUpMessage)
            {
                case [0xF0, 0x41, _, 0x42, 0x12, 0x50, >= 0x10 and var block, ..]:
                    spared[GeneralMidi.ChannelOfGsPart(block & 15)] = port;
                    break;
                case [0xF0, 0x43, >= 0x10 and < 0x20, 0x4C, 8, >= 16 and < 64 and var number, ..]:
                    spared[number % 16] = firstPort;
                    break;
            }

            notes += each.IsNoteOn && spared[each.Channel] is int other && other != port ? 1 : 0;
        }

        return notes;
    }
}
