using System.Text.Unicode;
using RealtimeAnalysis.Abi;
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
    private bool isDirty, hasSprungBack, wasWindowClosed;
    private volatile bool showsWindow;

    /// <summary>Whether the DAW believes the floating window to be open.</summary>
    public bool ShowsWindow { get => showsWindow; set => showsWindow = value; }

    public void FindExtensions()
    {
        parameters = (HostParams*)Find("clap.params"u8);
        state = (HostState*)Find("clap.state"u8);
        gui = (HostGui*)Find("clap.gui"u8);
        track = (HostTrackInfo*)Find("clap.track-info/1"u8);
        track = track != null ? track : (HostTrackInfo*)Find("clap.track-info.draft/1"u8);
    }

    public void Introduce(PluginInstance instance)
    {
        Span<char> name = stackalloc char[128];
        Utf8.ToUtf16(Native.Bytes(host->Name), name, out _, out int length);
        instance.Roughness.MeetHost(name[..length]);
    }

    public void ReadTrackName(PluginInstance instance)
    {
        TrackInfo info = default;
        if (track != null && track->Get(host, &info) && (info.Flags & TrackInfo.HasName) != 0)
        {
            instance.SetTrackName(new ShortText(new ReadOnlySpan<byte>(info.Name, 256)));
        }
    }

    public void RequestResize((int Width, int Height) size) =>
        _ = gui != null && gui->RequestResize(host, (uint)size.Width, (uint)size.Height);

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
        bool isEdited = instance.Settings.EditCount != reportedEdits;
        if (isEdited)
        {
            reportedEdits = instance.Settings.EditCount;
            Volatile.Write(ref isDirty, true);
            host->RequestCallback(host);
        }

        if ((isEdited || instance.Edits.OwesEnd) && parameters != null)
        {
            parameters->RequestFlush(host);
        }

        if (instance.TakePresses() != 0)
        {
            Volatile.Write(ref hasSprungBack, true);
            host->RequestCallback(host);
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

        // Unlike an event, a rescan is neither recorded nor a change to the project.
        if (Interlocked.Exchange(ref hasSprungBack, false))
        {
            RescanValues();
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
