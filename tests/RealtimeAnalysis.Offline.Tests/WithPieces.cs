using System.Text.Json;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Midi;

namespace RealtimeAnalysis.Offline.Tests;

/// <summary>A test that makes small pieces in a scratch folder, and runs the command on them.</summary>
public abstract class WithPieces : IDisposable
{
    /// <summary>I, IV, V7, I in C major.</summary>
    protected static readonly int[][] Cadence = [[48, 60, 64, 67], [53, 60, 65, 69], [43, 59, 62, 65, 67], [48, 60, 64, 67]];

    private readonly ScratchFolder scratch = new();

    protected string Root => scratch.Root;

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static JsonElement Parse(string json) => JsonSerializer.Deserialize<JsonElement>(json);

    protected static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(item => item.GetDouble())];

    protected static float[] Samples(string path, Action<string> warn = null)
    {
        using var reader = AudioReader.Open(path, warn ?? Assert.Fail);
        List<float> samples = [];
        float[] block = new float[1000];
        for (int frames; (frames = reader.Read(block)) > 0;)
        {
            samples.AddRange(block[..(frames * reader.Channels)]);
        }

        return [.. samples];
    }

    protected string PathOf(string name) => scratch.PathOf(name);

    protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>A chord every half second, at a millisecond a tick; each note comes <paramref name="roll"/> ticks after the one before.</summary>
    protected string Midi(string name, IEnumerable<int[]> chords, int transpose = 0, int roll = 0, int program = 0)
    {
        IEnumerable<MidiFileEvent> events = chords.SelectMany((chord, index) => chord.SelectMany((key, voice) => new MidiFileEvent[]
        {
            new((500 * index) + (voice * roll), 0x90, (byte)(key + transpose), (byte)Math.Max(10, 100 - (10 * voice))),
            new(500 * (index + 1), 0x80, (byte)(key + transpose)),
        }));
        return Tracks(name, program == 0 ? events : events.Prepend(new(0, 0xC0, (byte)program)));
    }

    /// <summary>24 bits at 44.1 kHz.</summary>
    protected string Wave(string name, params float[][] channels)
    {
        using FileStream stream = File.Create(PathOf(name));
        using WaveWriter writer = new(stream, 44100, channels.Length);
        writer.Write([.. channels[0].SelectMany((_, frame) => channels.Select(channel => channel[frame]))]);
        return PathOf(name);
    }

    /// <summary>Runs a command line of plain words in the scratch folder.</summary>
    protected string Shell(string line) => Tool.Run(line.Split(' ')[0], line.Split(' ')[1..], folder: Root).Succeeded();

    protected JsonElement Json(params string[] arguments) => Parse(Rta([.. arguments, "--json"]).Succeeded());

    /// <summary>The single line with which the command refuses.</summary>
    protected string Refusal(params string[] arguments)
    {
        ToolResult result = Rta(arguments);
        Assert.InRange(result.ExitCode, 1, 2);
        Assert.Empty(result.Output);
        return Assert.Single(result.Errors.TrimEnd().Split('\n'));
    }

    /// <summary>A synthesizer that has been sent a file, up to a time.</summary>
    private protected static Receiver Play(string path, double untilSeconds = double.MaxValue)
    {
        Receiver synthesizer = new();
        foreach ((_, _, _, MidiFileEvent each) in MidiFile.Read(path, Assert.Fail).InPlayingOrder().Where(timed => timed.Seconds <= untilSeconds && !timed.Event.IsMeta))
        {
            synthesizer.Take(each.IsChannelMessage ? [each.Status, each.Data1, each.Data2] : [each.Status, .. each.Payload.Span]);
        }

        return synthesizer;
    }

    /// <summary>A millisecond a tick, unless a tempo says otherwise.</summary>
    private protected string Tracks(string name, params IEnumerable<MidiFileEvent>[] tracks)
    {
        using FileStream stream = File.Create(PathOf(name));
        new MidiFile(tracks.Length > 1 ? 1 : 0, 500, [.. tracks.Select(track => track.OrderBy(each => each.Tick).ToArray())]).Write(stream);
        return PathOf(name);
    }

    private protected ToolResult Rta(params string[] arguments) => Tool.Run(Repository.Rta, arguments, folder: Root);
}
