using System.Runtime.Versioning;
using static RealtimeAnalysis.Link.Transport.PipeCalls;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// One end of a named pipe that never blocks. It reads only what has come. A write that the pipe has no room for stays
/// pending in a buffer of its own, and no more is taken until it has gone. .NET's pipe streams would need the thread
/// pool for this, and allocate.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class PipeConnection(nint pipe) : ILinkConnection
{
    private readonly PipeOperation reading = new(), writing = new(BufferBytes);
    private readonly Lock waitGate = new();
    private volatile bool isDisposed;

    public int Send(ReadOnlySpan<byte> bytes)
    {
        int before = isDisposed ? Closing : writing.IsPending ? writing.Poll(pipe, out _) : Success;
        if (before != Success)
        {
            return before == Incomplete ? 0 : ILinkConnection.Closed;
        }

        int count = Math.Min(bytes.Length, BufferBytes);
        bytes[..count].CopyTo(new Span<byte>(writing.Buffer, count));
        int error = writing.Started(WriteFile(pipe, writing.Buffer, count, null, writing.Begin()));
        return error is Success or Pending ? count : ILinkConnection.Closed;
    }

    public int Receive(Span<byte> bytes)
    {
        if (isDisposed || PeekNamedPipe(pipe, null, 0, null, out int available, null) == 0)
        {
            return ILinkConnection.Closed;
        }

        if (available == 0)
        {
            return 0;
        }

        fixed (byte* start = bytes)
        {
            int error =
                reading.Started(ReadFile(pipe, start, Math.Min(available, bytes.Length), null, reading.Begin()));
            return error is Success or Pending && reading.Poll(pipe, out int count, waits: true) == Success
                ? count
                : ILinkConnection.Closed;
        }
    }

    public void Wait(TimeSpan longest)
    {
        lock (waitGate)
        {
            // A read of no bytes ends when there are some, and leaves them in the pipe.
            if (!isDisposed && reading.Started(ReadFile(pipe, reading.Buffer, 0, null, reading.Begin())) == Pending)
            {
                reading.Wait(longest);
                reading.Cancel(pipe);
            }
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref isDisposed, true))
        {
            return;
        }

        _ = CancelIoEx(pipe, null);
        lock (waitGate)
        {
            writing.Cancel(pipe);
            Close(pipe);
            reading.Dispose();
            writing.Dispose();
        }
    }
}
