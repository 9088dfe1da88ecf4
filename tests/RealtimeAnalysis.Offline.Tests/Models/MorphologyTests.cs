using RealtimeAnalysis.Models.Contour;
using RealtimeAnalysis.Models.Morphology;

namespace RealtimeAnalysis.Offline.Tests.Models;

public class MorphologyTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(2)]
    [InlineData(256)]
    public void OpeningsAndClosingsBoundTheImageAndAreIdempotent(int levels)
    {
        for (int round = 0; round < 100; round++)
        {
            GreyImage image = new GreyImage(9, 7).Map((_, _) => random.Next(levels));
            Offset[] element = [.. Enumerable.Range(0, 3).Select(_ => new Offset(random.Next(-2, 3), random.Next(-2, 3)))];
            GreyImage opened = Operators.Open(image, element), closed = Operators.Close(image, element);
            Assert.Equal(opened.Levels, Operators.Intersection(opened, image).Levels);
            Assert.Equal(closed.Levels, Operators.Union(closed, image).Levels);
            Assert.Equal(opened.Levels, Operators.Open(opened, element).Levels);
            Assert.Equal(closed.Levels, Operators.Close(closed, element).Levels);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(50)]
    public void TheFastSquareEqualsItsPlainTwin(int side)
    {
        GreyImage image = new GreyImage(45, 20).Map((_, _) => random.Next(256));
        GreyImage opened = image.Map((x, y) => image[x, y]), closed = image.Map((x, y) => image[x, y]);
        opened.OpenBySquare(side);
        closed.CloseBySquare(side);
        Assert.Equal(Dilate(Erode(image)).Levels, opened.Levels);
        Assert.Equal(Erode(Dilate(image)).Levels, closed.Levels);

        GreyImage Erode(GreyImage from) => from.Map((x, y) => Square(from, x, y).Min());

        GreyImage Dilate(GreyImage from) => from.Map((x, y) => Square(from, x + 1 - side, y + 1 - side).Max());

        IEnumerable<int> Square(GreyImage from, int left, int top) =>
            Enumerable.Range(left, side).Where(x => x is >= 0 and < 45).SelectMany(x => Enumerable.Range(top, side).Where(y => y is >= 0 and < 20).Select(y => (int)from[x, y]));
    }

    [Fact]
    public void TheFloodReachesOnlyWhatJoinsTheDiagonal()
    {
        string[] picture = ["oo#.#", "#o#.#", "ooo##", "o##o#", "oo#oo"];
        GreyImage image = new GreyImage(5, 5).Map((x, y) => picture[y][x] == '#' ? 3 : 0);
        Assert.Equal(image.Map((x, y) => picture[y][x] == 'o' ? 255 : 0).Levels, Operators.FloodFromDiagonal(image).Levels);
    }

    [Fact]
    public void FiveNotesLeaveAAndEMajorAndWeightBreaksTheTie()
    {
        float[] weights = [0, 1, 0, 0, 8, 0, 3, 0, 4, 2, 0, 0];
        Assert.Equal((1 << 9) | (1 << 4), KeyFinder.MajorScalesHolding(weights));
        Assert.Equal("E major", KeyFinder.Find(weights).ToString());
        Assert.Equal("A major", KeyFinder.Find([0, 4, 0, 0, 4, 0, 1, 0, 1, 8, 0, 0]).ToString());
    }

    [Fact]
    public void TheKeyFollowsTranspositionAndIgnoresScaleWithoutAllocating()
    {
        float[] aMinor = [3, 0, 2, 0, 5, 1, 0, 0, 1, 6, 0, 2];
        for (int shift = 0; shift < 12; shift++)
        {
            float[] moved = [.. Enumerable.Range(0, 12).Select(at => aMinor[(at + 12 - shift) % 12] * MathF.Pow(100, shift - 6))];
            long before = GC.GetAllocatedBytesForCurrentThread();
            MusicalKey key = KeyFinder.Find(moved);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(new MusicalKey((9 + shift) % 12, IsMinor: true), key);
            Assert.Equal(KeyFinder.Score(aMinor, new MusicalKey(9, IsMinor: true)), KeyFinder.Score(moved, key), 1e-5);
        }

        Assert.Equal(0, KeyFinder.Score(new float[12], default));
    }

    [Fact]
    public void ATransitionHoldsSignsAndItsInverseIsItsNegatedTranspose()
    {
        for (int round = 0; round < 200; round++)
        {
            int[] a = Chord(12), b = Chord(12);
            Transition forth = Transition.Between(a, b), back = Transition.Between(b, a);
            Assert.All(a.Index(), from => Assert.All(b.Index(), to =>
                Assert.Equal((Math.Sign(to.Item - from.Item), Math.Sign(from.Item - to.Item)), (forth[from.Index, to.Index], back[to.Index, from.Index]))));
        }
    }

    [Fact]
    public void TheDistanceIsTheLeastOverEveryWayOfDropping()
    {
        for (int round = 0; round < 500; round++)
        {
            Transition a = Transition.Between(Chord(6), Chord(6)), b = Transition.Between(Chord(6), Chord(6));
            int rows = Math.Min(a.Rows, b.Rows), columns = Math.Min(a.Columns, b.Columns);
            int least = Parts(a).SelectMany(x => Parts(b).Select(y => x.Zip(y).Count(pair => pair.First != pair.Second))).Min();
            Assert.Equal(least + Math.Abs(a.Rows - b.Rows) + Math.Abs(a.Columns - b.Columns), Transition.Distance(a, b));

            IEnumerable<int[]> Parts(Transition whole) =>
                Subsets(whole.Rows, rows).SelectMany(ys => Subsets(whole.Columns, columns).Select(xs => ys.SelectMany(y => xs.Select(x => whole[y, x])).ToArray()));
        }

        static IEnumerable<int[]> Subsets(int of, int size) =>
            Enumerable.Range(0, 1 << of).Select(bits => Enumerable.Range(0, of).Where(at => ((bits >> at) & 1) != 0).ToArray()).Where(subset => subset.Length == size);
    }

    [Fact]
    public void TheShortcutEqualsTheGreyOpeningOfTheDistances()
    {
        ChordContour contour = new([.. Enumerable.Range(0, 80).Select(_ => Chord(3))]);
        GreyImage grey = new GreyImage(contour.Length, contour.Length).Map(contour.Distance);
        grey.OpenBySquare(3);
        Assert.Equal(grey.Levels.Select(level => Math.Min(level, (byte)1)), contour.Opened(3).Levels);
    }

    [Fact]
    public void AScaleIsCutTheSameAloneAsAfterSmallerOnes()
    {
        ChordContour contour = new([.. Enumerable.Range(0, 400).Select(step => Chord(1 + (step / 100 % 2 * 3)))]);
        Assert.All(Sections.AtScales(contour, [7, 2, 3], _ => { }), scale =>
        {
            Assert.NotEmpty(scale.Value);
            Assert.Equal(Sections.AtScales(contour, [scale.Key], _ => { })[scale.Key], scale.Value);
        });
    }

    private int[] Chord(int most) => [.. Enumerable.Range(0, 16).OrderBy(_ => random.Next()).Take(random.Next(1, most + 1)).Order()];
}
