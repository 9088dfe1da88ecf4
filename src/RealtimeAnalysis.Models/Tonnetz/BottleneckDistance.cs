namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>The exact bottleneck distance between persistence diagrams.</summary>
/// <remarks>Any thread but an audio thread: it may allocate.</remarks>
public static class BottleneckDistance
{
    // Diagrams of the Tonnetz always fit; larger ones use the heap.
    private const int MostPointsOnStack = 16;

    /// <summary>
    /// The least, over all matchings, of the furthest that a point moves. A point may move to the diagonal, but points that
    /// never die match only each other: if their counts differ, the distance is infinite. Allocates nothing for diagrams of the Tonnetz.
    /// </summary>
    public static double Between(ReadOnlySpan<PersistencePoint> a, ReadOnlySpan<PersistencePoint> b)
    {
        int most = a.Length + b.Length;
        Span<PersistencePoint> points = most <= MostPointsOnStack ? stackalloc PersistencePoint[MostPointsOnStack] : new PersistencePoint[most];
        Span<PersistencePoint> left = points[..a.Length], right = points[a.Length..most];
        int finiteLeft = Arrange(a, left), finiteRight = Arrange(b, right);
        if (a.Length - finiteLeft != b.Length - finiteRight)
        {
            return double.PositiveInfinity;
        }

        // On a line, the matching in order is the best.
        double distance = 0;
        for (int at = 0; finiteLeft + at < a.Length; at++)
        {
            distance = Math.Max(distance, Math.Abs(left[finiteLeft + at].Birth - right[finiteRight + at].Birth));
        }

        return finiteLeft + finiteRight == 0 ? distance : Match(left[..finiteLeft], right[..finiteRight], distance);
    }

    // Puts the finite points first and the others after them by birth; returns the count of the former.
    private static int Arrange(ReadOnlySpan<PersistencePoint> diagram, Span<PersistencePoint> arranged)
    {
        int finite = 0, lasting = diagram.Length;
        foreach (PersistencePoint point in diagram)
        {
            if (double.IsFinite(point.Death))
            {
                arranged[finite++] = point;
                continue;
            }

            int at = --lasting;
            for (; at + 1 < diagram.Length && arranged[at + 1].Birth < point.Birth; at++)
            {
                arranged[at] = arranged[at + 1];
            }

            arranged[at] = point;
        }

        return finite;
    }

    // Each side is padded with a place on the diagonal for each point of the other. Every row in turn is
    // matched along the augmenting path whose dearest edge is cheapest, which keeps the matching optimal.
    private static double Match(ReadOnlySpan<PersistencePoint> a, ReadOnlySpan<PersistencePoint> b, double distance)
    {
        const int None = -1;
        int size = a.Length + b.Length;
        Span<int> integers = size <= MostPointsOnStack ? stackalloc int[3 * MostPointsOnStack] : new int[3 * size];
        Span<double> cheapest = size <= MostPointsOnStack ? stackalloc double[MostPointsOnStack] : new double[size];
        Span<int> rowOf = integers[..size], cameFrom = integers.Slice(size, size), reached = integers.Slice(2 * size, size);
        rowOf.Fill(None);
        for (int start = 0; start < size; start++)
        {
            cheapest.Fill(double.PositiveInfinity);
            reached.Clear();
            int column = None;
            for (int row = start; row != None; row = rowOf[column])
            {
                int next = None;
                for (int candidate = 0; candidate < size; candidate++)
                {
                    if (reached[candidate] != 0)
                    {
                        continue;
                    }

                    double cost = Cost(a, row, b, candidate);
                    if (cost < cheapest[candidate] || column == None)
                    {
                        (cheapest[candidate], cameFrom[candidate]) = (cost, column);
                    }

                    next = next == None || cheapest[candidate] < cheapest[next] ? candidate : next;
                }

                column = next;
                reached[column] = 1;
                distance = Math.Max(distance, cheapest[column]);
            }

            for (; column != None; column = cameFrom[column])
            {
                rowOf[column] = cameFrom[column] == None ? start : rowOf[cameFrom[column]];
            }
        }

        return distance;
    }

    private static double Cost(ReadOnlySpan<PersistencePoint> a, int row, ReadOnlySpan<PersistencePoint> b, int column) => (row < a.Length, column < b.Length) switch
    {
        (true, true) => Math.Max(Math.Abs(a[row].Birth - b[column].Birth), Math.Abs(a[row].Death - b[column].Death)),
        (true, false) => (a[row].Death - a[row].Birth) / 2,
        (false, true) => (b[column].Death - b[column].Birth) / 2,
        _ => 0,
    };
}
