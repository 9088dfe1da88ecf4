using System.Runtime.InteropServices;
using static RealtimeAnalysis.Live.Interop.Jack;

namespace RealtimeAnalysis.Live.Audio;

/// <summary>
/// Keeps the host's JACK connections. It makes the chosen ones as their ports appear, learns those that the user
/// makes or breaks elsewhere, and restores them after the server or another client has restarted.
/// </summary>
internal sealed unsafe class JackPatchbay(LiveOptions options, LiveLog log, Action midiSourceLost, Action midiTargetFound)
{
    // A client that is starting refuses connections for a moment; one that keeps refusing is left alone.
    private const int Attempts = 25;

    private readonly HashSet<Cable> wanted = [];
    private readonly HashSet<Cable> offered = [];
    private readonly HashSet<JackPort> awaited = [];
    private HashSet<Cable> plugged = [];
    private HashSet<Cable> pulled = [];
    private int graphHash;
    private int attemptsLeft;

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

    /// <summary>Brings the graph in line with what is wanted, and says whether nothing is left to do.</summary>
    private bool Update(nint client, nint[] ports)
    {
        HashSet<Cable> now = [], possible = [];
        foreach (var own in JackPort.All.Where(port => ports[port.Index] != 0))
        {
            now.UnionWith(TakeNames(jack_port_get_connections(ports[own.Index])).Select(other => new Cable(own, other)));
            string ownPrefix = NameOf(ports, own)[..^own.Name.Length];
            List<string> others = [.. Counterparts(client, own, 0).Where(name => !name.StartsWith(ownPrefix, StringComparison.Ordinal))];
            possible.UnionWith(others.Select(other => new Cable(own, other)));
            wanted.UnionWith(Chosen(client, own, others).Select(other => new Cable(own, other)).Where(offered.Add));
        }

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
        plugged = now;
        return settled;
    }

    private void Report(HashSet<Cable> now)
    {
        foreach (var cable in now.Except(plugged))
        {
            if (cable.Own == JackPort.MidiOut)
            {
                midiTargetFound();
            }

            log.Say(cable.Own.IsInput ? $"Connected {cable.Other} to {cable.Own.Name}." : $"Connected {cable.Own.Name} to {cable.Other}.");
        }

        foreach (var cable in pulled)
        {
            if (cable.Own == JackPort.MidiIn)
            {
                midiSourceLost();
            }

            log.Say($"{cable.Own.Name} is no longer connected to {cable.Other}.");
        }
    }

    private List<string> Chosen(nint client, JackPort own, List<string> others)
    {
        var choice = own.IsMidi ? (own.IsInput ? options.MidiIn : options.MidiOut) : (own.IsInput ? options.AudioIn : options.AudioOut);
        List<string> names = choice.IsUsual ? Usual(client, own) : choice.Among(others);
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
