namespace RealtimeAnalysis.Link.Formats;

/// <summary>Diagrams as a reading gives them: degree, birth and death of each point.</summary>
internal static class DiagramNumbers
{
    /// <summary>The three numbers of each point of one degree.</summary>
    public static ReadOnlySpan<float> OfDegree(ReadOnlySpan<float> numbers, int degree) =>
        numbers[StartOf(numbers, degree)..StartOf(numbers, degree + 1)];

    private static int StartOf(ReadOnlySpan<float> numbers, int degree)
    {
        int at = 0;
        while (at < numbers.Length && numbers[at] < degree)
        {
            at += 3;
        }

        return at;
    }
}
