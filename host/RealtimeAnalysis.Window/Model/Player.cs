using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Window.Model;

/// <summary>Sends what is played in the window to the engine, and to the take if one is being recorded.</summary>
internal sealed class Player(Session session)
{
    /// <summary>The strip's voices. The rest are the editor's, for a triad.</summary>
    public const int StripFingers = EngineEvent.Fingers - 3;

    private const double AuditionLevel = 0.7;

    public Take? Take { get; set; }

    public void NoteOn(int key, int velocity) => SendMidi(0x90, key, velocity);

    public void NoteOff(int key) => SendMidi(0x80, key, 64);

    public void Sustain(bool isDown) => SendMidi(0xB0, Controller.Sustain, isDown ? 127 : 0);

    /// <param name="key">The exact pitch, as a MIDI key with a fraction.</param>
    /// <param name="level">0 lifts the finger.</param>
    public void Touch(int finger, double key, double level)
    {
        session.Link.Send(client => client.Touch(finger, key, (float)level));
        Take?.Play(EngineEvent.Touch(finger, (float)(100 * key), (float)level));
    }

    /// <summary>Sounds up to three points, stacked on the first, in place of the last ones.</summary>
    public void Audition(LatticePoint[] points)
    {
        for (int voice = 0; voice < 3; voice++)
        {
            bool sounds = voice < points.Length;
            Touch(StripFingers + voice, sounds ? session.Scale.KeyOf(points[0]) + ((points[voice] - points[0]).Cents / 100) : 60, sounds ? AuditionLevel : 0);
        }
    }

    public void Panic()
    {
        session.Link.Send(client => client.SetParameter(ParameterId.Panic, 1));
        Take?.Play(EngineEvent.Parameter(ParameterId.Panic, 1));
    }

    private void SendMidi(int status, int first, int second)
    {
        byte[] message = [(byte)status, (byte)first, (byte)second];
        session.Link.Send(client => client.SendMidi(message));
        if (EngineEvent.TryFromMidi(message, 0, out var played))
        {
            Take?.Play(played);
        }
    }
}
