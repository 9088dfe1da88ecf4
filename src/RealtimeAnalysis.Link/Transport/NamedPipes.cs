using System.Diagnostics;
using System.Runtime.Versioning;

namespace RealtimeAnalysis.Link.Transport;

/// <summary>
/// A named pipe for each engine on Windows, which only its user can open and only from this machine. An engine's
/// address is an empty file in the folder, named as the pipe is, so engines are found and kept apart as on other
/// systems.
/// </summary>
[SupportedOSPlatform("windows")]
internal sealed class NamedPipes(string folder) : ILinkTransport
{
    private const int ConnectMilliseconds = 500;

    public ILinkListener Listen()
    {
        string address = AddressFiles.NewPath(folder);
        PipeListener? listener = null;
        try
        {
            Directory.CreateDirectory(folder);

            // The pipe comes first, or a window could take the file for a crashed engine's and remove it.
            listener = new PipeListener(Normalize(address), PipeOf(address));
            File.WriteAllBytes(address, []);
            return listener;
        }
        catch (Exception failure) when (AddressFiles.IsRefusal(failure))
        {
            listener?.Dispose();
            throw new IOException($"no link could be made in {folder}", failure);
        }
    }

    public string[] List() => AddressFiles.List(folder);

    public string Normalize(string address) => Path.GetFullPath(address);

    /// <summary>A crashed engine's file is removed from the folder.</summary>
    public ILinkConnection? TryConnect(string address)
    {
        if (!AddressFiles.HasOurName(address))
        {
            return null;
        }

        // An engine takes one window in each of its rounds, and is busy for the rest of it.
        nint pipe;
        int error;
        var clock = Stopwatch.StartNew();
        while (!PipeCalls.TryOpen(PipeOf(address), out pipe, out error))
        {
            if (error != PipeCalls.Busy || clock.ElapsedMilliseconds > ConnectMilliseconds)
            {
                AddressFiles.RemoveIfOurs(
                    folder, address, path => error == PipeCalls.NotFound && new FileInfo(path).Length == 0);
                return null;
            }

            Thread.Sleep(1);
        }

        // All users share the names of pipes, so another could have taken that of an engine that has gone.
        PipeConnection connection = new(pipe);
        if (PipeSecurity.IsThisUsers(pipe))
        {
            return connection;
        }

        connection.Dispose();
        return null;
    }

    private static string PipeOf(string address) => $@"\\.\pipe\RealtimeAnalysis-{Path.GetFileName(address)}";
}
