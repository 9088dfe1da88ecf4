using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Buses, activation and state. There is one bus of each media type in each direction.</summary>
internal static unsafe class Vst3Component
{
    public static readonly Component* Table = Native.Keep(new Component
    {
        Base = Vst3Plugin.Base,
        GetControllerClassId = &GetControllerClassId,
        SetIoMode = &SetIoMode,
        GetBusCount = &GetBusCount,
        GetBusInfo = &GetBusInfo,
        GetRoutingInfo = &GetRoutingInfo,
        ActivateBus = &ActivateBus,
        SetActive = &SetActive,
        SetState = &SetState,
        GetState = &GetState,
    });

    private static bool IsBus(MediaType type, BusDirection direction, int index) => (uint)type < 2 && (uint)direction < 2 && index == 0;

    [UnmanagedCallersOnly]
    private static int GetControllerClassId(Facet* self, Guid* id) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int SetIoMode(Facet* self, int mode) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int GetBusCount(Facet* self, MediaType type, BusDirection direction) => IsBus(type, direction, 0) ? 1 : 0;

    [UnmanagedCallersOnly]
    private static int GetBusInfo(Facet* self, MediaType type, BusDirection direction, int index, BusInfo* bus)
    {
        if (!IsBus(type, direction, index))
        {
            return Result.InvalidArgument;
        }

        Vst3Plugin plugin = Vst3Plugin.Of(self);
        bool isInput = direction == BusDirection.Input, isAudio = type == MediaType.Audio, isSideChain = isAudio && isInput && !plugin.Instance.Product.IsEffect;
        *bus = new BusInfo
        {
            MediaType = type,
            Direction = direction,
            ChannelCount = isAudio ? (int)ulong.PopCount(plugin.Speakers[(int)direction]) : 16,
            BusType = isSideChain ? BusInfo.Aux : BusInfo.Main,
            Flags = isSideChain ? 0 : BusInfo.DefaultActive,
        };
        Native.Write(isAudio ? isInput ? plugin.Instance.Product.AudioInputName : "Output" : isInput ? "Notes" : "Tuned notes", bus->Name, 128);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetRoutingInfo(Facet* self, void* input, void* output) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int ActivateBus(Facet* self, MediaType type, BusDirection direction, int index, byte state) => IsBus(type, direction, index) ? Result.Ok : Result.InvalidArgument;

    [UnmanagedCallersOnly]
    private static int SetActive(Facet* self, byte state)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        plugin.IsProcessing = false;
        return Result.Of(state == 0 || plugin.Instance.Activate(plugin.SampleRate));
    }

    [UnmanagedCallersOnly]
    private static int SetState(Facet* self, BStream** stream)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        if (stream == null || !plugin.Instance.Load(new HostStream(stream, (*stream)->Read)))
        {
            return Result.False;
        }

        plugin.Shown.Clear();
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetState(Facet* self, BStream** stream)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        Span<float> shown = stackalloc float[Parameters.Count];
        plugin.Shown.CopyTo(shown);
        return Result.Of(stream != null && plugin.Instance.Save(new HostStream(stream, (*stream)->Write), shown));
    }

    private readonly struct HostStream(BStream** stream, delegate* unmanaged<BStream**, void*, int, int*, int> transfer) : IStateStream
    {
        public long Transfer(Span<byte> bytes)
        {
            int count = 0;
            fixed (byte* first = bytes)
            {
                // Hosts disagree on the result of a short read, but not on the count.
                _ = transfer(stream, first, bytes.Length, &count);
            }

            return count;
        }
    }
}
