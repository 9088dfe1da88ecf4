using System.Runtime.InteropServices;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>One stretch of a file whose rate and channels do not change, decoded by FFmpeg.</summary>
internal sealed unsafe class FfmpegDecoder : IAudioDecoder
{
    // The library hands its converter only the first eight planes.
    public const int MostChannels = 8;

    // So many packets in a row that fail are no music with a few faults.
    private const int MostFailures = 500;

    private readonly long leastFrames;
    private readonly bool isCutOff;
    private GCHandle self;
    private nint decoder;
    private long framesRead;
    private bool hasFailed;

    /// <param name="slackFrames">How far the sound may fall short of the length that the file claims; null if that is only a guess.</param>
    /// <param name="isCutOff">What the container has shown.</param>
    public FfmpegDecoder(Stream stream, string format, int? slackFrames, bool isCutOff = false)
    {
        this.isCutOff = isCutOff;
        decoder = Ffmpeg.Create();
        self = GCHandle.Alloc(stream);
        try
        {
            int result = Ffmpeg.Open(decoder, &ReadBytes, &Seek, GCHandle.ToIntPtr(self), Ffmpeg.FloatSamples, out _, out int channels, out int rate);
            if (result != 0 || channels > MostChannels)
            {
                throw new InvalidDataException(result switch
                {
                    0 => $"the {format} file has {channels} channels, and the limit is {MostChannels}; convert it to WAV or FLAC",
                    Ffmpeg.NoAudioStream => $"the {format} file holds no sound",
                    Ffmpeg.CodecNotFound => $"the {format} file's codec cannot be read; {FileKinds.HowToConvert}",
                    _ => $"the {format} header is damaged or cut off",
                });
            }

            AudioReader.CheckFormat(rate, channels);
            (SampleRate, Channels, leastFrames) = (rate, channels, Ffmpeg.ClaimedFrames(decoder) - slackFrames ?? 0);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int SampleRate { get; }

    public int Channels { get; }

    public string? Damage =>
        isCutOff ? IAudioDecoder.CutOff
        : hasFailed ? IAudioDecoder.Damaged
        : framesRead < leastFrames ? "damaged or missing parts were left out"
        : null;

    public int Read(Span<float> interleaved)
    {
        fixed (float* samples = interleaved)
        {
            for (int failures = 0; failures < MostFailures; failures++)
            {
                // After a bad packet, the next call goes on with the one behind it.
                bool isGood = Ffmpeg.Read(decoder, samples, interleaved.Length / Channels, out long frames) == 0;
                (hasFailed, framesRead) = (hasFailed || !isGood, framesRead + frames);
                if (isGood || frames > 0)
                {
                    return (int)frames;
                }
            }
        }

        return 0;
    }

    public void Dispose()
    {
        if (decoder != 0)
        {
            Ffmpeg.Free(decoder);
            self.Free();
            decoder = 0;
        }
    }

    [UnmanagedCallersOnly]
    private static nuint ReadBytes(nint user, byte* buffer, nuint count)
    {
        try
        {
            return (nuint)((Stream)GCHandle.FromIntPtr(user).Target!).Read(new Span<byte>(buffer, (int)count));
        }
        catch (IOException)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly]
    private static long Seek(nint user, long offset, int origin)
    {
        var stream = (Stream)GCHandle.FromIntPtr(user).Target!;
        long target = offset + ((SeekOrigin)(origin & 3) switch { SeekOrigin.Current => stream.Position, SeekOrigin.End => stream.Length, _ => 0 });
        return target < 0 ? -1 : stream.Position = target;
    }
}
