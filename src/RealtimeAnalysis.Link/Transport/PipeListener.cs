using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>Keeps one instance of an engine's pipe waiting for a window.</summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe class PipeListener : ILinkListener
{
    private readonly string name;
    private readonly PipeOperation connecting;
    private nint waiting;
    private bool hasWindow;

    public PipeListener(string address, string name)
    {
        (Address, this.name) = (address, name);
        connecting = PipeCalls.TryCreate(name, isFirst: true, out waiting)
            ? new PipeOperation()
            : throw new IOException("The pipe was refused.");
    }

    public string Address { get; }

    public ILinkConnection? TryAccept()
    {
        hasWindow = hasWindow || HasWindowCome();

        // The next instance comes before this one can close, so that the name is never free.
        if (!hasWindow || !PipeCalls.TryCreate(name, isFirst: false, out nint next))
        {
            return null;
        }

        PipeConnection connection = new(waiting);
        (waiting, hasWindow) = (next, false);
        return connection;
    }

    public void Dispose()
    {
        if (waiting != 0)
        {
            connecting.Cancel(waiting);
            connecting.Dispose();
            PipeCalls.Close(waiting);
            waiting = 0;
        }

        if (File.Exists(Address))
        {
            File.Delete(Address);
        }
    }

    private bool HasWindowCome()
    {
        if (connecting.IsPending)
        {
            return connecting.Poll(waiting, out _) == PipeCalls.Success;
        }

        // The last two mean that a window came before this call, and perhaps has left again.
        return connecting.Started(PipeCalls.ConnectNamedPipe(waiting, connecting.Begin()))
            is PipeCalls.Success or PipeCalls.AlreadyConnected or PipeCalls.Closing;
    }
}
