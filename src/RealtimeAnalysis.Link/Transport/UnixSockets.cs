using System.Net.Sockets;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// A Unix domain socket for each engine, in one folder. The user may name any folder, so nothing is changed or removed
/// there but sockets of our own.
/// </summary>
[UnsupportedOSPlatform("windows")]
internal sealed class UnixSockets(string folder) : ILinkTransport
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public ILinkListener Listen()
    {
        string path = AddressFiles.NewPath(folder);
        Socket? socket = null;
        try
        {
            MakeFolder();
            socket = NewSocket();

            // Under another name until it listens, or a window could take it for a crashed engine's and remove it.
            string draft = Path.ChangeExtension(path, "new");
            socket.Bind(new UnixDomainSocketEndPoint(draft));
            File.SetUnixFileMode(draft, OwnerOnly);
            socket.Listen();
            socket.Blocking = false;
            File.Move(draft, path);
            return new Listener(socket, path);
        }
        catch (Exception failure) when (AddressFiles.IsRefusal(failure))
        {
            socket?.Dispose();
            throw new IOException($"no socket could be made in {folder}", failure);
        }
    }

    public string[] List() => AddressFiles.List(folder);

    public string Normalize(string address) => Path.GetFullPath(address);

    /// <summary>A crashed engine's socket is removed from the folder.</summary>
    public ILinkConnection? TryConnect(string address)
    {
        Socket? socket = null;
        try
        {
            socket = NewSocket();
            socket.SendTimeout = 500;
            socket.Connect(new UnixDomainSocketEndPoint(address));
            return new SocketConnection(socket);
        }
        catch (Exception failure) when (AddressFiles.IsRefusal(failure))
        {
            socket?.Dispose();
            if (failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused })
            {
                AddressFiles.RemoveIfOurs(folder, address, IsSocket);
            }

            return null;
        }
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    /// <summary>
    /// An ordinary file refuses a connection too. Only a socket gives these errors when it is opened.
    /// </summary>
    private static bool IsSocket(string path)
    {
        const int NoSuchDevice = 6, NotSupportedOnMacSocket = 102;
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException failure)
        {
            return failure.HResult is NoSuchDevice or NotSupportedOnMacSocket && new FileInfo(path).LinkTarget is null;
        }
    }

    private void MakeFolder()
    {
        Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        if (folder == LinkFolder.Own)
        {
            // This fails if the folder is another user's.
            File.SetUnixFileMode(folder, OwnerOnly | UnixFileMode.UserExecute);
        }
    }

    private sealed class Listener(Socket socket, string path) : ILinkListener
    {
        public string Address => path;

        public ILinkConnection? TryAccept()
        {
            try
            {
                return socket.Poll(0, SelectMode.SelectRead) ? new SocketConnection(socket.Accept()) : null;
            }
            catch (SocketException)
            {
                return null;
            }
        }

        public void Dispose()
        {
            socket.Dispose();
            if (File.Exists(path))
            {
                File.Delete(path);
            }
        }
    }
}
