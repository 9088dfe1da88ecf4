using RealtimeAnalysis.Abi.Editor;
using RealtimeAnalysis.Plugin.Window;

namespace RealtimeAnalysis.Plugin.Editing;

/// <summary>
/// Keeps a process drawing for an open frame, and says in words why there is no picture when there is none. It never
/// waits for that process. On the frame's thread, but for <see cref="Resize"/>.
/// </summary>
internal sealed class EditorSession : IDisposable
{
    private const int SilentMilliseconds = 3000, HungMilliseconds = 10_000, StartMilliseconds = 60_000;
    private const int RestartMilliseconds = 1000, HealthyMilliseconds = 10_000, FinishMilliseconds = 2000;
    private const int MostFailures = 3;

    private readonly PluginInstance instance;
    private readonly WindowProcess process = new();
    private State state;
    private long sinceTicks, beatTicks;
    private int beat, failures;

    public EditorSession(PluginInstance instance, int width, int height)
    {
        this.instance = instance;
        Resize(width, height);
    }

    private enum State
    {
        Unstarted,
        Starting,
        Showing,
        Silent,
        Ended,
        Failed,
        Missing,
        Unlinked,
        Separate,
    }

    public EditorSurface Surface { get; } = EditorSurface.Create();

    /// <summary>What the frame shows in place of a picture, as lines of ASCII; null while there is one.</summary>
    public string? Notice => state switch
    {
        State.Showing => null,
        State.Unstarted or State.Starting => "RealtimeAnalysis is starting...",
        State.Silent => "The editor is not answering. The sound is not affected.\nIt will restart, or click to do so.",
        State.Ended => "The editor has stopped, and is starting again.\nThe sound is not affected.",
        State.Failed => "The editor keeps stopping. The sound is not affected.\n"
            + "Run 'rta install' from this plugin's release,\nthen click here to try again.",
        State.Missing => "The editor is drawn by the program rta, which is missing.\n"
            + "Run 'rta install' from the folder that you unpacked,\nthen click here. The sound works without it.",
        State.Unlinked => "The editor cannot reach the plugin: the link did not open.\n"
            + "Set RTA_LINK_FOLDER to a short path that you may write to,\nand start the DAW again.",
        _ => "This plugin is shown in its separate window.\nClose that, or click here, to bring it back.",
    };

    /// <summary>Whether the user has chosen a text field or the typing piano.</summary>
    public bool WantsKeys => state == State.Showing && Surface.Header.WantsKeys;

    public void Resize(int width, int height) => (Surface.Header.Width, Surface.Header.Height) = (width, height);

    /// <summary>Returns whether there is something new to paint. It allocates only to start a process.</summary>
    public bool Tick()
    {
        State before = state;
        ref EditorHeader header = ref Surface.Header;
        header.FrameBeat++;
        if (header.WindowBeat != beat)
        {
            (beat, beatTicks) = (header.WindowBeat, Environment.TickCount64);
        }

        try
        {
            Watch();
        }
        catch (Exception)
        {
            // Uncaught, it would end the DAW.
            Enter(State.Failed);
        }

        return state != before || (state == State.Showing && header.Drawn != header.Shown);
    }

    public void Take(in EditorInput input)
    {
        if (state == State.Showing || (state == State.Silent && input.Kind is InputKind.Up or InputKind.Blur))
        {
            Surface.Send(input);
        }
        else if (input.Kind == InputKind.Down && state != State.Starting)
        {
            if (state == State.Separate)
            {
                instance.Window.Close();
            }

            failures = 0;
            Enter(State.Unstarted);
        }
    }

    public void Dispose()
    {
        End();
        Surface.Dispose();
    }

    private void Watch()
    {
        long now = Environment.TickCount64, age = now - sinceTicks, silence = now - beatTicks;
        process.Reap();
        switch (state)
        {
            case State.Unstarted:
            case State.Ended when age > RestartMilliseconds:
            case State.Separate when !instance.Window.IsOpen:
                Start();
                break;
            case State.Starting when !process.IsOpen || age > StartMilliseconds:
            case State.Showing or State.Silent when !process.IsOpen:
            case State.Silent when age > HungMilliseconds - SilentMilliseconds:
                End();
                failures = state == State.Showing && age > HealthyMilliseconds ? 1 : failures + 1;
                Enter(failures > MostFailures ? State.Failed : State.Ended);
                break;
            case State.Starting when Surface.Header.Drawn != 0:
            case State.Silent when silence < SilentMilliseconds:
                Enter(State.Showing);
                break;
            case State.Showing when silence > SilentMilliseconds:
                // Keys let go from now on are not passed on, and their notes would stay.
                Surface.Send(new EditorInput(InputKind.Blur));
                Enter(State.Silent);
                break;
            case State.Showing when Surface.Header.WantsOwnWindow:
                End();
                Enter(instance.OpenWindow() ? State.Separate : State.Missing);
                break;
        }
    }

    private void Start()
    {
        End();
        ref EditorHeader header = ref Surface.Header;
        (header.Drawn, header.Shown, header.InputsRead) = (0, 0, header.InputsWritten);
        header.MustEnd = header.WantsKeys = header.WantsOwnWindow = header.IsRecording = false;
        beatTicks = Environment.TickCount64;
        Enter(instance.Address is not { } address ? State.Unlinked
            : process.Open(address, Surface) ? State.Starting
            : State.Missing);
    }

    private void End()
    {
        // The one wait, and a bounded one: a take that is being recorded must reach its file.
        Surface.Header.MustEnd = true;
        long deadline = Environment.TickCount64 + FinishMilliseconds;
        while (state == State.Showing && Surface.Header.IsRecording && process.IsOpen
            && Environment.TickCount64 < deadline)
        {
            Thread.Sleep(5);
            process.Reap();
        }

        process.Close();
    }

    private void Enter(State next) => (state, sinceTicks) = (next, Environment.TickCount64);
}
