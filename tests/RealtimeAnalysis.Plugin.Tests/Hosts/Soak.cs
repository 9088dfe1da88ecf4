using System.Net;
using System.Net.Sockets;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>A run with notes, automation, OSC output and a window's link, and what it did to the plugin's heap.</summary>
/// <param name="AudioThreadBytes">From the very first block.</param>
/// <param name="Bytes">On all threads, once the sockets are open.</param>
internal sealed unsafe record Soak(long Collections, long AudioThreadBytes, long Bytes, long Frames, long OscPackets)
{
    public static Soak Run(string format, double audioSeconds)
    {
        const int Block = 480;
        using UdpClient receiver = new(new IPEndPoint(IPAddress.Loopback, 0));
        using var plugin = HostedPlugin.Create(format, EngineRole.Instrument);
        using LinkClient window = LinkClient.TryConnect(LinkFolder.List(Published.Links).Single()) ?? throw new IOException("No link.");
        float[] band = Signals.Tones(48000, 1, 216, 270, 324), sound = new float[2 * Block];
        byte[] packet = new byte[2048];
        RandomPlayer player = new(2);
        HeapGauge* heap = Published.Heap;

        // This thread is the main one too, and the first title that holds a number allocates.
        plugin.LookUpParameters();
        long collections = heap->Collections(), threadBytes = heap->ThreadAllocatedBytes(), bytes = 0, frames = 0, packets = 0;
        plugin.Records = false;
        plugin.Automate(ParameterId.OscPort, ((IPEndPoint)receiver.Client.LocalEndPoint!).Port);
        plugin.Automate(ParameterId.OscOutput, 1, sample: 1);
        for (long block = 0, counted = 0; counted < audioSeconds * 100; block++, counted += bytes > 0 ? 1 : 0)
        {
            plugin.Midi(player.NextMidi(), (int)(block % Block));
            if (block % 10 == 0)
            {
                // The user may have the MTS-ESP library, whose seat is not this run's to take.
                (ParameterId id, float value) = player.NextChange();
                plugin.Automate(id, id == ParameterId.Output ? value % 4 : value);
            }

            // A pause for the worker: in a long run, once for each second of audio.
            if (block % (audioSeconds > 3600 ? 100 : 10) == 0)
            {
                window.SetParameter(ParameterId.Depth, block % 101);
                Thread.Sleep(1);
            }

            plugin.Process(Block, band.AsSpan((int)(block % 100) * Block, Block), sound);
            for (; window.TryReadFrame(); frames++)
            {
            }

            for (; receiver.Available > 0; packets++)
            {
                receiver.Client.Receive(packet);
            }

            bytes = bytes == 0 && ((frames > 100 && packets > 100) || block > 100_000) ? heap->AllocatedBytes() : bytes;
        }

        return new Soak(heap->Collections() - collections, heap->ThreadAllocatedBytes() - threadBytes, heap->AllocatedBytes() - bytes, frames, packets);
    }
}
