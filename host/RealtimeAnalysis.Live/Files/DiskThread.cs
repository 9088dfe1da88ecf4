namespace RealtimeAnalysis.Live.Files;

/// <summary>Reads ahead for the player and writes behind for the recorder, so that neither waits on a driver that is being opened.</summary>
internal sealed class DiskThread : IDisposable
{
    private const int PollMilliseconds = 20;

    private readonly Thread thread;
    private volatile bool isStopping;

    public DiskThread(BlockProcessor processor)
    {
        thread = new Thread(() => Run(processor)) { Name = "rta disk", IsBackground = true };
        thread.Start();
    }

    public void Dispose()
    {
        isStopping = true;
        thread.Join();
    }

    private void Run(BlockProcessor processor)
    {
        while (!isStopping && (processor.AudioFile is not null || processor.Recorder is not null))
        {
            processor.AudioFile?.Fill();
            processor.Recorder?.Drain();
            Thread.Sleep(PollMilliseconds);
        }
    }
}
