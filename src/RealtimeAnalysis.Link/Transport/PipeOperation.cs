using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// One overlapped call at a time on a pipe. Its memory is native, since Windows writes there until the call ends.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class PipeOperation(int bufferBytes = 0) : IDisposable
{
    private readonly ManualResetEvent ended = new(initialState: false);
    private readonly NativeOverlapped* overlapped =
        (NativeOverlapped*)NativeMemory.Alloc((nuint)(sizeof(NativeOverlapped) + bufferBytes));

    public bool IsPending { get; private set; }

    public byte* Buffer => (byte*)(overlapped + 1);

    /// <summary>The last argument of the call.</summary>
    public NativeOverlapped* Begin()
    {
        *overlapped = new NativeOverlapped { EventHandle = ended.SafeWaitHandle.DangerousGetHandle() };
        return overlapped;
    }

    /// <summary>Takes what the call returned, and gives its error code.</summary>
    public int Started(int result)
    {
        int error = PipeCalls.ErrorOf(result);
        IsPending = error == PipeCalls.Pending;
        return error;
    }

    /// <summary>The error code of the call, which is <see cref="PipeCalls.Incomplete"/> until it has ended.</summary>
    public int Poll(nint pipe, out int bytes, bool waits = false)
    {
        int error = PipeCalls.ErrorOf(PipeCalls.GetOverlappedResult(pipe, overlapped, out bytes, waits ? 1 : 0));
        IsPending = error == PipeCalls.Incomplete;
        return error;
    }

    public void Wait(TimeSpan longest) => ended.WaitOne(longest);

    public void Cancel(nint pipe)
    {
        if (IsPending)
        {
            _ = PipeCalls.CancelIoEx(pipe, overlapped);
            _ = Poll(pipe, out _, waits: true);
        }
    }

    /// <summary>Once, with no call pending.</summary>
    public void Dispose()
    {
        ended.Dispose();
        NativeMemory.Free(overlapped);
    }
}
