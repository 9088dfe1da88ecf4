using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;

namespace RealtimeAnalysis.Plugin;

/// <summary>Where a host takes a user's edits. Each call returns false if it has no room.</summary>
internal interface IEditSink
{
    bool TryGesture(ParameterId id, bool isBeginning);

    bool TryEdit(Parameter parameter, float value);
}

/// <summary>
/// Tells a host what a window or OSC changed. A drag is one gesture, and so is any edit outside one. For one thread at
/// a time.
/// </summary>
internal sealed class EditReporter(EngineSettings settings)
{
    private ulong begun;

    /// <summary>Whether a hand has let go and the host does not know. Any thread.</summary>
    public bool OwesEnd => (Volatile.Read(ref begun) & ~settings.Gestures) != 0;

    public void Report<TSink>(ref TSink sink) where TSink : struct, IEditSink
    {
        // Read on both sides of the edits, so that neither a drag's first nor its last falls outside its gesture.
        ulong held = settings.Gestures;
        for (ulong edited = settings.TakeEdited(); edited != 0; edited &= edited - 1)
        {
            var id = (ParameterId)ulong.TrailingZeroCount(edited);
            ulong bit = 1UL << (int)id;
            begun |= (begun & bit) != 0 || sink.TryGesture(id, isBeginning: true) ? bit : 0;
            if ((begun & bit) == 0 || !sink.TryEdit(Parameters.Of(id), settings.EditedValue(id)))
            {
                settings.ReturnEdited(edited);
                return;
            }
        }

        End(ref sink, ~(held | settings.Gestures));
    }

    /// <param name="ids">One bit for each parameter whose gesture ends, if it has begun.</param>
    public void End<TSink>(ref TSink sink, ulong ids) where TSink : struct, IEditSink
    {
        for (ids &= begun; ids != 0; ids &= ids - 1)
        {
            int id = (int)ulong.TrailingZeroCount(ids);
            begun &= sink.TryGesture((ParameterId)id, isBeginning: false) ? ~(1UL << id) : ulong.MaxValue;
        }
    }
}
