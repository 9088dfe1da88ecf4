using System.Globalization;
using System.Text.RegularExpressions;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Offline.Retuning;
using Xunit.Abstractions;

namespace RealtimeAnalysis.Offline.Tests.Parts;

/// <summary>At depth 0 each note sounds as it did, or is counted in a warning.</summary>
public sealed partial class AnySongTests(ITestOutputHelper log) : WithPieces
{
    private const int Rate = 8000;

    private static readonly int Songs = int.Parse(Environment.GetEnvironmentVariable("RTA_SONGS") ?? "90", CultureInfo.InvariantCulture);

    // MPE has one pedal for all parts, and MTS cannot transpose a note that only the pedal holds.
    public static TheoryData<TuningOutput, double> Outputs =>
        new() { { TuningOutput.Mts, 0.05 }, { TuningOutput.Multichannel, 0.05 }, { TuningOutput.Mpe, 0.4 } };

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ARetunedFileSoundsAsItsOriginal(TuningOutput output, double mostWarned) => Check(output, mostWarned, seed =>
    {
        using AudioEngine settings = AtDepthZero(output);
        string input = Tracks("song.mid", [.. new RandomSong(seed, mostPorts: 2).Tracks]);
        List<string> warnings = [];
        RetuneReport report = MidiRetuner.Retune(input, PathOf("just.mid"), settings, warnings.Add);
        int warned = warnings.Select(line => LostNotes().Match(line)).Where(match => match.Success)
            .Sum(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        return (SongPlayer.Read(input), SongPlayer.Read(PathOf("just.mid")), warned + report.MistunedNotes + report.MisvoicedNotes);
    });

    [Theory]
    [MemberData(nameof(Outputs))]
    public void ALiveStreamSoundsAsItCame(TuningOutput output, double mostWarned) => Check(output, mostWarned, seed =>
    {
        using AudioEngine engine = AtDepthZero(output);
        using EventBuffer input = new(), sent = new();
        SongMessage[] played = SongPlayer.Read(Tracks("song.mid", [.. new RandomSong(seed, mostPorts: 1).Tracks]));
        engine.SetParameter(ParameterId.Drums, 1);
        engine.Prepare(Rate);
        List<SongMessage> heard = [];
        foreach (var step in played.GroupBy(each => each.Tick / RandomSong.StepTicks))
        {
            long start = step.Key * RandomSong.StepTicks;
            Assert.All(step, each => Assert.True(input.AddMidi((int)(each.Tick - start) * Rate / 1000, each.Bytes)));
            engine.Process(new AudioBlock(RandomSong.StepTicks * Rate / 1000), input, sent);
            for (int index = 0; index < sent.Count; index++)
            {
                byte[] bytes = sent.GetMidi(index, out int sample).ToArray();
                heard.Add(new SongMessage(start + (sample * 1000 / Rate), 0, bytes));
            }

            input.Clear();
            sent.Clear();
        }

        Assert.Null(engine.Fault);
        return (played, [.. heard], Enum.GetValues<NoteTrouble>().Where(each => each < NoteTrouble.Legato).Sum(engine.CountNotesWith));
    });

    [GeneratedRegex(@": (\d+) of \d+ notes (?!are bent or tuned already).*--output")]
    private static partial Regex LostNotes();

    private static AudioEngine AtDepthZero(TuningOutput output)
    {
        AudioEngine engine = new();
        engine.SetParameter(ParameterId.Output, (int)output);
        engine.SetParameter(ParameterId.Depth, 0);
        return engine;
    }

    private static PlayedNote[] Play(SongMessage[] messages) => [.. SongPlayer.Play(messages).SelectMany(port => port)];

    /// <param name="mostWarned">The share of notes that may be warned of, so that warnings cannot excuse everything.</param>
    private void Check(TuningOutput output, double mostWarned, Func<int, (SongMessage[] Before, SongMessage[] After, int Warned)> run)
    {
        int notes = 0, changed = 0, warned = 0;
        List<string> failures = [];
        for (int seed = 1; seed <= Songs; seed++)
        {
            var song = run(seed);
            (PlayedNote[] before, PlayedNote[] after) = (Play(song.Before), Play(song.After));
            Assert.Equal(before.Select(note => (seed, note.Start, note.Velocity)), after.Select(note => (seed, note.Start, note.Velocity)));

            // MPE's bends have steps of 0.6 cents, and notes within a cent of each other may share one.
            string[] differences = [.. before.Zip(after, (was, now) => was.Difference(now, 1.3) is { } what
                ? $"channel {was.Channel} key {was.Key} (channel {now.Channel} key {now.Key}) {what}" : null).OfType<string>()];
            if (differences.Length > song.Warned)
            {
                failures.Add($"Seed {seed}: {differences.Length} changed, {song.Warned} warned of.\n  {string.Join("\n  ", differences.Take(3))}");
            }

            (notes, changed, warned) = (notes + before.Length, changed + differences.Length, warned + song.Warned);
        }

        log.WriteLine($"{output}: of {notes} notes, {changed} changed and {warned} were warned of.");
        Assert.True(failures.Count == 0, $"{failures.Count} songs fail.\n{string.Join('\n', failures.Take(3))}");
        Assert.InRange(warned, 0, mostWarned * notes);
    }
}
