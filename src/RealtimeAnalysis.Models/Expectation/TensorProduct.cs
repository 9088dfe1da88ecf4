namespace RealtimeAnalysis.Models.Expectation;

/// <summary>
/// The inner product of two expectation tensors, up to a factor common to all tones, in closed form. It sums over the ways of
/// linking <c>Order</c> different tones of one list to different tones of the other. Gaussians overlap by exp(-e / 4σ²),
/// where e sums the links' squared lengths or, for a relative tensor, their squared deviations from their mean.
/// </summary>
internal sealed class TensorProduct
{
    // About ten seconds of work.
    private const double MostTerms = 2e9;
    private const int MostLinks = 4_000_000;

    // Up to here dyads are summed one by one, which gives an exact zero where nothing is shared.
    private const int FewLinks = 500;

    // Terms smaller than e to the minus this are left out.
    private const double LargestExponent = 16;

    private readonly ExpectationTensor tensor;
    private readonly double sharpness;
    private readonly Link[] chosen = new Link[4];
    private Link[] links = [];

    private TensorProduct(ExpectationTensor tensor)
    {
        this.tensor = tensor;
        sharpness = tensor.SigmaCents < ExpectationTensor.SameCents ? 0 : 1 / (4 * tensor.SigmaCents * tensor.SigmaCents);
    }

    public static double Of(ExpectationTensor tensor, IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        if ((long)a.Count * b.Count > MostLinks)
        {
            throw TooLarge(tensor);
        }

        TensorProduct product = new(tensor);
        return (tensor.IsRelative, tensor.Order) switch
        {
            (false, _) => product.Absolute(a, b),
            (true, 1) => a.Sum(tone => tone.Weight) * b.Sum(tone => tone.Weight),
            (true, 2) => product.RelativeDyads(a, b),
            _ => product.Relative(a, b),
        };
    }

    internal static ArgumentException TooLarge(ExpectationTensor tensor) => new($"too many tones for order {tensor.Order} at this smoothing; lower either, or use fewer tones");

    private static double Choose(double from, int count) => count == 0 ? 1 : Math.Max(0, from) * Choose(from - 1, count - 1) / count;

    /// <summary>How far apart two things can lie and still overlap, when their squared distance counts for <paramref name="share"/>.</summary>
    private double Reach(double share) => sharpness == 0 ? ExpectationTensor.SameCents : Math.Sqrt(LargestExponent / (share * sharpness));

    private double Absolute(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        double reach = Reach(1);
        links = [.. Repeated(Links(a, b), -reach, reach)];
        if (tensor.Order == 2 && links.Length > FewLinks)
        {
            return AbsoluteDyads(a.Count, b.Count);
        }

        Afford(Choose(links.Length, tensor.Order));
        return Extend(0, 0, links.Length, 0, 0);
    }

    /// <summary>All pairs of links, less those that share a tone at either end, plus those that were thus taken away twice.</summary>
    private double AbsoluteDyads(int fromCount, int toCount)
    {
        double[] from = new double[fromCount], to = new double[toCount];
        Dictionary<(int, int), double> both = [];
        foreach (Link link in links)
        {
            double overlap = link.Weight * Math.Exp(-sharpness * link.Cents * link.Cents);
            (from[link.From], to[link.To]) = (from[link.From] + overlap, to[link.To] + overlap);
            both[(link.From, link.To)] = both.GetValueOrDefault((link.From, link.To)) + overlap;
        }

        static double Squares(IEnumerable<double> values) => values.Sum(value => value * value);
        return (Math.Pow(from.Sum(), 2) - Squares(from) - Squares(to) + Squares(both.Values)) / 2;
    }

    // Only links of like length overlap, so the shortest of each choice is followed by a short window of the sorted links.
    private double Relative(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        Link[] firsts = Links(a, b);
        double reach = Reach(0.5), sum = 0, terms = 0;
        links = [.. Repeated(firsts, firsts[0].Cents, firsts[^1].Cents + reach)];
        int[] ends = new int[firsts.Length];
        for (int first = 0, end = 0; first < firsts.Length; first++)
        {
            for (; end < links.Length && links[end].Cents <= links[first].Cents + reach; end++)
            {
            }

            ends[first] = end;
            terms += Choose(end - first - 1, tensor.Order - 1);
        }

        Afford(terms);
        for (int first = 0; first < firsts.Length; first++)
        {
            chosen[0] = links[first];
            sum += links[first].Weight * Extend(1, first + 1, ends[first], 0, 0);
        }

        return sum;
    }

    // Scans compare thousands of scales whose intervals repeat, so equal intervals are pooled first.
    private double RelativeDyads(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        Link[] mine = Intervals(a);
        double reach = Reach(0.5), sum = 0;
        List<Link> theirs = Repeated(ReferenceEquals(a, b) ? mine : Intervals(b), mine[0].Cents - reach, mine[^1].Cents + reach);
        Afford((double)mine.Length * theirs.Count * Math.Min(1, 2 * reach / (mine[^1].Cents - mine[0].Cents)));
        int first = 0;
        foreach (Link interval in mine)
        {
            for (; first < theirs.Count && theirs[first].Cents < interval.Cents - reach; first++)
            {
            }

            for (int at = first; at < theirs.Count && theirs[at].Cents <= interval.Cents + reach; at++)
            {
                double gap = theirs[at].Cents - interval.Cents;
                sum += interval.Weight * theirs[at].Weight * Math.Exp(-sharpness * gap * gap / 2);
            }
        }

        return sum;
    }

    private Link[] Intervals(IReadOnlyList<Tone> tones)
    {
        const double RoundingCents = 1e-7;
        if ((long)tones.Count * tones.Count > MostLinks)
        {
            throw TooLarge(tensor);
        }

        List<Link> pooled = [];
        foreach (Link link in Links(tones, tones))
        {
            if (link.From == link.To)
            {
                continue;
            }

            if (pooled.Count > 0 && link.Cents - pooled[^1].Cents < RoundingCents)
            {
                pooled[^1] = pooled[^1] with { Weight = pooled[^1].Weight + link.Weight };
            }
            else
            {
                pooled.Add(link);
            }
        }

        return [.. pooled];
    }

    // Sums over the ways of adding links from a window to those chosen so far.
    private double Extend(int count, int start, int end, double lengths, double squares)
    {
        double total = 0, origin = tensor.IsRelative ? chosen[0].Cents : 0, meanShare = tensor.IsRelative ? 1.0 / (count + 1) : 0;
        for (int at = start; at < end; at++)
        {
            Link link = links[at];
            double length = link.Cents - origin, sum = lengths + length, sumOfSquares = squares + (length * length);
            double exponent = sharpness * (sumOfSquares - (meanShare * sum * sum));
            if (exponent <= LargestExponent && IsFree(link, count))
            {
                chosen[count] = link;
                total += link.Weight * (count + 1 == tensor.Order ? Math.Exp(-exponent) : Extend(count + 1, at + 1, end, sum, sumOfSquares));
            }
        }

        return total;
    }

    private bool IsFree(Link link, int count)
    {
        foreach (Link other in chosen.AsSpan(0, count))
        {
            if (other.From == link.From || other.To == link.To)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>From every tone to every other, by length within the period.</summary>
    private Link[] Links(IReadOnlyList<Tone> a, IReadOnlyList<Tone> b)
    {
        var all = new Link[a.Count * b.Count];
        double[] lengths = new double[all.Length];
        for (int from = 0, at = 0; from < a.Count; from++)
        {
            for (int to = 0; to < b.Count; to++, at++)
            {
                lengths[at] = tensor.Wrap(b[to].Cents - a[from].Cents);
                all[at] = new Link(lengths[at], a[from].Weight * b[to].Weight, from, to);
            }
        }

        Array.Sort(lengths, all);
        return all;
    }

    /// <summary>The sorted links, repeated at every period, that lie between two lengths.</summary>
    private List<Link> Repeated(Link[] sorted, double lowest, double highest)
    {
        List<Link> repeated = [];
        double period = tensor.PeriodCents ?? 0;
        int first = period == 0 ? 0 : (int)Math.Floor((lowest - sorted[^1].Cents) / period), last = period == 0 ? 0 : (int)Math.Floor(highest / period);
        for (int turn = tensor.IsRelative && tensor.Order > 2 ? 0 : first; turn <= last; turn++)
        {
            foreach (Link link in sorted)
            {
                double cents = link.Cents + (turn * period);
                if (cents >= lowest && cents <= highest)
                {
                    repeated.Add(link with { Cents = cents });
                }
            }
        }

        return repeated;
    }

    private void Afford(double terms)
    {
        if (terms > MostTerms)
        {
            throw TooLarge(tensor);
        }
    }

    private readonly record struct Link(double Cents, double Weight, int From, int To);
}
