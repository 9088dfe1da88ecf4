using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Instruments.Playing;
using RealtimeAnalysis.Live.Files;

namespace RealtimeAnalysis.Live;

/// <summary>
/// Under <c>dotnet run</c> and as a .NET tool, a method is compiled when it is first called, which in an audio callback
/// is a drop-out. So all our methods are compiled before sound starts. Generic code has no body until it runs with
/// its types, so a spare engine then plays through each parameter. The native build needs neither.
/// </summary>
internal static class WarmUp
{
    private const int SampleRateHertz = 48_000, BlockFrames = 1024;

    private const BindingFlags Declared = BindingFlags.DeclaredOnly
        | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    public static void Run()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled)
        {
            Type[] assemblies = [typeof(WarmUp), typeof(AudioEngine), typeof(Models.Pitch), typeof(InstrumentBay)];
            Task compiling = Task.Run(() => Array.ForEach(assemblies, Compile));
            Rehearse();
            compiling.Wait();
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "What was trimmed is never called.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "What was trimmed is never called.")]
    private static void Compile(Type oneOfItsAssembly)
    {
        foreach (Type type in oneOfItsAssembly.Assembly.GetTypes())
        {
            foreach (MemberInfo member in type.GetMembers(Declared))
            {
                if (member is MethodBase { ContainsGenericParameters: false } method
                    && method.GetMethodBody() is not null)
                {
                    // A virtual method is passed over until it has an address.
                    _ = method.MethodHandle.GetFunctionPointer();
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }

    private static void Rehearse()
    {
        using AudioEngine engine = new(EngineRole.Instrument);
        using FrameReader frames = new(engine) { IsWatched = true };
        using BlockProcessor processor =
            new(engine, passesInput: true) { Sequence = DemoPiece.Create(loops: true), IsBridged = true };
        float[] band = [.. Enumerable.Range(0, BlockFrames).Select(at => (at % 128 / 512f) + (at % 64 / 512f))];
        float[] left = new float[BlockFrames], right = new float[BlockFrames];
        StreamRing<StereoFrame> disk = new(1);
        Span<StereoFrame> recorded = new StereoFrame[1].AsSpan(0, 1);
        disk.TryWrite(recorded);
        disk.Read(recorded);
        processor.Prepare(SampleRateHertz);
        engine.SetParameter(ParameterId.FollowAudio, 1);
        foreach (Parameter parameter in Parameters.All)
        {
            float usual = engine.GetParameter(parameter.Id);
            int steps = Math.Max(parameter.Choices.Length - 1, 1);
            for (int step = 0; step <= steps && parameter.Use != ParameterUse.Setup; step++)
            {
                engine.SetParameter(parameter.Id, parameter.FromNormalized((double)step / steps));
                Play(0xB0, 64, 127 * (step % 2));
                Play(0xE0, 0, 64 + step);
                Array.ForEach([60, 64, 67, 70], key => Play(0x90, key + step, 90));
                processor.Process(band, band, left, right);
                Array.ForEach([60, 64, 67], key => Play(0x80, key + step, 64));
                processor.Process(band, band, left, right);
                frames.Skip();
            }

            engine.SetParameter(parameter.Id, usual);
        }

        void Play(int status, int first, int second) =>
            processor.FromDevices.TryWrite([(byte)status, (byte)first, (byte)second]);
    }
}
