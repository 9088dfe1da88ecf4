using RealtimeAnalysis.Engine.Analysis;

namespace RealtimeAnalysis.Offline.Recordings;

/// <summary>A picture of a recording of any length in fixed memory: when its columns are full, they are merged in pairs.</summary>
internal sealed class Spectrogram
{
    public const int Rows = 360;
    public const double LowestHertz = 31.25;
    public const int Octaves = 9;

    private const int MostColumns = 2048;

    private readonly List<float[]> columns = [];
    private int[] edges = [];
    private int framesInColumn = 1;
    private long frames;

    /// <summary>For each stretch of time, the highest power in each band from the lowest up.</summary>
    public IReadOnlyList<float[]> Columns => columns;

    public void Add(AudioAnalyzer analyzer)
    {
        if (frames == 0)
        {
            edges = [.. Enumerable.Range(0, Rows + 1).Select(row => (int)Math.Round(LowestHertz * Math.Pow(2, (double)row * Octaves / Rows) / analyzer.HertzPerBin))];
        }

        if (frames++ % framesInColumn == 0)
        {
            HalveIfFull();
            columns.Add(new float[Rows]);
        }

        ReadOnlySpan<float> power = analyzer.Power;
        float[] column = columns[^1];
        for (int row = 0; row < Rows && edges[row] < power.Length; row++)
        {
            foreach (float value in power[edges[row]..Math.Clamp(edges[row + 1], edges[row] + 1, power.Length)])
            {
                column[row] = float.MaxNative(column[row], value);
            }
        }
    }

    private void HalveIfFull()
    {
        if (columns.Count == MostColumns)
        {
            float[][] merged = [.. columns.Chunk(2).Select(pair => pair[0].Zip(pair[1], Math.Max).ToArray())];
            columns.Clear();
            columns.AddRange(merged);
            framesInColumn *= 2;
        }
    }
}
