using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Host.Tests;

internal static class Pieces
{
    /// <summary>Writes a MIDI file of one chord, and returns its path.</summary>
    public static string Chord(string path, double seconds, params byte[] keys)
    {
        using var file = File.Create(path);
        new MidiFile(0, 480, [[.. keys.Select(key => new MidiFileEvent(0, 0x90, key, 90)), .. keys.Select(key => new MidiFileEvent((long)(960 * seconds), 0x80, key, 64))]]).Write(file);
        return path;
    }
}
