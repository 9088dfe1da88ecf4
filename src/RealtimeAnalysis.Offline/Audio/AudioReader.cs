using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Offline.Audio.Compressed;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Streams a recording, told by its content, as floats with full scale at 1. The path may be a pipe, or <c>-</c> for standard input.</summary>
/// <remarks>It belongs to one thread at a time, and not to an audio thread.</remarks>
/// <example>
/// <code>
/// using AudioReader reader = AudioReader.Open("take.flac");
/// float[] samples = new float[4096 * reader.Channels];
/// for (int frames; (frames = reader.Read(samples)) > 0;)
/// {
///     Use(samples.AsSpan(0, frames * reader.Channels));
/// }
/// </code>
/// </example>
public sealed class AudioReader : IDisposable
{
    internal const int MostChannels = 256;

    private readonly Stream stream;
    private readonly IAudioDecoder decoder;
    private readonly string name;
    private readonly Action<string>? warn;
    private float[] interleaved = [];
    private long framesRead;
    private bool hasEnded;

    /// <summary>Takes over the stream, unless it throws.</summary>
    internal AudioReader(Stream stream, string name, Action<string>? warn)
    {
        (this.stream, this.name, this.warn) = (stream, name, warn);
        try
        {
            decoder = Decoders.Open(stream, IsolatedDecoder.Command);
            CheckFormat(decoder.SampleRate, decoder.Channels);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw new InputException(name, failure is EndOfStreamException ? "the file ends within its header" : failure.Message, failure);
        }
    }

    /// <summary>In hertz, from 1,000 to 1,536,000. Where it changes within a file, the rest is resampled to the first.</summary>
    public int SampleRate => decoder.SampleRate;

    /// <summary>From 1 to 256.</summary>
    public int Channels => decoder.Channels;

    /// <summary>How much of the file has been read, from 0 to 1.</summary>
    public double Progress => hasEnded ? 1 : Math.Min(1, (double)stream.Position / stream.Length);

    /// <summary>The length of what has been read.</summary>
    internal double SecondsRead => (double)framesRead / SampleRate;

    /// <summary>Opens a file and reads its header.</summary>
    /// <param name="warn">Told, at the end, if the recording was cut off or damaged.</param>
    /// <exception cref="InputException">The file cannot be read as audio.</exception>
    public static AudioReader Open(string path, Action<string>? warn = null)
    {
        FileStream stream = InputFile.Open(path);
        try
        {
            return new AudioReader(stream, path, warn);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads whole frames of interleaved samples, and returns the number of frames: 0 at the end.</summary>
    /// <exception cref="InputException">The file is so damaged that it holds no sound at all.</exception>
    public int Read(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, Channels);
        int frames = hasEnded ? 0 : decoder.Read(samples[..(samples.Length - (samples.Length % Channels))]);
        framesRead += frames;
        if (frames == 0 && !hasEnded)
        {
            hasEnded = true;
            if (decoder.Damage is string damage)
            {
                warn?.Invoke(framesRead > 0 ? $"{name}: {damage}; using the {SecondsRead:0.###} s that could be read" : throw new InputException(name, damage));
            }
        }

        return frames;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        decoder.Dispose();
        stream.Dispose();
    }

    internal static void CheckFormat(double sampleRate, int channels)
    {
        if (sampleRate is not (>= AudioAnalyzer.LowestSampleRate and <= AudioAnalyzer.HighestSampleRate))
        {
            throw new InvalidDataException($"the sample rate of {sampleRate} Hz is outside {AudioAnalyzer.LowestSampleRate} to {AudioAnalyzer.HighestSampleRate} Hz");
        }

        if (channels is < 1 or > MostChannels)
        {
            throw new InvalidDataException($"the header claims {channels} channels, outside 1 to {MostChannels}");
        }
    }

    /// <summary>Reads frames into two equal spans. Mono goes to both; of more channels, the odd ones are averaged on the left and the even ones on the right.</summary>
    internal int ReadStereo(Span<float> left, Span<float> right)
    {
        int channels = Channels;
        if (interleaved.Length != left.Length * channels)
        {
            interleaved = new float[left.Length * channels];
        }

        int frames = Read(interleaved);
        Mix(left[..frames], 0);
        Mix(right[..frames], Math.Min(1, channels - 1));
        return frames;
    }

    private void Mix(Span<float> side, int firstChannel)
    {
        ReadOnlySpan<float> samples = interleaved;
        int channels = Channels;
        for (int frame = 0, at = firstChannel; frame < side.Length; frame++, at += channels)
        {
            side[frame] = samples[at];
        }

        for (int channel = firstChannel + 2, mixed = 2; channel < channels; channel += 2, mixed++)
        {
            for (int frame = 0; frame < side.Length; frame++)
            {
                side[frame] += (samples[(frame * channels) + channel] - side[frame]) / mixed;
            }
        }
    }
}
