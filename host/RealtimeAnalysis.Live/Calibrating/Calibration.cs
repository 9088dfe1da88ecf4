using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Live.Calibrating;

/// <summary>
/// A tuning trial of an outside synthesizer, on a thread of its own. The keyboards are not heard meanwhile. Its
/// members belong to the thread that polls the connections.
/// </summary>
internal sealed class Calibration : IDisposable
{
    public const string Notice = "Playing test notes for half a minute or so.";

    private readonly CancellationTokenSource stopping = new();
    private readonly BlockProcessor processor;
    private readonly OutsideSynthesizer synthesizer;
    private readonly Connections connections;
    private readonly TrialBuffers? buffers;
    private readonly (int Changes, string Ports) route;
    private readonly Thread thread;
    private (int, int, int, int) checkedVersion;
    private volatile string? cause;

    public Calibration(BlockProcessor processor, Connections connections, TrialBuffers? buffers = null)
    {
        (this.processor, this.connections, this.buffers) = (processor, connections, buffers);
        (route, checkedVersion) = (Route, connections.Version);
        synthesizer = new OutsideSynthesizer(processor, connections.SampleRateHertz) { Stopping = stopping.Token };
        thread = new Thread(Run) { Name = "rta calibration", IsBackground = true };
        thread.Start();
    }

    /// <summary>Once it is over. Null if it was stopped, or lost its audio or a port.</summary>
    public Verdict? Verdict { get; private set; }

    /// <summary>What to say if there is no verdict, as words that follow "Calibration".</summary>
    public string Interruption => $"was broken off{(cause is null ? "" : $", since {cause}")}, and nothing is changed";

    private (int Changes, string Ports) Route => (
        connections.Restarts,
        string.Join('\n', connections.MidiTargets.Connected.Order().Append($"{connections.HasAudioInput}")));

    /// <summary>Call several times a second. False once it is over.</summary>
    public bool Poll()
    {
        if (checkedVersion != connections.Version)
        {
            checkedVersion = connections.Version;
            if (Route != route)
            {
                cause = "the audio or a port has changed";
                Stop();
            }
        }

        return thread.IsAlive;
    }

    /// <summary>Any thread.</summary>
    public void Stop() => stopping.Cancel();

    /// <summary>Stops it, and waits until the synthesizer is silent and untuned.</summary>
    public void Dispose()
    {
        Stop();
        thread.Join();
        stopping.Dispose();
    }

    private void Run()
    {
        processor.IsDeaf = true;
        processor.SayFarewell(moreSeconds: 0.3);
        try
        {
            Finding? found = TuningTrial.Run(synthesizer, buffers: buffers);
            Verdict = new Verdict(found, synthesizer.Peak);
        }
        catch (Exception stop) when (stop is OperationCanceledException or TimeoutException)
        {
            cause ??= stop is TimeoutException ? "the audio has stalled" : null;
            TidyUp();
        }

        processor.Outlet.Open();
        processor.IsDeaf = false;
    }

    private void TidyUp()
    {
        try
        {
            synthesizer.Stopping = CancellationToken.None;
            TuningTrial.Undo(synthesizer);
        }
        catch (TimeoutException)
        {
            // With no audio blocks, nothing can be sent.
        }
    }
}
