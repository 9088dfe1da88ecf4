using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Engine.Retuning;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Engine.Sound;

namespace RealtimeAnalysis.Engine;

// Hands changed settings to the parts that they affect.
public sealed partial class AudioEngine
{
    private void TakeUpSettings(AudioPath audio, bool mayWait = false)
    {
        Affected affected = applied.Take(clock, glideStepSamples, mayWait);
        ref readonly ParameterValues values = ref applied.Values;
        if ((affected & (Affected.Pitches | Affected.Analysis)) != 0)
        {
            listener.Configure(values);
        }

        if ((affected & Affected.Notes) != 0)
        {
            ConfigureNotes(audio, affected);
        }

        if ((affected & Affected.Sound) != 0)
        {
            float echoShare = values[ParameterId.StripDelay] / 100;
            bool playsNotes = values.IsOn(ParameterId.Voice) && Retuner.Router.Feed.Buffer is null;
            audio.Voice.Configure(playsNotes, values[ParameterId.VoiceLevel], echoShare);
        }

        if ((affected & Affected.Analysis) != 0)
        {
            ConfigureAnalysis(values[ParameterId.Window], values[ParameterId.Partials]);
        }
    }

    private void ConfigureNotes(AudioPath audio, Affected affected)
    {
        ref readonly ParameterValues values = ref applied.Values;
        Retuner.Flush();
        if (Settings.TakePress(ParameterId.Panic))
        {
            Retuner.EndAll(isPanic: true);
            audio.Voice.ReleaseFingers();
        }

        if (values.IsOn(ParameterId.Bypass))
        {
            audio.Voice.ReleaseFingers();
        }

        bool mustSolve = (affected & Affected.Chord) != 0;
        if ((affected & Affected.Pitches) != 0)
        {
            Retuner.Planner.ReferenceCents = listener.ReferenceCents;
            Retuner.GlideSeconds = values[ParameterId.Glide] / 1000;
            mustSolve |= Retuner.Planner.Configure(values, applied.Tables, listener.Key);
            (audio.Analyzer.ConcertHertz, audio.Analyzer.AlwaysResolves) = (ReferenceHertz, listener.FollowsAudio);
            audio.SkipsAnalysis = ignoresAnalysis && !listener.FollowsAudio && Retuner.Planner.Mode != TuningMode.Scale;
        }

        if ((affected & Affected.Routing) != 0)
        {
            Retuner.Route(Routing.Of(values));
        }

        Retuner.Refresh(solvesChord: mustSolve);
    }

    private void ConfigureAnalysis(float window, float partials)
    {
        path?.Analyzer.SelectWindow(AudioAnalyzer.SmallestWindow << (int)window);
        path?.Analyzer.Method = (PartialMethod)partials;
    }
}
