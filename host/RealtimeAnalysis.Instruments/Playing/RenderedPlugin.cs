using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Offline.Rendering;

namespace RealtimeAnalysis.Instruments.Playing;

/// <summary>
/// Plays a file on a hosted plugin instead of the built-in voice. The file's programs are left out, since they are
/// General MIDI's and would change the plugin's sound. The plugin's latency is taken off the start.
/// </summary>
internal sealed class RenderedPlugin : IInstrument
{
    private readonly IInstrument voice;
    private readonly InstrumentBay bay;
    private readonly EventBuffer[] feeds;
    private readonly EventBuffer merged = new();
    private readonly double latencySeconds;

    /// <param name="voice">Runs the file through the engines, one for each MIDI port. It is taken over.</param>
    public RenderedPlugin(
        IInstrument voice, AudioEngine[] engines, InstrumentBay bay, int latencyFrames, int sampleRateHertz)
    {
        (this.voice, this.bay, feeds) = (voice, bay, [.. engines.Select(_ => new EventBuffer())]);
        foreach ((AudioEngine engine, EventBuffer feed) in engines.Zip(feeds))
        {
            engine.FeedInstrument(feed);
        }

        int skipped = Math.Clamp(latencyFrames, 0, sampleRateHertz);
        float[] left = new float[ISound.MostFrames], right = new float[ISound.MostFrames];
        for (int done = 0, count; done < skipped; done += count)
        {
            while (Math.Round(voice.NextSeconds * sampleRateHertz) <= done)
            {
                voice.PlayNext();
            }

            double end = Math.Min(Math.Round(voice.NextSeconds * sampleRateHertz), skipped);
            count = (int)Math.Min(end - done, left.Length);
            Render(left.AsSpan(0, count), right.AsSpan(0, count));
        }

        latencySeconds = (double)skipped / sampleRateHertz;
    }

    public double NextSeconds => voice.NextSeconds - latencySeconds;

    public void PlayNext() => voice.PlayNext();

    public void Render(Span<float> left, Span<float> right)
    {
        // Many plugins take a bend only at the start of a block, so a glide needs short ones.
        const int BlockFrames = 128;
        for (int start = 0; start < left.Length; start += BlockFrames)
        {
            Range block = start..Math.Min(start + BlockFrames, left.Length);
            voice.Render(left[block], right[block]);
            Merge();
            bay.Play(merged, left[block], right[block]);
        }
    }

    public void Dispose()
    {
        voice.Dispose();
        merged.Dispose();
        Array.ForEach(feeds, feed => feed.Dispose());
    }

    private void Merge()
    {
        for (int port = 0; port < feeds.Length; port++)
        {
            foreach (ref readonly EngineEvent each in feeds[port].Events)
            {
                if (each.NoteId != EngineEvent.NoNoteId)
                {
                    merged.Add(
                        each with { NoteId = (int)((((long)each.NoteId * feeds.Length) + port) % int.MaxValue) });
                }
                else if (each is not ({ Kind: EventKind.Program }
                    or { Kind: EventKind.Control, Number: Controller.BankHigh or Controller.BankLow }))
                {
                    merged.Add(each);
                }
            }

            feeds[port].Clear();
        }
    }
}
