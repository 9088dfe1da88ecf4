using RealtimeAnalysis.Live.Audio;
using RealtimeAnalysis.Live.Midi;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>What is connected and what is not, in words for one who sees the window and no terminal.</summary>
internal static class DeviceNews
{
    public static string OfMidi(PortChoice keyboards, PortLists sources, PortLists targets)
    {
        // A digital piano is keyboard and synthesizer in one, and an output's device is no default input.
        string? passedOver = keyboards.IsUsual
            ? sources.Listed.FirstOrDefault(name => targets.Connected.Any(each => PortNames.AreOneDevice(name, each)))
            : null;
        string listening = sources.Connected.Count > 0 ? $"Listening to {string.Join(", ", sources.Connected)}."
            : passedOver is null ? "No keyboard is connected. The computer's keys play too: hold A, D and G."
            : $"To play on the synthesizer's own keys, choose {passedOver} as Keyboard and switch Local Control off.";
        return listening + (targets.Connected.Count > 0 ? $" Playing {string.Join(", ", targets.Connected)}." : "");
    }

    /// <summary>A sentence for each thing that may be why nothing is heard.</summary>
    public static IEnumerable<string> Warnings(Connections connections)
    {
        if (connections.Trouble is { } cause)
        {
            yield return $"{cause.Split(';')[0].TrimEnd('.')}, so nothing is heard.";
        }

        LiveOptions now = connections.Options;
        PortChoice speakers = connections.IsOnJack ? now.AudioOut : PortChoice.None;
        (string Role, PortChoice Choice, PortLists Ports)[] chosen =
        [
            ("keyboard", now.MidiIn, connections.MidiSources),
            ("synthesizer", now.MidiOut, connections.MidiTargets),
            ("audio output", speakers, connections.JackPorts(JackPort.OutLeft)),
        ];
        foreach ((string role, PortChoice choice, PortLists ports) in chosen)
        {
            if (choice.IsNamed && choice.Among(ports.Listed).Count == 0)
            {
                yield return $"The {role} {choice} is not there. It is connected when it appears.";
            }
        }
    }
}
