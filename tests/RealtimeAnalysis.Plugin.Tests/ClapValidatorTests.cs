using System.Runtime.InteropServices;
using System.Text;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Plugin.Tests.Hosts;

namespace RealtimeAnalysis.Plugin.Tests;

/// <summary>
/// The cases of free-audio's clap-validator, under its names, for both plugins. Its scan-time and the slowdown by
/// denormals are times, which no test here asserts.
/// </summary>
[Trait("Needs", "tools")]
public unsafe class ClapValidatorTests
{
    private const EventType Modulation = (EventType)6, Transport = (EventType)9;

    private readonly Random random = new(1);

    private static PluginFactory* Factory => (PluginFactory*)Published.ClapFactory("clap.plugin-factory"u8);

    /// <summary>scan-rtld-now.</summary>
    [Fact]
    public void EverySymbolResolves()
    {
        ToolResult linked = Tool.Run("ldd", ["-r", Published.Clap]);
        Assert.DoesNotContain("undefined symbol", linked.Succeeded() + linked.Errors);
    }

    /// <summary>
    /// query-nonexistent-factory, create-id-with-trailing-garbage, and preset-discovery-*, which it skips.
    /// </summary>
    [Fact]
    public void WhatIsNotThereIsNull()
    {
        Host host = default;
        Assert.True(Published.ClapFactory("clap.no-such-factory"u8) == null);
        Assert.True(Published.ClapFactory("clap.preset-discovery-factory/2"u8) == null);
        fixed (byte* id = "realtimeanalysis.effectx1"u8)
        {
            Assert.True(Factory->CreatePlugin(Factory, &host, id) == null);
        }
    }

    /// <summary>descriptor-consistency, features-categories, features-duplicates.</summary>
    [Fact]
    public void Descriptors() => ForBoth((plugin, role) =>
    {
        PluginDescriptor* descriptor = Factory->GetPluginDescriptor(Factory, (uint)role);
        List<string> features = [];
        for (byte** feature = descriptor->Features; *feature != null; feature++)
        {
            features.Add(Marshal.PtrToStringUTF8((nint)(*feature)));
        }

        Assert.True(descriptor == plugin.Table->Descriptor);
        Assert.Contains(role == EngineRole.Effect ? "audio-effect" : "instrument", features);
        Assert.Distinct(features);
    });

    /// <summary>
    /// layout-audio-ports-config. It skips layout-audio-ports-activation, layout-configurable-audio-ports and
    /// process-audio-double-*, as these are not offered.
    /// </summary>
    [Fact]
    public void Layouts() => ForBoth((plugin, _) =>
    {
        Assert.True(plugin.Extension<byte>("clap.audio-ports-activation/2") == null);
        Assert.True(plugin.Extension<byte>("clap.configurable-audio-ports/1") == null);
        AudioPortsConfigs* layouts = plugin.Extension<AudioPortsConfigs>("clap.audio-ports-config");
        for (uint index = 0; index < layouts->Count(plugin.Table); index++)
        {
            AudioPortsConfig layout;
            AudioPortInfo port;
            Assert.True(layouts->Get(plugin.Table, index, &layout) && layouts->Select(plugin.Table, layout.Id));
            Assert.True(plugin.Extension<AudioPorts>("clap.audio-ports")->Get(plugin.Table, 0, false, &port));
            Assert.Equal((layout.MainOutputChannelCount, AudioPortInfo.IsMain), (port.ChannelCount, port.Flags));
            Run(plugin, 512, channels: (int)port.ChannelCount);
        }
    });

    /// <summary>
    /// process-audio-basic-*, process-note-*, process-varying-*, process-random-block-sizes, process-reset-reactivate,
    /// process-sleep-*, transport-null and transport-fuzz*. The host checks the status and the constant mask.
    /// </summary>
    [Fact]
    public void AnyNotesRatesBlocksAndTransports() => ForBoth((plugin, _) =>
    {
        byte* transport = stackalloc byte[104];
        foreach (double rate in (double[])[1000, 1234.57, 8000, 44100, 123456.78, 384000, 768000])
        {
            Assert.True(plugin.Activate(rate));
            foreach (int frames in (int[])[1, 8, 1536, 16384, 0, random.Next(2048), random.Next(2048), 17])
            {
                random.NextBytes(new Span<byte>(transport, 104));
                plugin.Transport = random.Next(2) == 0 ? transport : null;
                plugin.Add(new EventHeader(104, 0, 0, Transport, 0));
                AddNotes(plugin, frames);
                Run(plugin, frames, isInPlace: random.Next(2) == 0, level: random.Next(4) == 0 ? 0 : 1);
            }

            plugin.Reset();
            Run(plugin, 512);
        }
    });

    /// <summary>process-audio-denormals.</summary>
    [Fact]
    public void Denormals() => ForBoth((plugin, role) =>
    {
        float[] input = [.. Signals.Noise(16384, 1).Select(sample => sample * 1e-39f)];
        float[] output = new float[input.Length];
        plugin.Process(input.Length, input, output);
        Assert.Equal(role == EngineRole.Effect ? input : new float[input.Length], output);
        Assert.Equal(0, plugin.Value(ParameterId.Roughness));
    });

    /// <summary>param-default-values, param-conversions.</summary>
    [Fact]
    public void DefaultsAndTexts() => ForBoth((plugin, _) => Assert.All(Infos(plugin), info =>
    {
        var id = (ParameterId)info.Id;
        Assert.Equal(info.DefaultValue, plugin.Value(id));
        foreach (double value in (double[])[info.MinValue, info.MaxValue, AnyValue(info), AnyValue(info)])
        {
            string text = plugin.Describe(id, value).Text;
            double parsed = plugin.Parse(id, text).Value;
            Assert.Equal((text, parsed), (plugin.Describe(id, parsed).Text, plugin.Parse(id, text).Value));
        }
    }));

    [Fact]
    public void ParametersAreInModules() => ForBoth((plugin, _) =>
    {
        ParamInfo info = Infos(plugin)[(int)ParameterId.Depth];
        Assert.Equal("Tuning", Encoding.UTF8.GetString(Native.Bytes(info.Module)));
    });

    /// <summary>
    /// param-set-events, param-set-no-cookies, state-reproducibility-*. Every cookie of ours is null.
    /// </summary>
    [Fact]
    public void AFlushABlockAndAReloadAgree() => ForBoth((processed, role) =>
    {
        for (int round = 0; round < 8; round++)
        {
            using ClapTestHost flushed = new(role), reloaded = new(role);
            foreach (ParamInfo info in Automatable(processed))
            {
                double value = round == 0 ? info.MaxValue : AnyValue(info);
                Array.ForEach([processed, flushed], plugin => plugin.Automate((ParameterId)info.Id, value));
            }

            flushed.Idle();
            Run(processed, 512, level: 0);
            Assert.True(reloaded.Load(processed.Save(23), 17));
            Assert.Equal(Values(processed), Values(flushed));
            Assert.Equal(Values(processed), Values(reloaded));
            Assert.Equal(processed.Save(), reloaded.Save());
        }
    });

    /// <summary>param-set-wrong-namespace, state-invalid-empty, state-invalid-random.</summary>
    [Fact]
    public void WhatIsNotOursChangesNothing() => ForBoth((plugin, _) =>
    {
        double[] before = Values(plugin);
        byte[] noise = new byte[1 << 20];
        random.NextBytes(noise);
        foreach (ParamInfo info in Automatable(plugin))
        {
            EventHeader header = EventHeader.Of<ParamValueEvent>(EventType.ParamValue, 0) with { SpaceId = 0xB33F };
            plugin.Add(new ParamValueEvent(header, info.Id, 0, -1, -1, -1, -1, AnyValue(info)));
        }

        Run(plugin, 512, level: 0);
        Assert.False(plugin.Load([]) || plugin.Load(noise));
        Assert.Equal(before, Values(plugin));
    });

    /// <summary>param-fuzz-basic, param-fuzz-bounds, param-fuzz-sample-accurate, param-fuzz-modulation.</summary>
    [Theory]
    [InlineData(false, 512)]
    [InlineData(true, 512)]
    [InlineData(false, 10)]
    public void AnyParametersGiveCleanSound(bool areAtBounds, int interval) => ForBoth((plugin, _) =>
    {
        List<ParamInfo> infos = Automatable(plugin);
        for (int block = 0; block < 50; block++)
        {
            for (int sample = 0; sample < 512; sample += interval)
            {
                foreach (ParamInfo info in infos)
                {
                    double bound = random.Next(2) == 0 ? info.MinValue : info.MaxValue;
                    plugin.Automate((ParameterId)info.Id, areAtBounds ? bound : AnyValue(info), sample);
                }

                plugin.Add(
                    new ParamValueEvent(EventHeader.Of<ParamValueEvent>(Modulation, sample), 5, 0, 1, 0, 0, 60, 9));
            }

            AddNotes(plugin, 512);
            Run(plugin, 512);
        }
    });

    private static void ForBoth(Action<ClapTestHost, EngineRole> test)
    {
        foreach (EngineRole role in Enum.GetValues<EngineRole>())
        {
            using var plugin = (ClapTestHost)HostedPlugin.Create("CLAP", role);
            test(plugin, role);
        }
    }

    private static List<ParamInfo> Infos(ClapTestHost plugin)
    {
        List<ParamInfo> infos = [];
        for (ParamInfo info; plugin.Parameters->GetInfo(plugin.Table, (uint)infos.Count, &info);)
        {
            infos.Add(info);
        }

        return infos;
    }

    /// <summary>All but Open window, which would open one on the developer's screen.</summary>
    private static List<ParamInfo> Automatable(ClapTestHost plugin) => Infos(plugin).FindAll(info =>
        info.Flags.HasFlag(ParamFlags.IsAutomatable) && info.Id != (uint)ParameterId.OpenWindow);

    private static double[] Values(ClapTestHost plugin) =>
        [.. Infos(plugin).Select(info => plugin.Value((ParameterId)info.Id))];

    private double AnyValue(ParamInfo info)
    {
        double value = double.Lerp(info.MinValue, info.MaxValue, random.NextDouble());
        return info.Flags.HasFlag(ParamFlags.IsStepped) ? Math.Round(value) : value;
    }

    /// <summary>In both dialects, with wildcards, and with no regard for which notes are down.</summary>
    private void AddNotes(ClapTestHost plugin, int frames)
    {
        for (int count = 0; count < 20; count++)
        {
            (int channel, int key, int id) = (random.Next(-1, 16), random.Next(-1, 128), random.Next(-1, 9));
            plugin.Note(random.Next(2) == 0, channel, key, id, random.Next(frames));
            plugin.Express(id, (Expression)random.Next(4), random.NextDouble());
            plugin.Midi([(byte)random.Next(0x80, 0xF0), (byte)random.Next(128), (byte)random.Next(128)]);
            plugin.Choke(random.Next(-1, 128));
        }
    }

    private void Run(ClapTestHost plugin, int frames, int channels = 2, bool isInPlace = false, float level = 1)
    {
        float[] input = [.. Signals.Noise(channels * frames, random.Next()).Select(sample => level * sample)];
        float[] output = isInPlace ? input : [.. input.Select(_ => float.NaN)];
        plugin.Process(frames, input, output);
        Assert.DoesNotContain(output, sample => sample != 0 && !float.IsNormal(sample));
    }
}
