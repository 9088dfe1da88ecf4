using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline.Tests.Files;

public class AtomicFileTests : WithPieces
{
    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        string path = Save("a", [1]);
        Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write([2, 3]);
            throw new IOException("No space left on device");
        }));
        Assert.Equal([1], File.ReadAllBytes(Assert.Single(Directory.GetFiles(Root))));
    }

    [Theory]
    [Trait("System", "linux")]
    [InlineData("a")]
    [InlineData("./a")]
    [InlineData("link")]
    [InlineData("here/here/link")]
    public void AnInputIsSafeUnderAnyName(string output)
    {
        string input = Save("a", [1]);
        File.CreateSymbolicLink(PathOf("link"), "a");
        Directory.CreateSymbolicLink(PathOf("here"), ".");
        Assert.Contains("is also an input", Assert.Throws<InputException>(() => AtomicFile.Write(PathOf(output), stream => stream.Write([2]), input)).Message);
        Assert.Equal([1], File.ReadAllBytes(input));
    }

    [Fact]
    [Trait("System", "linux")]
    public void ALinkIsWrittenThrough()
    {
        File.CreateSymbolicLink(PathOf("link"), Save("a", [1]));
        AtomicFile.Write(PathOf("link"), stream => stream.Write([2]));
        Assert.Equal([2], File.ReadAllBytes(PathOf("a")));
    }
}
