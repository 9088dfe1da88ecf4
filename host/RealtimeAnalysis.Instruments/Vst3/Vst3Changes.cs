using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>One block's parameter changes, for or from a plugin. Audio thread.</summary>
internal unsafe struct Vst3Changes
{
    // The edits, and a dozen controllers on each channel. Further parameters are refused.
    private const int MostQueues = 2 * HostedPlugin.MostEdits;

    // Past this a point replaces the last, so that the block still ends on the right value.
    private const int MostPoints = 32;

    private static readonly ParameterChanges* ListTable = Native.Keep(new ParameterChanges
    {
        Unknown = HostFacet.Unknown,
        GetParameterCount = &GetCount,
        GetParameterData = &GetQueue,
        AddParameterData = &AddQueue,
    });

    private static readonly ParamValueQueue* QueueTable = Native.Keep(new ParamValueQueue
    {
        Unknown = HostFacet.Unknown,
        GetParameterId = &GetId,
        GetPointCount = &GetPointCount,
        GetPoint = &GetPoint,
        AddPoint = &AddPoint,
    });

    private HostFacet facet;
    private Queue* queues;

    public int Count { get; set; }

    public static Vst3Changes* Create(NativeArena arena)
    {
        Vst3Changes* list = arena.Allocate<Vst3Changes>(1);
        list->facet = new HostFacet { Table = ListTable, Id = Iid.IParameterChanges };
        list->queues = arena.Allocate<Queue>(MostQueues);
        for (int index = 0; index < MostQueues; index++)
        {
            list->queues[index].Facet = new HostFacet { Table = QueueTable, Id = Iid.IParamValueQueue };
        }

        return list;
    }

    public void Add(uint id, int sample, double value)
    {
        Queue* queue = QueueFor(id);
        if (queue != null)
        {
            queue->Add(sample, value);
        }
    }

    /// <summary>False if that parameter has no point.</summary>
    public readonly bool TryGetLast(int index, out Edit last)
    {
        Queue* queue = queues + index;
        last = queue->Count > 0 ? new Edit(queue->Id, queue->Values[queue->Count - 1]) : default;
        return queue->Count > 0;
    }

    [UnmanagedCallersOnly]
    private static int GetCount(ParameterChanges** self) => ((Vst3Changes*)self)->Count;

    [UnmanagedCallersOnly]
    private static ParamValueQueue** GetQueue(ParameterChanges** self, int index) =>
        (uint)index < ((Vst3Changes*)self)->Count ? (ParamValueQueue**)(((Vst3Changes*)self)->queues + index) : null;

    [UnmanagedCallersOnly]
    private static ParamValueQueue** AddQueue(ParameterChanges** self, uint* id, int* index)
    {
        Queue* queue = ((Vst3Changes*)self)->QueueFor(*id);
        if (index != null)
        {
            *index = queue == null ? -1 : (int)(queue - ((Vst3Changes*)self)->queues);
        }

        return (ParamValueQueue**)queue;
    }

    [UnmanagedCallersOnly]
    private static uint GetId(ParamValueQueue** self) => ((Queue*)self)->Id;

    [UnmanagedCallersOnly]
    private static int GetPointCount(ParamValueQueue** self) => ((Queue*)self)->Count;

    [UnmanagedCallersOnly]
    private static int GetPoint(ParamValueQueue** self, int index, int* sample, double* value)
    {
        var queue = (Queue*)self;
        if ((uint)index >= queue->Count)
        {
            return Result.False;
        }

        (*sample, *value) = (queue->Samples[index], queue->Values[index]);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int AddPoint(ParamValueQueue** self, int sample, double value, int* index)
    {
        ((Queue*)self)->Add(sample, value);
        if (index != null)
        {
            *index = ((Queue*)self)->Count - 1;
        }

        return Result.Ok;
    }

    private Queue* QueueFor(uint id)
    {
        for (int index = 0; index < Count; index++)
        {
            if (queues[index].Id == id)
            {
                return queues + index;
            }
        }

        if (Count == MostQueues)
        {
            return null;
        }

        (queues[Count].Id, queues[Count].Count) = (id, 0);
        return queues + Count++;
    }

    private struct Queue
    {
        public HostFacet Facet;
        public uint Id;
        public int Count;
        public fixed int Samples[MostPoints];
        public fixed double Values[MostPoints];

        public void Add(int sample, double value)
        {
            Count += Count == MostPoints || (Count > 0 && Samples[Count - 1] == sample) ? 0 : 1;
            (Samples[Count - 1], Values[Count - 1]) = (sample, value);
        }
    }
}
