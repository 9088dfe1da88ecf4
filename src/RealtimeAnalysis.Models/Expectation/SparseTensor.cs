using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Models.Expectation;

/// <summary>A place in a tensor of up to four dimensions.</summary>
internal readonly record struct TensorCell(int A, int B, int C, int D);

/// <summary>The cells of an expectation tensor that are not zero, sampled on a grid that is as fine as its smoothing needs.</summary>
internal sealed class SparseTensor
{
    private const double MostCells = 8e6;
    private const double MostSamples = 2e8;

    // Samples smaller than e to the minus this are left out.
    private const double LargestExponent = 10;

    private readonly ExpectationTensor tensor;
    private readonly IReadOnlyList<Tone> tones;
    private readonly int dimensions;
    private readonly double cellCents;
    private readonly int cellsInPeriod;
    private readonly double sigmaCells;
    private readonly int radius;
    private readonly int[] tuple = new int[4];
    private readonly int[] place = new int[4];

    public SparseTensor(ExpectationTensor tensor, IReadOnlyList<Tone> tones)
    {
        (this.tensor, this.tones) = (tensor, tones);
        dimensions = tensor.Order - (tensor.IsRelative ? 1 : 0);
        bool isSmooth = tensor.SigmaCents >= 10 * ExpectationTensor.SameCents;
        cellCents = isSmooth ? tensor.SigmaCents * (dimensions switch { 1 => 0.1, 2 => 1 / 3.0, _ => 1 }) : ExpectationTensor.SameCents;
        if (tensor.PeriodCents is double period)
        {
            cellsInPeriod = (int)Math.Round(period / cellCents);
            cellCents = period / cellsInPeriod;
        }

        sigmaCells = isSmooth ? tensor.SigmaCents / cellCents : double.PositiveInfinity;
        radius = isSmooth ? (int)Math.Ceiling(sigmaCells * Math.Sqrt((tensor.IsRelative ? 4 : 2) * LargestExponent)) : 0;
        if (Enumerable.Range(0, tensor.Order).Aggregate(Math.Pow((2 * radius) + 1, dimensions), (samples, taken) => samples * (tones.Count - taken)) > MostSamples)
        {
            throw TensorProduct.TooLarge(tensor);
        }

        AddTuples(0, 1);
    }

    public Dictionary<TensorCell, double> Cells { get; } = [];

    private void AddTuples(int count, double weight)
    {
        if (count == tensor.Order)
        {
            Spread(0, weight, 0, 0);
            return;
        }

        for (int tone = 0; tone < tones.Count; tone++)
        {
            if (!tuple.AsSpan(0, count).Contains(tone))
            {
                tuple[count] = tone;
                AddTuples(count + 1, weight * tones[tone].Weight);
            }
        }
    }

    // A relative tensor's intervals share the uncertainty of the tone from which they are measured, here the last.
    private void Spread(int dimension, double weight, double errors, double squares)
    {
        double exponent = (squares - (tensor.IsRelative ? errors * errors / (dimension + 1) : 0)) / 2;
        if (exponent > LargestExponent)
        {
            return;
        }

        if (dimension == dimensions)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(Cells, new TensorCell(place[0], place[1], place[2], place[3]), out _) += weight * Math.Exp(-exponent);
            if (Cells.Count > MostCells)
            {
                throw TensorProduct.TooLarge(tensor);
            }

            return;
        }

        double centre = tensor.Wrap(tones[tuple[dimension]].Cents - (tensor.IsRelative ? tones[tuple[dimensions]].Cents : 0)) / cellCents;
        for (int step = -radius, nearest = (int)Math.Round(centre); step <= radius; step++)
        {
            double error = (nearest + step - centre) / sigmaCells;
            place[dimension] = cellsInPeriod == 0 ? nearest + step : (((nearest + step) % cellsInPeriod) + cellsInPeriod) % cellsInPeriod;
            Spread(dimension + 1, weight, errors + error, squares + (error * error));
        }
    }
}
