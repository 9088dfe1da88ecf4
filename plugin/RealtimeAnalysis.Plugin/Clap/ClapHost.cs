using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>What the plugin asks of the DAW and tells it. Each extension may be missing. Main thread, unless a comment says otherwise.</summary>
internal sealed unsafe class ClapHost(Host* host)
{
    private HostParams* parameters;
    private HostState* state;
    private HostGui* gui;
    private HostTrackInfo* track;
    private int reportedEdits;
    private bool isDirty, wasWindowClosed;
    private volatile bool showsWindow;

    /// <summary>Whether the DAW believes the window to be open.</summary>
    public bool ShowsWindow { get => showsWindow; set => showsWindow = value; }

    public void FindExtensions()
    {
        parameters = (HostParams*)Find("clap.params"u8);
        state = (HostState*)Find("clap.state"u8);
        gui = (HostGui*)Find("clap.gui"u8);
        track = (HostTrackInfo*)Find("clap.track-info/1"u8);
        track = track != null ? track : (HostTrackInfo*)Find("clap.track-info.draft/1"u8);
    }

    public void ReadTrackName(PluginInstance instance)
    {
        TrackInfo info = default;
        if (track != null && track->Get(host, &info) && (info.Flags & TrackInfo.HasName) != 0)
        {
            instance.SetTrackName(new ShortText(new ReadOnlySpan<byte>(info.Name, 256)));
        }
    }

    public void RescanValues()
    {
        if (parameters != null)
        {
            parameters->Rescan(host, HostParams.RescanValues);
        }
    }

    /// <summary>Worker thread.</summary>
    public void Poll(PluginInstance instance)
    {
        if (instance.Settings.EditCount != reportedEdits)
        {
            reportedEdits = instance.Settings.EditCount;
            Volatile.Write(ref isDirty, true);
            host->RequestCallback(host);
            if (parameters != null)
            {
                parameters->RequestFlush(host);
            }
        }

        if (showsWindow && !instance.Window.IsOpen)
        {
            showsWindow = false;
            Volatile.Write(ref wasWindowClosed, true);
            host->RequestCallback(host);
        }
    }

    /// <summary>Tells what <see cref="Poll"/> found.</summary>
    public void CatchUp()
    {
        if (Interlocked.Exchange(ref isDirty, false) && state != null)
        {
            state->MarkDirty(host);
        }

        if (Interlocked.Exchange(ref wasWindowClosed, false) && !showsWindow && gui != null)
        {
            gui->Closed(host, false);
        }
    }

    private void* Find(ReadOnlySpan<byte> literal)
    {
        fixed (byte* id = literal)
        {
            return host->GetExtension(host, id);
        }
    }
}
