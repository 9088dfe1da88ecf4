using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>A synthesizer with the habits of real ones, which obeys one way of tuning.</summary>
internal sealed class ModelSynthesizer(TuningWay obeys, int seed) : ITrialInstrument
{
    private readonly Random noise = new(seed);
    private readonly List<Voice> voices = [];
    private readonly double[] bends = new double[16], table = new double[128];

    public int SampleRateHertz => 16_000;

    public bool IsPlugin { get; init; } = true;

    public double UpSemitones { get; init; } = 2;

    public double DownSemitones { get; init; } = 2;

    public double OffsetCents { get; init; }

    public (double Ratio, double Level)[] Partials { get; init; } = [(1, 1), (2, 0.5), (3, 0.3)];

    public double VibratoCents { get; init; }

    public double VibratoHertz { get; init; } = 5.5;

    public double DecaySeconds { get; init; } = 100;

    public double Hiss { get; init; }

    public bool IsMonophonic { get; init; }

    public bool KeepsFirstPitch { get; init; }

    public bool IgnoresKeys { get; init; }

    public bool IsUntuned => voices.Count == 0 && bends.All(cents => cents == 0) && table.All(cents => cents == 0);

    public double CentsOfBend(double bend) => 100 * bend / 8192 * (bend > 0 ? UpSemitones : DownSemitones);

    public void Play(EventBuffer events, Span<float> sound)
    {
        for (int at = 0, next = 0; at < sound.Length; at++)
        {
            for (; next < events.Count && events.Events[next].Sample <= at; next++)
            {
                Take(events.Events[next], events.DataOf(events.Events[next]));
            }

            double sum = Hiss * (noise.NextDouble() - 0.5);
            foreach (Voice voice in voices)
            {
                voice.Seconds += 1.0 / SampleRateHertz;
                double cents = OffsetCents + (KeepsFirstPitch ? voice.FirstCents : CentsOf(voice))
                    + (VibratoCents * Math.Sin(Math.Tau * VibratoHertz * voice.Seconds));
                voice.Phase += Math.Tau * Signals.Hertz((IgnoresKeys ? 50 : voice.Key) + (cents / 100)) / SampleRateHertz;
                double level = 0.1 * Math.Exp(-voice.Seconds / DecaySeconds);
                foreach ((double ratio, double share) in Partials)
                {
                    sum += level * share * Math.Sin(ratio * voice.Phase);
                }
            }

            sound[at] = (float)sum;
        }
    }

    private double CentsOf(Voice voice) => obeys switch
    {
        TuningWay.Expression => voice.Cents,
        TuningWay.Mpe => bends[voice.Channel] + (voice.Channel == 0 ? 0 : bends[0] / 24),
        TuningWay.Channels => bends[voice.Channel],
        TuningWay.Mts => table[voice.Key],
        TuningWay.Copies => bends[0],
        _ => 0,
    };

    private void Take(EngineEvent taken, ReadOnlySpan<byte> sysEx)
    {
        switch (taken.Kind)
        {
            case EventKind.NoteOn:
                voices.RemoveAll(_ => IsMonophonic);
                voices.Add(new Voice { Key = taken.Number, Channel = taken.Channel, Id = taken.NoteId });
                voices[^1].FirstCents = CentsOf(voices[^1]);
                break;
            case EventKind.NoteOff:
                voices.RemoveAll(voice => voice.Key == taken.Number && voice.Channel == taken.Channel);
                break;
            case EventKind.NoteTuning:
                voices.FindAll(voice => voice.Id == taken.NoteId).ForEach(voice => voice.Cents = taken.Cents);
                break;
            case EventKind.Bend:
                bends[obeys == TuningWay.Copies ? 0 : taken.Channel] = CentsOfBend(taken.Value);
                break;
            case EventKind.SysEx:
                table[sysEx[7]] = 100 * (sysEx[8] - sysEx[7] + (((sysEx[9] << 7) | sysEx[10]) / 16384.0));
                break;
        }
    }

    private sealed class Voice
    {
        public int Key, Channel, Id;
        public double Cents, FirstCents, Phase, Seconds;
    }
}
