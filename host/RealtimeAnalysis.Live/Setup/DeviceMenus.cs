using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>One line of a menu, and what choosing it does.</summary>
internal sealed record Entry(string Text, bool IsChosen, Action Choose);

/// <summary>The choices of audio and MIDI devices, as things stand.</summary>
internal sealed class DeviceMenus(Connections connections, Action<LiveOptions> choose, Action<int> chooseBlock)
{
    private static readonly int[] Blocks = [32, 64, 128, 256, 512, 1024, 2048];

    private IReadOnlyList<string> soundInputs = [], soundOutputs = [];

    private LiveOptions Now => connections.Options;

    /// <summary>The system's sound devices announce no change, so they are listed when a window asks.</summary>
    public void ListSoundDevices()
    {
        using SystemAudio? system = connections.IsOnJack ? null : SystemAudio.TryOpen();
        soundInputs = [.. system?.Inputs.Select(device => device.Name).Distinct() ?? []];
        soundOutputs = [.. system?.Outputs.Select(device => device.Name).Distinct() ?? []];
    }

    public IEnumerable<(SetupItem Item, IEnumerable<Entry> Entries)> All()
    {
        yield return (SetupItem.AudioService, Services());
        yield return (SetupItem.AudioIn,
            Sound(JackPort.InLeft, soundInputs, ports => Now with { AudioIn = ports }));
        yield return (SetupItem.AudioOut,
            Sound(JackPort.OutLeft, soundOutputs, ports => Now with { AudioOut = ports }));
        yield return (SetupItem.Block, Blocks.Union([connections.BlockFrames]).Order().Select(frames => new Entry(
            $"{frames} frames, {1000.0 * frames / connections.SampleRateHertz:F1} ms",
            frames == connections.BlockFrames,
            () => chooseBlock(frames))));
        yield return (SetupItem.MidiIn, Ports(
            Now.MidiIn,
            [("All keyboards", PortChoice.Usual), ("None", PortChoice.None)],
            Singles(connections.MidiSources.Listed),
            ports => Now with { MidiIn = ports }));
        yield return (SetupItem.MidiOut, Ports(
            Now.MidiOut.IsNone ? PortChoice.Usual : Now.MidiOut,
            [("None", PortChoice.Usual)],
            Singles(connections.MidiTargets.Listed),
            ports => Now with { MidiOut = ports }));
    }

    private static List<string[]> Singles(IEnumerable<string> names) => [.. names.Select(name => new[] { name })];

    /// <summary>Each JACK client's ports two by two, and then each alone, which serves both sides.</summary>
    private static List<string[]> PairsAndSingles(IReadOnlyList<string> ports) =>
    [
        .. ports.GroupBy(port => port.Split(':')[0]).SelectMany(client =>
            client.Chunk(2).Where(pair => pair.Length == 2).Concat(Singles(client))),
    ];

    private static string TextOf(IReadOnlyList<string> names) => TextFile.Printable(
        names is [var left, var right] && left.Split(':')[0] + ":" is var client
        && right.StartsWith(client, StringComparison.Ordinal)
            ? $"{left} + {right[client.Length..]}"
            : string.Join(" + ", names));

    private IEnumerable<Entry> Services()
    {
        (string Text, AudioChoice Audio, bool IsExclusive)[] services =
        [
            ("Automatic", AudioChoice.Auto, Now.IsExclusive && Now.Audio == AudioChoice.Auto),
            ("JACK", AudioChoice.Jack, false),
            ("The system's devices", AudioChoice.System, false),
            ("The system's devices, exclusive", AudioChoice.System, true),
            ("No sound", AudioChoice.Clock, false),
        ];
        return services.Select(service => new Entry(
            service.Text,
            service.Audio == Now.Audio
                && (service.Audio != AudioChoice.System || service.IsExclusive == Now.IsExclusive),
            () => choose(ForService(service.Audio) with { IsExclusive = service.IsExclusive })));
    }

    private LiveOptions ForService(AudioChoice audio) =>
        audio == (connections.IsOnJack ? AudioChoice.Jack : AudioChoice.Clock)
            ? Now with { Audio = audio }
            : Now.OnService(audio);

    private List<Entry> Sound(JackPort own, IReadOnlyList<string> devices, Func<PortChoice, LiveOptions> change) =>
        Ports(
        own.ChoiceIn(Now),
        [("Default", PortChoice.Usual), ("None", PortChoice.None)],
        connections.IsOnJack ? PairsAndSingles(connections.JackPorts(own).Listed) : Singles(devices),
        change);

    private List<Entry> Ports(
        PortChoice current,
        (string Text, PortChoice Choice)[] general,
        List<string[]> listed,
        Func<PortChoice, LiveOptions> change)
    {
        // An option may have given part of a name.
        List<string> found = current.Among([.. listed.SelectMany(names => names).Distinct()]);
        PortChoice shown = found.Count > 0 && found.Count >= current.Names.Count ? new PortChoice(found) : current;
        List<(string Text, PortChoice Choice)> choices =
            [.. general, .. listed.Select(names => (TextOf(names), new PortChoice(names)))];
        if (!choices.Exists(each => each.Choice == shown))
        {
            choices.Add((TextOf(shown.Names) + (found.Count < current.Names.Count ? " (not there)" : ""), shown));
        }

        return
        [
            .. choices.Select(each => new Entry(each.Text, each.Choice == shown, () => choose(change(each.Choice)))),
        ];
    }
}
