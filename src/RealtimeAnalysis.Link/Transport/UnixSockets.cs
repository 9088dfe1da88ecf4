using System.Net.Sockets;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// A Unix domain socket for each engine, in one folder. The user may name any folder, so nothing is changed or removed
/// there but sockets of our own.
/// </summary>
internal sealed class UnixSockets(string folder) : ILinkTransport
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    public ILinkListener Listen()
    {
        // The VST3 and the CLAP library may share a process, and sandboxed DAWs a process id.
        string path = Path.Combine(folder, $"{Environment.ProcessId}-{Random.Shared.Next():x8}.sock");
        Socket? socket = null;
        try
        {
            MakeFolder();
            socket = NewSocket();

            // Under another name until it listens, or a window could take it for a crashed engine's and remove it.
            string draft = Path.ChangeExtension(path, "new");
            socket.Bind(new UnixDomainSocketEndPoint(draft));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, OwnerOnly);
            }

            socket.Listen();
            socket.Blocking = false;
            File.Move(draft, path);
            return new Listener(socket, path);
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            socket?.Dispose();
            throw new IOException($"no socket could be made in {folder}", failure);
        }
    }

    public string[] List()
    {
        try
        {
            IEnumerable<string> ours = Directory.GetFiles(Normalize(folder), "*.sock").Where(HasOurName);
            return [.. ours.OrderBy(File.GetLastWriteTimeUtc).ThenBy(path => path, StringComparer.Ordinal)];
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            return [];
        }
    }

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
        catch (Exception failure) when (IsRefusal(failure))
        {
            socket?.Dispose();
            if (failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused })
            {
                RemoveIfOurs(address);
            }

            return null;
        }
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    private static bool IsRefusal(Exception failure) => failure
        is IOException or SocketException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    private static bool HasOurName(string path) =>
        Path.GetFileNameWithoutExtension(path).Split('-') is [[_, ..] process, { Length: 8 } serial]
        && process.All(char.IsAsciiDigit) && serial.All(char.IsAsciiHexDigitLower);

    /// <summary>An ordinary file refuses a connection too. Only a socket gives these errors when it is opened.</summary>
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
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
            return;
        }

        Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        if (folder == LinkFolder.Own)
        {
            // This fails if the folder is another user's.
            File.SetUnixFileMode(folder, OwnerOnly | UnixFileMode.UserExecute);
        }
    }

    private void RemoveIfOurs(string path)
    {
        try
        {
            if (List().Contains(path) && IsSocket(path))
            {
                File.Delete(path);
            }
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            // It stays, and refuses the next window too.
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
