using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Link.Transport;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>Serves windows. Only a new connection allocates.</summary>
/// <param name="writer">The worker's, which holds nothing from one call to the next.</param>
internal sealed class LinkServer(AudioEngine engine, ILinkListener listener, AgreedHosts hosts, OscWriter writer)
    : IDisposable
{
    /// <summary>Past this, a new window is turned away.</summary>
    public const int MostWindows = 8;

    private readonly List<LinkSession> sessions = new(MostWindows);

    public string Address => listener.Address;

    /// <summary>Set before the first round.</summary>
    public HostChannel? Host { get; set; }

    public bool IsWatched => sessions.Exists(static session => session.IsOpen);

    public void Poll(bool haveSettingsChanged, in EngineStatus status)
    {
        foreach (LinkSession session in sessions)
        {
            session.NeedsSettings |= haveSettingsChanged;
            session.Poll(writer);
        }

        if (listener.TryAccept() is { } connection)
        {
            Accept(connection);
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
    }

    private void Accept(ILinkConnection connection)
    {
        if (sessions.Count < MostWindows && sessions.TrueForAll(static session => session.IsOpen))
        {
            sessions.Add(new LinkSession(engine, hosts) { Host = Host });
        }

        if (sessions.Find(static session => !session.IsOpen) is { } vacant)
        {
            vacant.Open(connection);
        }
        else
        {
            connection.Dispose();
        }
    }

    private void WriteSettings(in EngineStatus status)
    {
        engine.Settings.Read(out ParameterValues values, out UserTables tables);
        writer.Clear();
        foreach (Parameter parameter in Parameters.All)
        {
            LinkMessages.WriteParameter(writer, parameter, values[parameter.Id]);
        }

        LinkMessages.WriteCustomSet(writer, tables.CustomSet);
        LinkMessages.WriteScala(writer, tables.ScalaName, tables.ScalaHertz);
        LinkMessages.WriteOscHost(writer, tables.OscHost);
        writer.Begin(LinkMessages.Status, "siis"u8).Text(status.Label.Span).Int((int)status.Role).Int((int)status.Notices).Text(status.Fault.Span);
    }
}
