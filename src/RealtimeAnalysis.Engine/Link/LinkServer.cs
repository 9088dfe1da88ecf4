using System.Net.Sockets;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Osc;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Engine.Link;

/// <summary>Serves windows on a Unix domain socket. Only a new connection allocates.</summary>
internal sealed class LinkServer : IDisposable
{
    /// <summary>Past this, a new window is turned away.</summary>
    public const int MostWindows = 8;

    private readonly AudioEngine engine;
    private readonly Socket listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly List<LinkSession> sessions = new(MostWindows);
    private readonly OscWriter writer = new();

    public LinkServer(AudioEngine engine, string folder)
    {
        this.engine = engine;
        try
        {
            SocketPath = LinkFolder.NewSocketPath(folder);

            // Under another name until it listens, or a window could take it for a crashed engine's and remove it.
            string draft = Path.ChangeExtension(SocketPath, "new");
            listener.Bind(new UnixDomainSocketEndPoint(draft));
            listener.Listen();
            listener.Blocking = false;
            File.Move(draft, SocketPath);
        }
        catch
        {
            listener.Dispose();
            throw;
        }
    }

    public string SocketPath { get; }

    public bool IsWatched => sessions.Exists(static session => session.IsOpen);

    public void Poll(bool haveSettingsChanged, in EngineStatus status)
    {
        foreach (LinkSession session in sessions)
        {
            session.NeedsSettings |= haveSettingsChanged;
            session.Poll(writer);
        }

        if (listener.Poll(0, SelectMode.SelectRead))
        {
            Accept();
        }

        if (sessions.Exists(static session => session.IsOpen && session.NeedsSettings))
        {
            WriteSettings(status);
            foreach (LinkSession session in sessions)
            {
                session.SendSettings(session.NeedsSettings ? writer.Written : default);
            }
        }
    }

    public void Send(in Frame frame)
    {
        if (IsWatched)
        {
            writer.Clear();
            LinkMessages.WriteFrame(writer, frame);
            foreach (LinkSession session in sessions)
            {
                session.SendFrame(writer.Written);
            }
        }
    }

    public void Dispose()
    {
        sessions.ForEach(static session => session.Dispose());
        listener.Dispose();
        if (File.Exists(SocketPath))
        {
            File.Delete(SocketPath);
        }
    }

    private void Accept()
    {
        Socket socket;
        try
        {
            socket = listener.Accept();
        }
        catch (SocketException)
        {
            return;
        }

        if (sessions.Count < MostWindows && sessions.TrueForAll(static session => session.IsOpen))
        {
            sessions.Add(new LinkSession(engine));
        }

        if (sessions.Find(static session => !session.IsOpen) is { } vacant)
        {
            vacant.Open(socket);
        }
        else
        {
            socket.Dispose();
        }
    }

    private void WriteSettings(in EngineStatus status)
    {
        writer.Clear();
        foreach (Parameter parameter in Parameters.All)
        {
            LinkMessages.WriteParameter(writer, parameter, engine.Settings[parameter.Id]);
        }

        UserTables tables = engine.Settings.Tables.Read();
        LinkMessages.WriteCustomSet(writer, tables.CustomSet);
        LinkMessages.WriteScala(writer, tables.ScalaName, tables.ScalaHertz);
        LinkMessages.WriteOscHost(writer, tables.OscHost);
        writer.Begin(LinkMessages.Status, "siis"u8).Text(status.Label.Span).Int((int)status.Role).Int((int)status.Notices).Text(status.Fault.Span);
    }
}
