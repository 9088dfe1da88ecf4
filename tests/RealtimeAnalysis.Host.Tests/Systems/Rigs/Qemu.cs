namespace RealtimeAnalysis.Host.Tests;

/// <summary>A Raspberry Pi 4's processor, with Debian's libraries for cross-compiling.</summary>
internal sealed class Qemu : OtherSystem
{
    public Qemu()
        : base("linux-arm64")
    {
        Unpacked = Directory.CreateDirectory(Studio.PathOf("my downloads")).FullName;
        string archive = Stranger.Built($"RealtimeAnalysis-{Stranger.Version}-linux-arm64.tar.gz");
        Studio.Run("tar", "-xf", archive, "-C", Unpacked, "--strip-components=1").Succeeded();

        // qemu does not notice code that is written through a second mapping of its memory.
        Studio.Variables["DOTNET_EnableWriteXorExecute"] = "0";
    }

    internal override string Unpacked { get; }

    private protected override string[] CommandLine(string program, string[] arguments) =>
        ["qemu-aarch64", "-cpu", "cortex-a72", "-L", "/usr/aarch64-linux-gnu", program, .. arguments];
}
