using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>
/// Hands edits to the host as gestures, which only its main thread may do, and so from a timer. Under Linux that takes
/// the host's run loop, which some give only to a view. Until a timer ticks, edits leave with the blocks. Main thread.
/// </summary>
internal sealed unsafe class Vst3Edits(PluginInstance instance, Facet* timerHandler)
{
    public static readonly TimerHandler* Table =
        Native.Keep(new TimerHandler { Unknown = Vst3Plugin.Unknown, OnTimer = &OnTimer });

    private const uint TickMilliseconds = 20;

    private readonly EditReporter reporter = new(instance.Settings);
    private ComponentHandler** handler;
    private RunLoop** loop;
    private void* loopSource;
    private ThreadTimer? timer;
    private bool isTicking;

    public void SetHandler(ComponentHandler** next)
    {
        if (next != handler)
        {
            Pause();
            HostObject.AddRef(next);
            HostObject.Release(handler);
            handler = next;
        }

        if (handler != null && OperatingSystem.IsWindows())
        {
            timer ??= new ThreadTimer(TickMilliseconds, Tick);
        }
    }

    /// <summary>Starts the timer, if there is none and this object of the host's has a run loop.</summary>
    public void Join(void* source)
    {
        if (loop == null && OperatingSystem.IsLinux())
        {
            loop = HostObject.Query<RunLoop>(source, Iid.IRunLoop);
            loopSource = source;
            if (loop != null && (*loop)->RegisterTimer(loop, timerHandler, TickMilliseconds) != Result.Ok)
            {
                HostObject.Release(loop);
                loop = null;
            }
        }
    }

    /// <summary>Stops the timer, if it came from this object.</summary>
    public void Leave(void* source)
    {
        if (loop != null && source == loopSource)
        {
            Pause();
            _ = (*loop)->UnregisterTimer(loop, timerHandler);
            HostObject.Release(loop);
            loop = null;
        }
    }

    public void Stop()
    {
        Leave(loopSource);
        SetHandler(null);
        timer?.Dispose();
        timer = null;
    }

    [UnmanagedCallersOnly]
    private static void OnTimer(Facet* self) => Vst3Plugin.Of(self).Edits.Tick();

    private void Tick()
    {
        // A host may run its loop from inside an edit.
        if (handler != null && !isTicking)
        {
            (isTicking, instance.ReportsEditsInBlocks) = (true, false);
            var sink = new Sink(handler);
            reporter.Report(ref sink);
            isTicking = false;
        }
    }

    private void Pause()
    {
        if (handler != null)
        {
            var sink = new Sink(handler);
            reporter.End(ref sink, ulong.MaxValue);
        }

        instance.ReportsEditsInBlocks = true;
    }

    /// <summary>A handler has no queue to be full, so what it declines is not tried again.</summary>
    private readonly struct Sink(ComponentHandler** handler) : IEditSink
    {
        public bool TryGesture(ParameterId id, bool isBeginning)
        {
            _ = (isBeginning ? (*handler)->BeginEdit : (*handler)->EndEdit)(handler, (uint)id);
            return true;
        }

        public bool TryEdit(Parameter parameter, float value)
        {
            _ = (*handler)->PerformEdit(handler, (uint)parameter.Id, parameter.ToNormalized(value));
            return true;
        }
    }
}
