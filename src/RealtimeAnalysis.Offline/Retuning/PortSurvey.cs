using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Retuning;

/// <summary>What a file plays on one port: all that an engine is told ahead of time.</summary>
/// <param name="Parts">The channels with pitched notes, one bit each.</param>
/// <param name="Kits">The channels with drum notes, one bit each.</param>
/// <param name="IsMpe">Whether it announces an MPE zone.</param>
internal readonly record struct PortSurvey(int Port, int Parts, int Kits, bool IsMpe)
{
    /// <summary>The ports that have notes, in order.</summary>
    public static PortSurvey[] Of(MidiFile file)
    {
        Dictionary<int, PortSurvey> ports = [];
        DrumParts drums = new();
        foreach (TimedMidiEvent timed in file.InPlayingOrder())
        {
            MidiFileEvent each = timed.Event;
            bool isDrum = drums.Take(timed);
            bool isZone = each is { Status: 0xB0 or 0xBF, Data1: Controller.RpnLow, Data2: Controller.MpeZoneRpn };
            if (each.IsNoteOn || isZone)
            {
                (_, int parts, int kits, bool isMpe) = ports.GetValueOrDefault(timed.Port);
                int channel = isZone ? 0 : 1 << each.Channel;
                ports[timed.Port] = isDrum
                    ? new PortSurvey(timed.Port, parts, kits | channel, isMpe)
                    : new PortSurvey(timed.Port, parts | channel, kits, isMpe || isZone);
            }
        }

        return [.. ports.Values.Where(port => (port.Parts | port.Kits) != 0).OrderBy(port => port.Port)];
    }
}
