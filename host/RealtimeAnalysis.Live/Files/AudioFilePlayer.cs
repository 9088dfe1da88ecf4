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
    private readonly StreamRing<StereoFrame> ring = new(RingFrames);
    private readonly StereoFrame[] chunk = new StereoFrame[ChunkFrames], block = new StereoFrame[BlockProcessor.MaxBlockFrames];
    private readonly FileStream decoded;
    private readonly int fileRateHertz;
    private readonly long fileFrames;
    private readonly bool loops;
    private Resampler? resampler;
    private long position;
    private double step;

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
                position = Math.Max(0, position - (long)(unplayed * step));
            }

            step = (double)fileRateHertz / sampleRateHertz;
            resampler = fileRateHertz == sampleRateHertz ? null : new Resampler(fileRateHertz, sampleRateHertz, channels: 2);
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
                Span<float> samples = MemoryMarshal.Cast<StereoFrame, float>(chunk.AsSpan());
                ReadNext(resampler is null ? chunk : MemoryMarshal.Cast<float, StereoFrame>(resampler.InputFor(ChunkFrames)));
                resampler?.Resample(samples);
                ring.TryWrite(chunk);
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

    /// <summary>Past the file's end comes its start or, without a loop, silence.</summary>
    private void ReadNext(Span<StereoFrame> frames)
    {
        frames.Clear();
        for (int filled = 0; filled < frames.Length;)
        {
            long frame = loops ? (position + filled) % fileFrames : position + filled;
            int count = RandomAccess.Read(decoded.SafeFileHandle, MemoryMarshal.AsBytes(frames[filled..]), frame * FrameBytes) / FrameBytes;
            filled = count > 0 ? filled + count : frames.Length;
        }

        position += frames.Length;
    }
}
