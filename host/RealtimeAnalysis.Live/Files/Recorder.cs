using System.Diagnostics;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Live.Midi;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Audio;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live.Files;

/// <summary>
/// Records audio and MIDI through rings that the disk thread drains. A take cannot be played again, so it never
/// replaces a file, and is made whole on disk every second in case the process is killed.
/// </summary>
internal sealed class Recorder : IDisposable
{
    // Ten seconds at 48 kHz. If the disk stalls for longer, blocks are left out and counted.
    private const int RingFrames = 1 << 19;

    private readonly Lock gate = new();
    private readonly string? wavePath, midiPath;
    private readonly LiveLog log;
    private readonly StreamRing<StereoFrame> audio = new(RingFrames);
    private readonly MidiRing midi = new();
    private readonly StereoFrame[] block = new StereoFrame[BlockProcessor.MaxBlockFrames], chunk = new StereoFrame[BlockProcessor.MaxBlockFrames];
    private readonly byte[] message = new byte[MidiRing.LongestMessage];
    private readonly HashSet<string> failedPaths = [];
    private FileStream? waveFile, midiFile;
    private WaveWriter? wave;
    private MidiTake? take;
    private long flushedTimestamp;
    private int refusedWrites;

    public Recorder(string? wavePath, string? midiPath, LiveLog log)
    {
        (this.wavePath, this.midiPath, this.log) = (wavePath, midiPath, log);
        foreach (string path in new[] { wavePath, midiPath }.OfType<string>())
        {
            AtomicFile.Check(path);
            if (Path.Exists(path))
            {
                throw new InputException(path, "exists already, and a recording never replaces a file");
            }
        }

        midiFile = midiPath is null ? null : Create(midiPath);
        take = midiFile is null ? null : new MidiTake(midiFile);
    }

    /// <summary>Whether anything that was played is missing from the files.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>While no driver runs. A WAV file has one rate, so another rate starts another file.</summary>
    public void Prepare(int sampleRateHertz)
    {
        lock (gate)
        {
            if (wavePath is not null)
            {
                Drain();
                CloseWave();
                string path = wavePath;
                for (int part = 2; Path.Exists(path); part++)
                {
                    path = $"{Path.ChangeExtension(wavePath, null)}-{part}{Path.GetExtension(wavePath)}";
                }

                waveFile = Create(path);
                wave = new WaveWriter(waveFile, sampleRateHertz, channels: 2);
            }
        }
    }

    /// <summary>On the audio thread.</summary>
    public void TakeAudio(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        if (wavePath is not null)
        {
            StereoFrame.Interleave(left, right, block);
            refusedWrites += audio.TryWrite(block.AsSpan(0, left.Length)) ? 0 : 1;
        }
    }

    /// <summary>On the audio thread.</summary>
    public void TakeMidi(ReadOnlySpan<byte> sent, double seconds) => refusedWrites += midiPath is null || sent.IsEmpty || midi.TryWrite(sent, seconds) ? 0 : 1;

    /// <summary>On the disk thread. A file that cannot be written ends where it is, and the sound goes on.</summary>
    public void Drain()
    {
        lock (gate)
        {
            bool flushes = Stopwatch.GetElapsedTime(flushedTimestamp).TotalSeconds >= 1;
            flushedTimestamp = flushes ? Stopwatch.GetTimestamp() : flushedTimestamp;
            DrainAudio(flushes);
            DrainMidi(flushes);
        }
    }

    /// <summary>Once the driver has stopped.</summary>
    public void Dispose()
    {
        flushedTimestamp = 0;
        Drain();
        CloseWave();
        Close(ref midiFile);
        if (refusedWrites > 0)
        {
            HasFailed = true;
            log.Say($"The disk was too slow, so {refusedWrites} blocks or messages are missing from the recording.");
        }
    }

    /// <summary>A file that outgrows its file system, as FAT32's do at 4 GB, is reported as an argument out of range.</summary>
    private static bool IsRefusal(Exception failure) => failure is IOException or ArgumentOutOfRangeException;

    private FileStream Create(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
            log.Say($"Recording to {path}.");
            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }
    }

    private void DrainAudio(bool flushes)
    {
        try
        {
            while (audio.Read(chunk) is > 0 and int count)
            {
                wave?.Write(MemoryMarshal.Cast<StereoFrame, float>(chunk.AsSpan(0, count)));
            }

            (flushes ? wave : null)?.Flush();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            wave = null;
            Report(waveFile!, failure);
        }
    }

    private void DrainMidi(bool flushes)
    {
        try
        {
            while (midi.Read(message, out double seconds).Length is > 0 and int length)
            {
                take?.Write(message.AsMemory(0, length), seconds);
            }

            (flushes ? take : null)?.Flush();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            take = null;
            Report(midiFile!, failure);
        }
    }

    private void CloseWave()
    {
        DrainAudio(flushes: true);
        wave = null;
        Close(ref waveFile);
    }

    private void Close(ref FileStream? file)
    {
        try
        {
            file?.Dispose();
        }
        catch (Exception failure) when (IsRefusal(failure))
        {
            Report(file!, failure);
        }

        file = null;
    }

    private void Report(FileStream file, Exception failure)
    {
        HasFailed = true;
        if (failedPaths.Add(file.Name))
        {
            log.Say($"{(failure is IOException ? InputException.From(file.Name, failure).Message : $"{file.Name}: the disk takes no larger file")}. The recording ends here.");
        }
    }
}
