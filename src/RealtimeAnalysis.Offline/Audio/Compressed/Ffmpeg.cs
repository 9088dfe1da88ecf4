using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>The decoding functions of SoundFlow's build of FFmpeg. Its own C# side needs a running audio engine.</summary>
internal static unsafe partial class Ffmpeg
{
    public const int FloatSamples = 5;

    // Results.
    public const int NoAudioStream = -12, CodecNotFound = -13;

    private const string Library = "soundflow-ffmpeg";

    [LibraryImport(Library, EntryPoint = "sf_decoder_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "sf_decoder_init")]
    public static partial int Open(
        nint decoder,
        delegate* unmanaged<nint, byte*, nuint, nuint> read,
        delegate* unmanaged<nint, long, int, long> seek,
        nint user,
        int wantedFormat,
        out int storedFormat,
        out int channels,
        out int sampleRate);

    [LibraryImport(Library, EntryPoint = "sf_decoder_get_length_in_pcm_frames")]
    public static partial long ClaimedFrames(nint decoder);

    [LibraryImport(Library, EntryPoint = "sf_decoder_read_pcm_frames")]
    public static partial int Read(nint decoder, float* samples, long frames, out long framesRead);

    [LibraryImport(Library, EntryPoint = "sf_decoder_free")]
    public static partial void Free(nint decoder);
}
