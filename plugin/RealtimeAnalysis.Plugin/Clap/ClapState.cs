using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>Saving and loading, in the same bytes as under VST3.</summary>
internal static unsafe class ClapState
{
    public static readonly State* Table = Native.Keep(new State { Save = &Save, Load = &Load });

    [UnmanagedCallersOnly]
    private static bool Save(PluginTable* self, ByteStream* stream) => stream != null && ClapPlugin.Of(self).Instance.Save(new HostStream(stream));

    [UnmanagedCallersOnly]
    private static bool Load(PluginTable* self, ByteStream* stream)
    {
        ClapPlugin plugin = ClapPlugin.Of(self);
        if (stream == null || !plugin.Instance.Load(new HostStream(stream)))
        {
            return false;
        }

        plugin.Host.RescanValues();
        return true;
    }

    private readonly struct HostStream(ByteStream* stream) : IStateStream
    {
        public long Transfer(Span<byte> bytes)
        {
            fixed (byte* first = bytes)
            {
                return stream->Transfer(stream, first, (ulong)bytes.Length);
            }
        }
    }
}
