using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Host.Tests;

/// <summary>What a hosted instrument is told, as an independent receiver of MIDI understands it.</summary>
public sealed class HostedPlayingTests
{
    public static TheoryData<string> Ways => ["Mpe", "Channels", "Mts", "Copies"];

    [Theory]
    [MemberData(nameof(Ways))]
    public void EachKeyThatIsDownHasThePitchThatNoteExpressionGivesIt(string way)
    {
        using Stage stage =
            new(Finding.Assumed(Enum.Parse<TuningWay>(way))), exact = new(Finding.Assumed(TuningWay.Expression));
        Random random = new(5);
        HashSet<int> down = [];
        for (int step = 0; step < 600; step++)
        {
            int key = down.Count < 7 && random.Next(5) < 3 ? random.Next(40, 90) : down.FirstOrDefault(60);
            byte[] message = random.Next(10) == 0
                ? [0xE0, 0, (byte)random.Next(30, 98)]
                : [0x90, (byte)key, (byte)(down.Remove(key) || !down.Add(key) ? 0 : 90)];
            stage.Play(message);
            exact.Play(message);

            Assert.Equal(down.Order(), stage.Down.Select(note => note.Key).Order());
            Assert.All(stage.Down, note => Assert.Equal(exact.Copies[0].Expressed[note.Key], note.Cents, 0.7));
        }
    }

    [Theory]
    [MemberData(nameof(Ways))]
    [InlineData("Expression")]
    [InlineData("None")]
    public void AfterAnyPlayingAPanicLeavesNoKeyOrPedalDown(string way)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            using Stage stage = new(Finding.Assumed(Enum.Parse<TuningWay>(way)) with { IsMonophonic = seed == 0 });
            RandomPlayer player = new(seed);
            for (int block = 0; block < 60; block++)
            {
                player.Fill(stage.Input, Stage.Frames, events: 30);
                stage.Run();
            }

            stage.Engine.SetParameter(ParameterId.Panic, 1);
            stage.Run();

            Assert.NotEmpty(stage.Copies[0].Receiver.Notes);
            Assert.Empty(stage.Down);
            Assert.DoesNotContain(stage.Copies, copy => copy.Receiver.HasPedalDown);
        }
    }

    [Fact]
    public void OctavesShareACopyAndSilentCopiesDoNoWork()
    {
        using Stage stage = new(Finding.Assumed(TuningWay.Copies));

        Array.ForEach<byte>([48, 60, 64, 72, 76], key => stage.Play(0x90, key, 90));

        Assert.Equal([[48, 60, 72], [64, 76]], stage.Copies.Where(copy => copy.Blocks > 1).Select(copy => copy.Keys));
    }

    [Fact]
    public void WithTooFewCopiesANewNoteDoesNotMoveOneThatRings()
    {
        using Stage stage = new(Finding.Assumed(TuningWay.Copies), copies: 2);
        stage.Engine.SetParameter(ParameterId.Mode, (int)TuningMode.Steady);
        stage.Play(0x90, 60, 90);
        stage.Play(0x90, 64, 90);
        double[] before = [.. stage.Down.Select(note => note.Cents)];

        stage.Play(0x90, 67, 90);

        Assert.Equal(before, stage.Down.Where(note => note.Key != 67).Select(note => note.Cents));
        Assert.Equal([60, 67], stage.Copies[0].Keys);
    }

    [Fact]
    public void AMonophonicInstrumentGetsTheBendOfTheKeyThatItReturnsTo()
    {
        using Stage stage = new(Finding.Assumed(TuningWay.Copies) with { IsMonophonic = true }, copies: 1);
        stage.Engine.SetParameter(ParameterId.Mode, (int)TuningMode.Steady);
        Receiver heard = stage.Copies[0].Receiver;
        stage.Play(0x90, 60, 90);
        double root = heard[60].Cents;

        stage.Play(0x90, 64, 90);
        Assert.Equal(-13.7, heard[64].Cents - root, 0.1);
        stage.Play(0x80, 64, 0);
        Assert.Equal(root, heard[60].Cents);
    }

    [Fact]
    public void EachPartKeepsItsOwnPedal()
    {
        using Stage stage = new(Finding.Assumed(TuningWay.Copies), copies: 2);
        stage.Play(0xB0, 64, 127);
        stage.Play(0x90, 60, 90);
        stage.Play(0x91, 64, 90);

        Assert.Equal([true, false], stage.Copies.Select(copy => copy.Receiver.HasPedalDown));
    }

    private sealed class Listener : ISound
    {
        public Receiver Receiver { get; } = new();

        public Dictionary<int, double> Expressed { get; } = [];

        public int Blocks { get; private set; }

        public int[] Keys => [.. Receiver.Down.Select(note => note.Key)];

        public int LatencyFrames => 0;

        public ReadOnlySpan<Edit> Edits => default;

        public void Start(int sampleRateHertz) => throw new NotSupportedException();

        public void Process(EventBuffer events, ReadOnlySpan<Edit> edits, Span<float> left, Span<float> right)
        {
            Blocks++;
            left.Clear();
            right.Clear();
            for (int index = 0; index < events.Count; index++)
            {
                if (events.Events[index] is { Kind: EventKind.NoteTuning } tuning)
                {
                    Expressed[tuning.Number] = tuning.Cents;
                }
                else if (events.GetMidi(index, out _) is { IsEmpty: false } midi)
                {
                    Receiver.Take(midi);
                }
            }
        }

        public void Dispose() => Expressed.Clear();
    }

    private sealed class Stage : IDisposable
    {
        // At 8 kHz, longer than a glide.
        public const int Frames = 512;

        private readonly InstrumentBay bay = new();
        private readonly Ensemble ensemble;
        private readonly float[] left = new float[Frames], right = new float[Frames];

        public Stage(Finding finding, int copies = 12)
        {
            Copies = [.. Enumerable.Range(0, finding.Way == TuningWay.Copies ? copies : 1).Select(_ => new Listener())];
            bay.Insert(ensemble = new(Copies, finding, TuningMessages.RangeAskedFor(finding.Way), 8000));
            Engine.Prepare(8000);
        }

        public AudioEngine Engine { get; } = new(EngineRole.Instrument);

        public EventBuffer Input { get; } = new();

        public Listener[] Copies { get; }

        public IEnumerable<Receiver.Heard> Down => Copies.SelectMany(copy => copy.Receiver.Down);

        public void Play(params byte[] message)
        {
            Input.AddMidi(0, message);
            Run();
        }

        public void Run()
        {
            bay.Run(Engine, new AudioBlock(Frames) { OutLeft = left, OutRight = right }, Input, null);
            Input.Clear();
            Assert.Null(Engine.Fault);
        }

        public void Dispose() => Array.ForEach<IDisposable>([Engine, Input, ensemble, bay], each => each.Dispose());
    }
}
