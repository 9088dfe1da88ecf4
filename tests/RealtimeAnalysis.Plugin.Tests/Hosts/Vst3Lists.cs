using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;

namespace RealtimeAnalysis.Plugin.Tests.Hosts;

/// <summary>
/// A block's event list and parameter changes, each serving as both input and output. Each parameter has one queue.
/// </summary>
internal sealed unsafe class Vst3Lists : IDisposable
{
    private static readonly EventList* EventTable = Native.Keep(new EventList { GetEventCount = &CountEvents, GetEvent = &GetEvent, AddEvent = &AddEvent });
    private static readonly ParameterChanges* ChangeTable = Native.Keep(new ParameterChanges { GetParameterCount = &CountQueues, GetParameterData = &GetQueue, AddParameterData = &AddQueue });
    private static readonly ParamValueQueue* QueueTable = Native.Keep(new ParamValueQueue { GetParameterId = &GetId, GetPointCount = &CountPoints, GetPoint = &GetPoint, AddPoint = &AddPoint });

    private readonly Func<Event, bool> send;
    private readonly Action<uint, double> report;
    private readonly Facet* facets;

    // The places in Points of each queue's points.
    private readonly List<List<int>> queues = [];
    private readonly Dictionary<uint, List<int>> queuesById = [];
    private uint currentId;

    public Vst3Lists(Func<Event, bool> send, Action<uint, double> report)
    {
        (this.send, this.report) = (send, report);
        nint handle = GCHandle.ToIntPtr(GCHandle.Alloc(this));
        facets = Native.KeepAll<Facet>([new() { Table = EventTable, Handle = handle }, new() { Table = ChangeTable, Handle = handle }, new() { Table = QueueTable, Handle = handle }]);
    }

    public List<Event> Events { get; } = [];

    public List<(uint Id, int Sample, double Share)> Points { get; } = [];

    public EventList** EventList => (EventList**)facets;

    public ParameterChanges** Changes => (ParameterChanges**)(facets + 1);

    public void Dispose()
    {
        GCHandle.FromIntPtr(facets->Handle).Free();
        NativeMemory.Free(facets);
    }

    private static Vst3Lists Of(void* self) => (Vst3Lists)GCHandle.FromIntPtr(((Facet*)self)->Handle).Target!;

    [UnmanagedCallersOnly]
    private static int CountEvents(EventList** self) => Of(self).Events.Count;

    [UnmanagedCallersOnly]
    private static int GetEvent(EventList** self, int index, Event* found)
    {
        *found = Of(self).Events[index];
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int AddEvent(EventList** self, Event* added) => Result.Of(Of(self).send(*added));

    [UnmanagedCallersOnly]
    private static int CountQueues(ParameterChanges** self) => Of(self).Gather();

    [UnmanagedCallersOnly]
    private static ParamValueQueue** GetQueue(ParameterChanges** self, int index) =>
        Of(self).QueueFor(Of(self).Points[Of(self).queues[index][0]].Id);

    [UnmanagedCallersOnly]
    private static ParamValueQueue** AddQueue(ParameterChanges** self, uint* id, int* index) => Of(self).QueueFor(*id);

    [UnmanagedCallersOnly]
    private static uint GetId(ParamValueQueue** self) => Of(self).currentId;

    [UnmanagedCallersOnly]
    private static int CountPoints(ParamValueQueue** self) => Of(self).queuesById[Of(self).currentId].Count;

    [UnmanagedCallersOnly]
    private static int GetPoint(ParamValueQueue** self, int index, int* sample, double* share)
    {
        (_, *sample, *share) = Of(self).Points[Of(self).queuesById[Of(self).currentId][index]];
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int AddPoint(ParamValueQueue** self, int sample, double share, int* index)
    {
        Of(self).report(Of(self).currentId, share);
        return Result.Ok;
    }

    private int Gather()
    {
        queuesById.Clear();
        int queueCount = 0;
        for (int at = 0; at < Points.Count; at++)
        {
            if (!queuesById.TryGetValue(Points[at].Id, out List<int> queue))
            {
                if (queueCount == queues.Count)
                {
                    queues.Add([]);
                }

                queuesById[Points[at].Id] = queue = queues[queueCount++];
                queue.Clear();
            }

            queue.Add(at);
        }

        return queueCount;
    }

    private ParamValueQueue** QueueFor(uint id)
    {
        currentId = id;
        return (ParamValueQueue**)(facets + 2);
    }
}
