using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>
/// Instances that play on one thread while another makes and destroys more, and what that did to their heap.
/// </summary>
/// <param name="Blocks">Those that the playing instances ran meanwhile.</param>
internal sealed unsafe record Crowd(long Collections, long BytesPerLoad, long Blocks)
{
    private const int Block = 256;

    public static Crowd Run(int playing, int loads)
    {
        HeapGauge* heap = Published.Heap;
        long collections = heap->Collections(), blocks = 0;
        HostedPlugin[] players = [.. Enumerable.Range(0, playing).Select(Create)];
        bool isDone = false;
        Thread audio = new(() =>
        {
            for (RandomPlayer player = new(2); !Volatile.Read(ref isDone); Thread.Sleep(1))
            {
                Array.ForEach(players, plugin => Play(plugin, player));
                blocks += players.Length;
            }
        });
        long bytes = heap->AllocatedBytes();
        audio.Start();
        RandomPlayer visitor = new(4);
        for (int load = 0; load < loads; load++)
        {
            using HostedPlugin plugin = Create(load);
            plugin.Load(plugin.Save());
            Play(plugin, visitor);
        }

        Volatile.Write(ref isDone, true);
        audio.Join();
        Crowd crowd = new(heap->Collections() - collections, (heap->AllocatedBytes() - bytes) / loads, blocks);
        Array.ForEach(players, plugin => plugin.Dispose());
        return crowd;
    }

    /// <summary>Each plugin in each format, in turn.</summary>
    private static HostedPlugin Create(int index)
    {
        var plugin = HostedPlugin.Create(index % 2 == 0 ? "VST3" : "CLAP", (EngineRole)(index / 2 % 2));
        plugin.Records = false;
        return plugin;
    }

    private static void Play(HostedPlugin plugin, RandomPlayer player)
    {
        plugin.Midi(player.NextMidi());
        plugin.Process(Block, Signals.Noise(Block, 1), stackalloc float[2 * Block]);
    }
}
