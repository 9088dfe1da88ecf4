using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Offline.Pieces;

/// <summary>An operator of morphology, applied to a piano roll with several shapes at once.</summary>
/// <param name="KeepsTheRest">Whether notes that no shape touches stay.</param>
internal sealed record RollFilter(string Name, bool KeepsTheRest, Func<GreyImage, Offset[][], GreyImage> Apply)
{
    public static RollFilter Opening { get; } = new("opening", false, (roll, shapes) => UnionOf(Operators.Open, roll, shapes));

    public static RollFilter[] All { get; } =
    [
        Opening,
        new("top-hat", true, (roll, shapes) => Operators.Subtract(roll, UnionOf(Operators.Open, roll, shapes))),
        new("closing", true, (roll, shapes) => shapes.Select(shape => Operators.Close(roll, shape)).Aggregate(Operators.Intersection)),
        new("erosion", false, (roll, shapes) => UnionOf(Operators.Erode, roll, shapes)),
        new("dilation", true, (roll, shapes) => UnionOf(Operators.Dilate, roll, shapes)),
        new("hit-or-miss", false, (roll, shapes) => UnionOf(Exactly, roll, shapes)),
        new("thinning", true, (roll, shapes) => Operators.Subtract(roll, UnionOf(Exactly, roll, shapes))),
        new("thickening", true, (roll, shapes) => Operators.Union(roll, UnionOf(LackingFirstNote, roll, shapes))),
        new("none", false, (roll, _) => roll),
    ];

    private static GreyImage UnionOf(Func<GreyImage, Offset[], GreyImage> each, GreyImage roll, Offset[][] shapes) => shapes.Select(shape => each(roll, shape)).Aggregate(Operators.Union);

    private static GreyImage Exactly(GreyImage roll, Offset[] shape) => Operators.HitOrMiss(roll, shape, Gaps(shape));

    private static GreyImage LackingFirstNote(GreyImage roll, Offset[] shape) => shape.Length == 1 ? roll : Operators.HitOrMiss(roll, shape[1..], [shape[0], .. Gaps(shape)]);

    // The other places in the rectangle that holds the shape.
    private static Offset[] Gaps(Offset[] shape)
    {
        int lowest = shape.Min(note => note.Y), height = shape.Max(note => note.Y) - lowest + 1;
        return [.. Enumerable.Range(0, height * (shape[^1].X + 1)).Select(at => new Offset(at / height, lowest + (at % height))).Except(shape)];
    }
}
