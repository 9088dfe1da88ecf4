using RealtimeAnalysis.Engine.Analysis;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Engine.Sound;

/// <summary>All that depends on the sample rate: takes audio to the analyzer and the output, and mixes the voice in.</summary>
internal sealed class AudioPath : IDisposable
{
    private readonly NativeArena arena = new();
    private readonly float[] heardLeft = new float[Synthesizer.LongestRun], heardRight = new float[Synthesizer.LongestRun];
    private readonly bool passesInput;

    public AudioPath(double sampleRate, EngineRole role)
    {
        Analyzer = new AudioAnalyzer(sampleRate, AudioAnalyzer.LargestWindow, spreadsWork: true);
        Voice = new Synthesizer(sampleRate, arena);
        passesInput = role == EngineRole.Effect;
    }

    public AudioAnalyzer Analyzer { get; }

    public Synthesizer Voice { get; }

    public bool SkipsAnalysis { get; set; }

    /// <summary>The most samples that <see cref="Run"/> takes next.</summary>
    public int LongestRun => Math.Min(
        SkipsAnalysis ? int.MaxValue : Analyzer.SamplesUntilWork,
        Voice.IsSounding ? Synthesizer.LongestRun : int.MaxValue);

    /// <summary>Returns whether a hop ended.</summary>
    /// <param name="hearsVoice">Whether the analysis takes in the voice as well as the input.</param>
    public bool Run(in AudioBlock block, bool hearsVoice)
    {
        ReadOnlySpan<float> voice = Voice.IsSounding ? Voice.Render(block.Frames) : default;
        bool isHop = !SkipsAnalysis && Analyse(block, hearsVoice ? voice : default);
        block.Pass(passesInput);
        if (!voice.IsEmpty)
        {
            Add(voice, block.OutLeft);
            Add(voice, block.OutRight);
        }

        return isHop;
    }

    public void Dispose()
    {
        Analyzer.Dispose();
        Voice.Dispose();
        arena.Dispose();
    }

    private bool Analyse(in AudioBlock block, ReadOnlySpan<float> voice) => voice.IsEmpty
        ? Analyzer.Push(block.InLeft, block.InRight, block.Frames)
        : Analyzer.Push(
            Sum(block.InLeft, voice, heardLeft),
            block.InRight.IsEmpty ? default : Sum(block.InRight, voice, heardRight),
            block.Frames);

    private static ReadOnlySpan<float> Sum(ReadOnlySpan<float> input, ReadOnlySpan<float> voice, Span<float> sum)
    {
        voice.CopyTo(sum);
        Add(input, sum[..input.Length]);
        return sum[..voice.Length];
    }

    private static void Add(ReadOnlySpan<float> source, Span<float> target)
    {
        for (int at = 0; at < target.Length; at++)
        {
            target[at] += source[at];
        }
    }
}
