using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Channel layouts, and the audio thread's way in.</summary>
internal static unsafe class Vst3Processor
{
    public static readonly AudioProcessor* Table = Native.Keep(new AudioProcessor
    {
        Unknown = Vst3Plugin.Unknown,
        SetBusArrangements = &SetBusArrangements,
        GetBusArrangement = &GetBusArrangement,
        CanProcessSampleSize = &CanProcessSampleSize,
        GetLatencySamples = &None,
        SetupProcessing = &SetupProcessing,
        SetProcessing = &SetProcessing,
        Process = &Process,
        GetTailSamples = &GetTailSamples,
    });

    public static readonly ProcessContextRequirements* RequirementsTable =
        Native.Keep(new ProcessContextRequirements { Unknown = Vst3Plugin.Unknown, GetProcessContextRequirements = &None });

    private static bool IsSilent(ReadOnlySpan<float> channel) =>
        !channel.IsEmpty && !MemoryMarshal.Cast<float, int>(channel).ContainsAnyExcept(0);

    [UnmanagedCallersOnly]
    private static uint None(Facet* self) => 0;

    /// <summary>Endless, so that a host keeps calling in silence: the window's notes and edits come out only with a block.</summary>
    [UnmanagedCallersOnly]
    private static uint GetTailSamples(Facet* self) => uint.MaxValue;

    [UnmanagedCallersOnly]
    private static int SetBusArrangements(Facet* self, ulong* inputs, int inputCount, ulong* outputs, int outputCount)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        if (inputCount is not (0 or 1) || outputCount != 1)
        {
            return Result.False;
        }

        ulong input = inputCount == 0 ? 0 : inputs[0], inputChannels = ulong.PopCount(input), outputChannels = ulong.PopCount(outputs[0]);
        if (outputChannels is not (1 or 2) || (plugin.Instance.Product.IsEffect ? inputChannels == 0 || inputChannels > outputChannels : inputChannels > 2))
        {
            return Result.False;
        }

        (plugin.Speakers[(int)BusDirection.Input], plugin.Speakers[(int)BusDirection.Output]) = (input == 0 ? SpeakerArrangement.Stereo : input, outputs[0]);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int GetBusArrangement(Facet* self, BusDirection direction, int index, ulong* speakers)
    {
        if ((uint)direction > 1 || index != 0)
        {
            return Result.InvalidArgument;
        }

        *speakers = Vst3Plugin.Of(self).Speakers[(int)direction];
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CanProcessSampleSize(Facet* self, int size) => Result.Of(size == ProcessSetup.Sample32);

    [UnmanagedCallersOnly]
    private static int SetupProcessing(Facet* self, ProcessSetup* setup)
    {
        Vst3Plugin.Of(self).SampleRate = setup->SampleRate;
        return Result.Of(setup->SymbolicSampleSize == ProcessSetup.Sample32);
    }

    [UnmanagedCallersOnly]
    private static int SetProcessing(Facet* self, byte state)
    {
        Vst3Plugin plugin = Vst3Plugin.Of(self);
        plugin.IsProcessing = state != 0;
        if (state == 0)
        {
            plugin.Instance.Reset();
        }

        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Process(Facet* self, ProcessData* data)
    {
        try
        {
            Vst3Plugin plugin = Vst3Plugin.Of(self);
            int frames = data->SymbolicSampleSize == ProcessSetup.Sample32 ? Math.Max(data->NumSamples, 0) : 0;
            AudioBusBuffers input = data->NumInputs > 0 && data->Inputs != null ? *data->Inputs : default, output = default;
            if (data->NumOutputs > 0 && data->Outputs != null)
            {
                data->Outputs->SilenceFlags = 0;
                output = *data->Outputs;
            }

            var block = new AudioBlock(frames)
            {
                InLeft = Native.Channel(input.ChannelBuffers32, input.NumChannels, 0, frames),
                InRight = Native.Channel(input.ChannelBuffers32, input.NumChannels, 1, frames),
                OutLeft = Native.Channel(output.ChannelBuffers32, output.NumChannels, 0, frames),
                OutRight = Native.Channel(output.ChannelBuffers32, output.NumChannels, 1, frames),
            };
            Vst3Input.Read(plugin, data);
            var sink = new Vst3Output(plugin, data->OutputEvents, data->OutputParameterChanges, isFlush: frames == 0);
            plugin.Instance.Process(block, ref sink);
            sink.ReleaseButtons();
            if (output.NumChannels > 0)
            {
                data->Outputs->SilenceFlags =
                    (IsSilent(block.OutLeft) ? 1UL : 0) | (IsSilent(block.OutRight) ? 2UL : 0);
            }

            return Result.Ok;
        }
        catch (Exception)
        {
            return Result.False;
        }
    }
}
