using System.Diagnostics;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Protocol;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Window.Link;

namespace RealtimeAnalysis.Window.Model;

/// <summary>What the window knows of its engine. All of it belongs to the window's thread.</summary>
internal sealed class Session : IDisposable
{
    // The engine echoes every edit. An echo of an earlier one would pull a slider back while it is dragged.
    private static readonly TimeSpan EchoDelay = TimeSpan.FromMilliseconds(300), IdleAfter = TimeSpan.FromSeconds(1.5);

    private float[] values = [.. Parameters.All.ToArray().Select(parameter => parameter.Default)];
    private UserTables tables = UserTables.Initial;
    private long editedTimestamp, frameTimestamp;
    private float justDepth = 100;

    public Session(string linkFolder, string? socketPath)
    {
        Directory = new EngineDirectory(linkFolder);
        Link = new EngineLink(Directory, socketPath);
        Host = new HostSetup(Link);
        Scale = new Scale(this);
        Player = new Player(this);
    }

    public EngineDirectory Directory { get; }

    public EngineLink Link { get; }

    public HostSetup Host { get; }

    public Scale Scale { get; }

    public Player Player { get; }

    public Timeline Timeline { get; } = new();

    public Moment Now { get; private set; } = Moment.Silence;

    /// <summary>What the diagrams are compared with.</summary>
    public Reference? Reference { get; set; }

    /// <summary>Null with no engine.</summary>
    public EngineState? Engine { get; private set; }

    /// <summary>Whether frames have stopped, as they do when a DAW suspends a plugin.</summary>
    public bool IsIdle => Engine is not null && Stopwatch.GetElapsedTime(frameTimestamp) > IdleAfter;

    /// <summary>The highest recent share of its time that a block took, falling slowly enough to be read.</summary>
    public float Load { get; private set; }

    /// <summary>Rises with each change of a setting.</summary>
    public int SettingsVersion { get; private set; }

    public ref readonly UserTables Tables => ref tables;

    public bool IsJust
    {
        get => this[ParameterId.Depth] > 0;
        set
        {
            justDepth = IsJust ? this[ParameterId.Depth] : justDepth;
            this[ParameterId.Depth] = value ? justDepth : 0;
        }
    }

    public float this[ParameterId id]
    {
        get => values[(int)id];
        set
        {
            values[(int)id] = Parameters.Of(id).Constrain(value);
            Edit(client => client.SetParameter(id, value));
        }
    }

    public void SetCustomSet(LatticeSet set)
    {
        tables.CustomSet = set;
        Edit(client => client.SetCustomSet(set));
    }

    public void SetScala(string name, float[] hertz)
    {
        tables.SetScala(new ShortText(name), hertz);
        Edit(client => client.SetScala(name, hertz));
    }

    public void SetOscHost(string host)
    {
        tables.OscHost = new ShortText(host);
        Edit(client => client.SetOscHost(host));
    }

    /// <summary>Takes in what the link has received, and says whether there was anything.</summary>
    public bool Update()
    {
        Host.Update();
        bool hasNews = TakeState();
        Frame? latest = null;
        while (Engine is not null && Link.TryTake(out var frame))
        {
            Timeline.Add(frame);
            (latest, Load) = (frame, Math.Max(frame.Load, Load * 0.98f));
        }

        if (latest is { } last)
        {
            (Now, frameTimestamp) = (new Moment(last, Timeline.RecentChroma, hasPoints: !(Scale.TunesNotes && Scale.TableName is not null)), Stopwatch.GetTimestamp());
        }

        return hasNews || latest is not null;
    }

    public void Dispose()
    {
        Host.RememberEdits();
        Link.Dispose();
        Directory.Dispose();
    }

    private bool TakeState()
    {
        var state = Link.State;
        bool isAnotherEngine = state?.SocketPath != Engine?.SocketPath;
        if (ReferenceEquals(state, Engine) || (!isAnotherEngine && Stopwatch.GetElapsedTime(editedTimestamp) < EchoDelay))
        {
            return false;
        }

        if (isAnotherEngine)
        {
            (Now, Load, frameTimestamp) = (Moment.Silence, 0, Stopwatch.GetTimestamp());
            Timeline.Clear();
        }

        if (state is not null)
        {
            (values, tables) = ([.. state.Values], state.Tables);
        }

        Engine = state;
        SettingsVersion++;
        return true;
    }

    private void Edit(Action<LinkClient> send)
    {
        editedTimestamp = Stopwatch.GetTimestamp();
        SettingsVersion++;
        Host.NoteEdit();
        Link.Send(send);
    }
}
