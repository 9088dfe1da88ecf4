using System.Runtime.InteropServices;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Audio;

namespace RealtimeAnalysis.Live.Files;

/// <summary>
/// Plays an audio file at the driver's rate. Decoders allocate as they go, so the file is first decoded into a
/// temporary one, from which the disk thread keeps a ring filled.
/// </summary>
internal sealed class AudioFilePlayer : IDisposable
{
    // Three hours at 48 kHz, and 4 GB of temporary file.
    private const long MostFrames = 1L << 29;

    private const int FrameBytes = 8;
    private const int ChunkFrames = 1024;
    private const int RingFrames = 1 << 17;

    private readonly Lock gate = new();
    private readonly Resampler resampler = new();
    private readonly StreamRing<StereoFrame> ring = new(RingFrames);
    private readonly StereoFrame[] chunk = new StereoFrame[ChunkFrames], block = new StereoFrame[BlockProcessor.MaxBlockFrames];
    private readonly FileStream decoded;
    private readonly int fileRateHertz;
    private readonly long fileFrames;
    private readonly bool loops;
    private StereoFrame[] window = [];
    private double position, step;

    /// <param name="progress">Told how much is decoded, from 0 to 1.</param>
    public AudioFilePlayer(string path, bool loops, Action<string> warn, Action<double> progress)
    {
        using var reader = AudioReader.Open(path, warn);
        (this.loops, fileRateHertz) = (loops, reader.SampleRate);
        string temporary = Path.GetTempFileName();
        decoded = new FileStream(temporary, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(temporary);
        float[] left = new float[block.Length], right = new float[block.Length];
        while (reader.ReadStereo(left, right) is > 0 and int count)
        {
            StereoFrame.Interleave(left.AsSpan(0, count), right, block);
            decoded.Write(MemoryMarshal.AsBytes(block.AsSpan(0, count)));
            fileFrames += count;
            progress(reader.Progress);
            if (fileFrames > MostFrames)
            {
                throw new InputException(path, $"is too long to play: the limit at its rate is {MostFrames / fileRateHertz / 60} minutes");
            }
        }

        if (fileFrames == 0)
        {
            throw new InputException(path, "holds no sound");
        }
    }

    public double LengthSeconds => (double)fileFrames / fileRateHertz;

    /// <summary>While no driver runs. Playing goes on from where it was.</summary>
    public void Prepare(int sampleRateHertz)
    {
        lock (gate)
        {
            while (ring.Read(chunk) is > 0 and int unplayed)
            {
                position -= unplayed * step;
            }

            step = (double)fileRateHertz / sampleRateHertz;
            window = new StereoFrame[(int)(ChunkFrames * step) + (2 * Resampler.Reach(step)) + 4];
            Fill();
        }
    }

    /// <summary>On the disk thread.</summary>
    public void Fill()
    {
        lock (gate)
        {
            while (step > 0 && ring.Room >= ChunkFrames)
            {
                long first = (long)Math.Floor(position) - Resampler.Reach(step) - 1;
                ReadWindow(first);
                for (int frame = 0; frame < ChunkFrames; frame++)
                {
                    chunk[frame] = resampler.At(window, position - first + (frame * step), step);
                }

                ring.TryWrite(chunk);
                position += ChunkFrames * step;
            }
        }
    }

    /// <summary>On the audio thread. If the disk has fallen behind, the rest of the block is silent.</summary>
    public void Play(Span<float> left, Span<float> right)
    {
        int count = ring.Read(block.AsSpan(0, left.Length));
        for (int frame = 0; frame < left.Length; frame++)
        {
            (left[frame], right[frame]) = frame < count ? block[frame] : default;
        }
    }

    public void Dispose() => decoded.Dispose();

    private void ReadWindow(long first)
    {
        Array.Clear(window);
        for (int filled = (int)Math.Clamp(-first, 0, window.Length); filled < window.Length;)
        {
            long frame = loops ? (first + filled) % fileFrames : first + filled;
            int count = RandomAccess.Read(decoded.SafeFileHandle, MemoryMarshal.AsBytes(window.AsSpan(filled)), frame * FrameBytes) / FrameBytes;
            filled = count > 0 ? filled + count : window.Length;
        }
    }
}
