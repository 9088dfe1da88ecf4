using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Tests;

/// <summary>Any MIDI and any automation, without allocating. It never touches what reaches outside the engine.</summary>
internal sealed class RandomPlayer(int seed)
{
    private static readonly byte[] Controllers = [1, 6, 6, 7, 38, 64, 64, 64, 66, 67, 74, 98, 99, 100, 100, 101, 120, 121, 123, 126];

    private readonly Random random = new(seed);
    private readonly byte[] message = new byte[3];

    public ReadOnlySpan<byte> NextMidi()
    {
        int channel = seed % 2 == 0 && random.Next(4) > 0 ? 0 : random.Next(16), choice = random.Next(100);
        (int status, int first, int second) = choice switch
        {
            < 70 => (choice < 36 ? 0x90 : 0x80, random.Next(8) == 0 ? random.Next(128) : random.Next(58, 70), random.Next(128)),
            < 86 => (0xB0, Controllers[random.Next(Controllers.Length)], random.Next(3) == 0 ? 6 * random.Next(2) : random.Next(128)),
            < 99 => (0xA0 + (16 * random.Next(5)), random.Next(128), random.Next(128)),
            _ => (0xF0, 0, 0),
        };
        (message[0], message[1], message[2]) = ((byte)(status == 0xF0 ? 0xF8 + random.Next(8) : status + channel), (byte)first, (byte)second);
        return message;
    }

    public (ParameterId Id, float Value) NextChange()
    {
        Parameter parameter = Parameters.Of((ParameterId)random.Next((int)ParameterId.OscOutput));
        bool staysOff = parameter.Id == ParameterId.OpenWindow || (parameter.Id == ParameterId.Bypass && random.Next(2) == 0);
        return (parameter.Id, staysOff ? 0 : parameter.FromNormalized(random.NextDouble()));
    }

    public void Fill(EventBuffer input, int frames, int events)
    {
        for (int count = 0; count < events; count++)
        {
            if (random.Next(10) == 0)
            {
                var (id, value) = NextChange();
                input.AddParameter(random.Next(frames), id, value);
            }
            else
            {
                input.AddMidi(random.Next(frames), NextMidi());
            }
        }
    }
}
