using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>A GM, GS or XG song that uses all that a part can be told, on a grid of steps.</summary>
internal sealed class RandomSong
{
    public const int StepTicks = 100, Steps = 50;

    private readonly Random random;
    private readonly Dialect dialect;
    private int velocity;

    /// <param name="mostPorts">1 for a live connection.</param>
    public RandomSong(int seed, int mostPorts)
    {
        (random, dialect) = (new Random(seed), (Dialect)(seed % 3));
        int ports = random.Next(3) == 0 ? mostPorts : 1;
        for (int port = 0; port < ports; port++)
        {
            int[] starts = random.Next(3) == 0 ? [0, random.Next(10, Steps - 10)] : [0];
            List<MidiFileEvent> conductor = NewTrack(port, ports);
            conductor.AddRange(starts.Select(step => MidiFileEvent.SysEx(StepTicks * step, ResetMessage)));
            int[] channels = [.. Enumerable.Range(0, 16).Where(channel => channel != 9).OrderBy(_ => random.Next())];
            int count = random.Next(1, 5);
            foreach (int channel in channels[..count])
            {
                WritePart(NewTrack(port, ports), channel, starts, isDrums: false);
            }

            if (random.Next(2) == 0)
            {
                WritePart(NewTrack(port, ports), random.Next(2) == 0 ? 9 : channels[count], starts, isDrums: true);
            }
        }
    }

    private enum Dialect
    {
        Gm,
        Gs,
        Xg,
    }

    public List<List<MidiFileEvent>> Tracks { get; } = [];

    private byte[] ResetMessage => dialect switch
    {
        Dialect.Gm => [0xF0, 0x7E, 0x7F, 9, 3, 0xF7],
        Dialect.Gs => Gs(0, 0x7F, 0),
        _ => [0xF0, 0x43, 0x10, 0x4C, 0, 0, 0x7E, 0, 0xF7],
    };

    public static byte[] Gs(int block, int address, params int[] data) =>
    [
        0xF0, 0x41, 0x10, 0x42, 0x12, 0x40, (byte)block, (byte)address, .. data.Select(each => (byte)each),
        (byte)(-(0x40 + block + address + data.Sum()) & 127), 0xF7,
    ];

    private List<MidiFileEvent> NewTrack(int port, int ports)
    {
        Tracks.Add(ports > 1 ? [MidiFileEvent.Meta(0, 0x21, new[] { (byte)port })] : []);
        return Tracks[^1];
    }

    private void WritePart(List<MidiFileEvent> track, int channel, int[] starts, bool isDrums)
    {
        long tick = 0;
        Dictionary<int, int> endOfKey = [];

        // Each part has a few habits, as real ones do. With all at once, no note would be left plain.
        Action[] habits = [.. Habits().Where(_ => random.Next(3) == 0)];
        int step = 0, lowest = random.Next(40, 70);
        for (; step <= Steps; step++)
        {
            tick = (StepTicks * step) + 10;
            foreach (int key in endOfKey.Keys.Where(key => endOfKey[key] == step || step == Steps).ToArray())
            {
                Send(0x80, key, 0);
                endOfKey.Remove(key);
            }

            if (starts.Contains(step))
            {
                SetUp();
            }
            else if (step == Steps)
            {
                Control(64, 0, 66, 0);
            }
            else
            {
                if (habits.Length > 0 && random.Next(2) == 0)
                {
                    habits[random.Next(habits.Length)]();
                }

                for (int notes = random.Next(5) - 2; notes > 0; notes--)
                {
                    Strike(lowest + random.Next(12));
                }
            }
        }

        void Send(int status, int first, int second = 0) =>
            track.Add(new MidiFileEvent(tick, (byte)(status | channel), (byte)first, (byte)second));

        void Control(params int[] pairs) => Array.ForEach([.. pairs.Chunk(2)], pair => Send(0xB0, pair[0], pair[1]));

        void Rpn(int number, int high, int low = 0) => Control(101, 0, 100, number, 6, high, 38, low);

        void SetPart(int gsAddress, int xgAddress, params int[] data)
        {
            int gsPart = channel == 9 ? 0 : channel < 9 ? channel + 1 : channel;
            byte[] xg = [0xF0, 0x43, 0x10, 0x4C, 8, (byte)channel, (byte)xgAddress, .. data.Select(each => (byte)each), 0xF7];
            if (dialect != Dialect.Gm)
            {
                byte[] gs = Gs((gsAddress >> 8 << 4) | gsPart, gsAddress & 127, data);
                track.Add(MidiFileEvent.SysEx(tick, dialect == Dialect.Gs ? gs : xg));
            }
        }

        void Strike(int key)
        {
            // A key that is down is struck again, and released only once.
            Send(0x90, key, 1 + (velocity++ % 127));
            endOfKey[key] = step + random.Next(1, 5);
        }

        void SetUp()
        {
            if (isDrums && channel != 9 && dialect == Dialect.Gs)
            {
                SetPart(0x115, 0x07, 2);
            }
            else if (isDrums && channel != 9)
            {
                Control(0, dialect == Dialect.Gm ? 120 : 127);
            }

            Send(0xC0, (8 * channel) + 1);
        }

        IEnumerable<Action> Habits()
        {
            yield return () => Control(random.GetItems([1, 7, 10, 11, 74, 91, 93], 1)[0], random.Next(128));
            yield return () => Send(0xE0, random.Next(128), random.Next(128));
            yield return () => Control(99, 1, 98, random.GetItems([8, 0x20, 0x63], 1)[0], 6, random.Next(14, 115));
            yield return () => SetPart(0x119, 0x0B, random.Next(128));
            yield return () => Send(0xC0, (8 * channel) + random.Next(8));
            if (isDrums)
            {
                yield break;
            }

            yield return () => Control(64, 127 * random.Next(2));
            yield return () => Control(66, 127 * random.Next(2));
            yield return () => Send(0xD0, random.Next(128));
            yield return () => Control(random.Next(2) == 0 ? 121 : 123, 0);
            yield return () => Control(0, random.Next(9), 32, random.Next(3));
            yield return () => Rpn(0, random.Next(1, 13), 50 * random.Next(2));
            yield return () => Rpn(1, random.Next(128), random.Next(128));
            yield return () => Rpn(2, random.Next(52, 77));
            yield return () => Rpn(5, random.Next(3));
            yield return () => SetPart(0x116, 0x08, random.Next(52, 77));
            yield return () => SetPart(0x210, 0x23, random.Next(65, 77));
            yield return () => SetPart(0x140, 0x41, [.. Enumerable.Range(0, 12).Select(_ => random.Next(40, 90))]);
            yield return () => SetPart(0x130, 0x15, random.Next(14, 115), random.Next(14, 115));
            yield return () => Control(random.Next(3) == 0 ? 127 : 126, 1);
            yield return () => Control(5, random.Next(128), 65, random.Next(3) == 0 ? 0 : 127);
        }
    }
}
