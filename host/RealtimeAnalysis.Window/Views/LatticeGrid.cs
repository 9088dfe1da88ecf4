using Avalonia;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Window.Views;

/// <summary>Where lattice points lie on the screen: fifths run to the right, and major thirds up and half a step right.</summary>
/// <param name="Plane">The point in the middle. It sets the exponents of 7, 11 and 13 for the whole picture.</param>
internal readonly record struct LatticeGrid(Rect Area, LatticePoint Plane)
{
    private const double SmallestStep = 74;

    /// <summary>Rows on each side of the middle one.</summary>
    public int Thirds => Area.Height >= 4.4 * SmallestStep ? 2 : 1;

    public double RowStep => Math.Min(Area.Height / ((2 * Thirds) + 0.85), Area.Width / 7);

    public double Radius => RowStep * 0.41;

    private int Fifths => Math.Max(3, (int)(Area.Width / 2 / (RowStep * 1.15)));

    private double ColumnStep => (Area.Width - (2 * Radius) - 8) / (2 * Fifths);

    public IEnumerable<LatticePoint> Points
    {
        get
        {
            var grid = this;
            return Enumerable.Range(-Thirds, (2 * Thirds) + 1)
                .SelectMany(five => Enumerable.Range(-grid.Fifths - 1, (2 * grid.Fifths) + 3).Select(three => grid.Plane + new LatticePoint(three, five)))
                .Where(Shows);
        }
    }

    /// <summary>A major triad points up and a minor one down.</summary>
    public static LatticePoint[] TriadOn(LatticePoint root, bool isMinor) => [root, root + (isMinor ? new LatticePoint(1, -1) : new LatticePoint(0, 1)), root + new LatticePoint(1, 0)];

    public bool Shows(LatticePoint point) =>
        point - Plane is { Seven: 0, Eleven: 0, Thirteen: 0 } step && Math.Abs(step.Five) <= Thirds && Math.Abs(step.Three + (step.Five / 2.0)) <= Fifths;

    public Point CentreOf(LatticePoint point)
    {
        var step = point - Plane;
        return Area.Center + new Point((step.Three + (step.Five / 2.0)) * ColumnStep, -step.Five * RowStep);
    }

    /// <summary>The point under a position, or else the three of the triangle, or else none.</summary>
    public LatticePoint[] At(Point position)
    {
        var grid = this;
        LatticePoint[] hit = [.. Points.Where(point => Point.Distance(grid.CentreOf(point), position) <= grid.Radius * 0.92)];
        if (hit.Length > 0)
        {
            return hit;
        }

        double five = (Area.Center.Y - position.Y) / RowStep, three = ((position.X - Area.Center.X) / ColumnStep) - (five / 2);
        var corner = new LatticePoint((int)Math.Floor(three), (int)Math.Floor(five));
        bool isMinor = three - corner.Three + five - corner.Five > 1;
        var triad = TriadOn(Plane + corner + new LatticePoint(0, isMinor ? 1 : 0), isMinor);
        return triad.All(Shows) ? triad : [];
    }
}
