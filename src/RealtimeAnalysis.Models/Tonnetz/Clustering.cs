namespace RealtimeAnalysis.Models.Tonnetz;

/// <summary>A step of clustering. Of n pieces, numbers below n are pieces, and n + i is the cluster that step i made.</summary>
internal readonly record struct Merge(int Left, int Right, double Distance, int Size);

/// <summary>Hierarchical clustering by average linkage, in quadratic time by a chain of nearest neighbours.</summary>
internal static class Clustering
{
    /// <summary>The merges by rising distance.</summary>
    public static Merge[] Cluster(IReadOnlyList<double[]> distances)
    {
        int count = distances.Count;
        int[] clusterOf = [.. Enumerable.Range(0, count)];
        List<Merge> merges = [];
        foreach ((int kept, int joined, double distance, int size) in Join([.. distances.Select(row => row.ToArray())]).OrderBy(join => join.Distance))
        {
            merges.Add(new Merge(Math.Min(clusterOf[kept], clusterOf[joined]), Math.Max(clusterOf[kept], clusterOf[joined]), distance, size));
            clusterOf[kept] = count + merges.Count - 1;
        }

        return [.. merges];
    }

    /// <summary>The pieces in an order in which a dendrogram's lines do not cross.</summary>
    public static IEnumerable<int> LeafOrder(IReadOnlyList<Merge> merges)
    {
        Stack<int> waiting = new([2 * merges.Count]);
        while (waiting.TryPop(out int cluster))
        {
            if (cluster <= merges.Count)
            {
                yield return cluster;
                continue;
            }

            waiting.Push(merges[cluster - merges.Count - 1].Right);
            waiting.Push(merges[cluster - merges.Count - 1].Left);
        }
    }

    // Here a cluster goes by the number of one of its pieces.
    private static IEnumerable<Merge> Join(double[][] between)
    {
        List<int> open = [.. Enumerable.Range(0, between.Length)], chain = [];
        int[] sizes = [.. between.Select(_ => 1)];
        while (open.Count > 1)
        {
            if (chain.Count == 0)
            {
                chain.Add(open[0]);
            }

            int tip = chain[^1], previous = chain.Count > 1 ? chain[^2] : -1, nearest = previous;
            foreach (int other in open)
            {
                nearest = other != tip && (nearest < 0 || between[tip][other] < between[tip][nearest]) ? other : nearest;
            }

            if (nearest != previous)
            {
                chain.Add(nearest);
                continue;
            }

            double distance = between[tip][nearest], share = (double)sizes[nearest] / (sizes[tip] + sizes[nearest]);
            chain.RemoveRange(chain.Count - 2, 2);
            open.Remove(nearest);
            foreach (int other in open)
            {
                // Rounding must not put a cluster nearer than either of its parts.
                double mean = double.Lerp(between[tip][other], between[nearest][other], share);
                between[tip][other] = between[other][tip] = Math.Max(mean, Math.Min(between[tip][other], between[nearest][other]));
            }

            yield return new Merge(tip, nearest, distance, sizes[tip] += sizes[nearest]);
        }
    }
}
