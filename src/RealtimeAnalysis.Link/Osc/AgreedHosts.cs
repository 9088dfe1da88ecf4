using System.Net;

namespace RealtimeAnalysis.Link.Osc;

/// <summary>
/// The hosts that this user has agreed to send OSC to. A project names a host, but may come from anyone, so another
/// machine is not even looked up until it is listed here. docs/osc.md gives the file's format.
/// </summary>
/// <remarks>Any thread but the audio thread.</remarks>
/// <param name="path">Null for the usual file.</param>
internal sealed class AgreedHosts(string? path = null)
{
    private const string Heading =
        "# RealtimeAnalysis may send OSC to these hosts, one a line. Delete a line to take that back.";
    private const int MostBytes = 1 << 16;

    private static readonly Lock Gate = new();
    private static int agreements;

    private readonly HashSet<string> forThisRun = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Grows when any engine of this library is given a host, which others may be waiting for.</summary>
    public static int Agreements => Volatile.Read(ref agreements);

    private string FilePath => path ?? Path.Combine(UserFolders.Data, "osc-hosts-1.txt");

    /// <summary>The address of a name that can only mean this machine, or else null.</summary>
    public static IPAddress? LoopbackOf(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address) ? address
        : null;

    public bool Has(string host)
    {
        lock (Gate)
        {
            return LoopbackOf(host) is not null || forThisRun.Contains(host)
                || (TryRead() is { } lines && Lists(lines, host));
        }
    }

    /// <param name="forGood">Whether later runs remember it too, if the file can be written.</param>
    public void Agree(string host, bool forGood)
    {
        host = host.Trim();
        if (LoopbackOf(host) is null && Uri.CheckHostName(host) != UriHostNameType.Unknown)
        {
            lock (Gate)
            {
                forThisRun.Add(host);
                if (forGood && TryRead() is { } lines && !Lists(lines, host))
                {
                    TryWrite([.. lines, host]);
                }

                Interlocked.Increment(ref agreements);
            }
        }
    }

    private static bool Lists(string[] lines, string host) =>
        host.Length > 0
            && lines.Any(line => line.Split('#')[0].Trim().Equals(host, StringComparison.OrdinalIgnoreCase));

    /// <summary>Null if the file is there and cannot be read, so that it is not written over.</summary>
    private string[]? TryRead()
    {
        try
        {
            FileInfo file = new(FilePath);
            return !file.Exists || file.Length == 0 ? [Heading]
                : file.Length <= MostBytes ? File.ReadAllLines(FilePath)
                : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void TryWrite(string[] lines)
    {
        try
        {
            string draft = $"{FilePath}.{Environment.ProcessId}.part";
            Directory.CreateDirectory(Path.GetDirectoryName(FilePath)!);
            File.WriteAllLines(draft, lines);
            File.Move(draft, FilePath, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The user is asked again next time.
        }
    }
}
