using System.Runtime.InteropServices;
using RealtimeAnalysis.Live.Midi;
using static RealtimeAnalysis.Live.Interop.Jack;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>
/// Keeps the host's JACK connections. It makes the chosen ones as their ports appear, learns those that the user
/// makes or breaks elsewhere, and restores them after the server or another client has restarted.
/// </summary>
internal sealed unsafe class JackPatchbay(LiveOptions options, LiveLog log, BlockProcessor processor)
{
    // A client that is starting refuses connections for a moment; one that keeps refusing is left alone.
    private const int Attempts = 25;

    private readonly HashSet<Cable> wanted = [];
    private readonly HashSet<Cable> offered = [];
    private readonly HashSet<JackPort> awaited = [];
    private readonly HashSet<JackPort> chosenAnew = [];
    private HashSet<Cable> possible = [];
    private HashSet<Cable> plugged = [];
    private HashSet<Cable> pulled = [];
    private int graphHash;
    private int attemptsLeft;

    /// <summary>Grows whenever <see cref="ListsOf"/> may have changed.</summary>
    public int Version { get; private set; }

    /// <summary>The ports that one of the host's own could be connected to.</summary>
    public static List<string> Counterparts(nint client, JackPort own, uint flags) =>
        TakeNames(jack_get_ports(client, null, own.Type, new CULong(flags | (own.IsInput ? PortIsOutput : PortIsInput))));

    /// <summary>The hardware's ports. No notes are sent to hardware unasked.</summary>
    public static List<string> Usual(nint client, JackPort own) =>
        own == JackPort.MidiOut ? [] : [.. Counterparts(client, own, PortIsPhysical).Where(name => !PortChoice.IsLoopback(name))];

    /// <summary>Forgets what was connected on a server that has gone, but not what is wanted.</summary>
    public void StartOver()
    {
        plugged.Clear();
        pulled.Clear();
        graphHash = 0;
    }

    /// <summary>A port whose choice has changed gives up all its connections for the chosen ones.</summary>
    public void Choose(LiveOptions next)
    {
        foreach (JackPort own in JackPort.All.Where(own => own.ChoiceIn(next) != own.ChoiceIn(options)))
        {
            wanted.RemoveWhere(cable => cable.Own == own);
            offered.RemoveWhere(cable => cable.Own == own);
            pulled.RemoveWhere(cable => cable.Own == own);
            awaited.Remove(own);
            chosenAnew.Add(own);
        }

        (options, graphHash) = (next, 0);
    }

    public PortLists ListsOf(JackPort own) => new(OthersOf(possible, own), OthersOf(plugged, own));

    public void Poll(nint client, nint[] ports)
    {
        var hash = default(HashCode);
        HashNames(jack_get_ports(client, null, null, default), ref hash);
        foreach (nint port in ports)
        {
            HashNames(port == 0 ? null : jack_port_get_connections(port), ref hash);
        }

        int current = hash.ToHashCode();
        attemptsLeft = current == graphHash ? attemptsLeft : Attempts;
        graphHash = current;
        if (attemptsLeft > 0)
        {
            attemptsLeft = Update(client, ports) ? 0 : attemptsLeft - 1;
        }
    }

    private static List<string> OthersOf(HashSet<Cable> cables, JackPort own) =>
        [.. cables.Where(cable => cable.Own == own).Select(cable => cable.Other)];

    /// <summary>Brings the graph in line with what is wanted, and says whether nothing is left to do.</summary>
    private bool Update(nint client, nint[] ports)
    {
        HashSet<Cable> now = [];
        possible = [];
        foreach (var own in JackPort.All.Where(port => ports[port.Index] != 0))
        {
            now.UnionWith(TakeNames(jack_port_get_connections(ports[own.Index])).Select(other => new Cable(own, other)));
            string ownPrefix = NameOf(ports, own)[..^own.Name.Length];
            List<string> others = [.. Counterparts(client, own, 0).Where(name => !name.StartsWith(ownPrefix, StringComparison.Ordinal))];
            possible.UnionWith(others.Select(other => new Cable(own, other)));
            wanted.UnionWith(Chosen(client, own, others).Select(other => new Cable(own, other)).Where(offered.Add));
        }

        UnplugUnchosen(client, ports, now);

        // A closing client loses its connections just before its ports, so a cable counts
        // as pulled by the user only if its far port is still there one look later.
        wanted.ExceptWith(pulled.Where(possible.Contains));
        pulled = [.. plugged.Except(now)];
        wanted.UnionWith(now);

        bool settled = pulled.Count == 0;
        foreach (var cable in wanted.Intersect(possible).Except(now).Except(pulled).ToList())
        {
            string own = NameOf(ports, cable.Own);
            if ((cable.Own.IsInput ? jack_connect(client, cable.Other, own) : jack_connect(client, own, cable.Other)) == 0)
            {
                now.Add(cable);
            }
            else
            {
                settled = false;
            }
        }

        Report(now);
        (plugged, Version) = (now, Version + 1);
        return settled;
    }

    private void UnplugUnchosen(nint client, nint[] ports, HashSet<Cable> now)
    {
        // A keyboard that was taken unasked gives way when its device becomes the output.
        foreach (Cable cable in offered.Where(cable => cable.Own == JackPort.MidiIn && options.MidiIn.IsUsual)
            .Where(cable => IsOutputsDevice(client, cable.Other)).ToList())
        {
            offered.Remove(cable);
            wanted.Remove(cable);
            Unplug(cable);
            log.Say($"{cable.Other} belongs to an output, so it is not listened to unless it is chosen by name.");
        }

        now.Where(cable => chosenAnew.Contains(cable.Own)).Except(wanted).ToList().ForEach(Unplug);
        chosenAnew.Clear();

        void Unplug(Cable cable)
        {
            string own = NameOf(ports, cable.Own);
            _ = cable.Own.IsInput
                ? jack_disconnect(client, cable.Other, own)
                : jack_disconnect(client, own, cable.Other);
            now.Remove(cable);
        }
    }

    private bool IsOutputsDevice(nint client, string source) =>
        options.MidiOut.Among(Counterparts(client, JackPort.MidiOut, 0))
            .Exists(target => PortNames.AreOneDevice(source, target));

    private void Report(HashSet<Cable> now)
    {
        foreach (var cable in now.Except(plugged))
        {
            if (cable.Own == JackPort.MidiOut)
            {
                processor.IntroduceOutput();
            }
            else if (cable.Own == JackPort.MidiIn)
            {
                processor.Loops.NoteConnection();
            }

            log.Say(cable.Own.IsInput ? $"Connected {cable.Other} to {cable.Own.Name}." : $"Connected {cable.Own.Name} to {cable.Other}.");
        }

        foreach (var cable in pulled)
        {
            if (cable.Own == JackPort.MidiIn)
            {
                processor.ReleaseAllNotes();
            }

            log.Say($"{cable.Own.Name} is no longer connected to {cable.Other}.");
        }
    }

    private List<string> Chosen(nint client, JackPort own, List<string> others)
    {
        PortChoice choice = own.ChoiceIn(options);
        List<string> names = choice.IsUsual
            ? [.. Usual(client, own).Where(name => own != JackPort.MidiIn || !IsOutputsDevice(client, name))]
            : choice.Among(others);
        bool isRight = own == JackPort.InRight || own == JackPort.OutRight;
        if (names.Count == 0 && choice.IsNamed && !isRight && awaited.Add(own))
        {
            log.Say($"No JACK port for {own.Name} matches {choice} yet. It is connected when it appears.");
        }

        // The first two are left and right, and a single one serves both.
        return own.IsMidi || names.Count == 0 ? names : [names[isRight && names.Count > 1 ? 1 : 0]];
    }

    private static string NameOf(nint[] ports, JackPort own) => Marshal.PtrToStringUTF8(jack_port_name(ports[own.Index]))!;

    private sealed record Cable(JackPort Own, string Other);
}
