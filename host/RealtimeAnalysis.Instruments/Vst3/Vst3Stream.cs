using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Instruments.Plugins;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>Lets a plugin read or write some bytes, from their start.</summary>
internal static unsafe class Vst3Stream
{
    private static readonly BStream* Table =
        Native.Keep(
            new BStream { Unknown = HostFacet.Unknown, Read = &Read, Write = &Write, Seek = &Seek, Tell = &Tell });

    public static bool Offer(NativeBytes bytes, Facet* target, delegate* unmanaged<Facet*, BStream**, int> call)
    {
        var handle = GCHandle.Alloc(bytes);
        HostFacet stream = new() { Table = Table, Id = Iid.IBStream, Owner = (nint)handle };
        bytes.Position = 0;
        int result = call(target, (BStream**)&stream);
        handle.Free();
        return result == Result.Ok;
    }

    private static NativeBytes Of(BStream** self) => HostFacet.OwnerOf<NativeBytes>(self)!;

    [UnmanagedCallersOnly]
    private static int Read(BStream** self, void* target, int count, int* done) =>
        count < 0 ? Result.InvalidArgument : Report(Of(self).Read(new Span<byte>(target, count)), done);

    [UnmanagedCallersOnly]
    private static int Write(BStream** self, void* source, int count, int* done) =>
        count >= 0 && Of(self).TryWrite(new Span<byte>(source, count)) ? Report(count, done) : Result.False;

    [UnmanagedCallersOnly]
    private static int Seek(BStream** self, long offset, int origin, long* position)
    {
        NativeBytes bytes = Of(self);
        long wanted = offset + ((SeekOrigin)origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => bytes.Position,
            _ => bytes.Length,
        });
        bytes.Position = (int)Math.Clamp(wanted, 0, NativeBytes.MostBytes);
        return Report(bytes.Position, position);
    }

    [UnmanagedCallersOnly]
    private static int Tell(BStream** self, long* position) => Report(Of(self).Position, position);

    private static int Report<T>(T value, T* target) where T : unmanaged
    {
        if (target != null)
        {
            *target = value;
        }

        return Result.Ok;
    }
}
