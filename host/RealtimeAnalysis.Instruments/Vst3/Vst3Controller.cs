using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;
using RealtimeAnalysis.Engine.Events;
using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>
/// The half of a VST3 instrument that knows its parameters, and which of them stand for MIDI's controllers. The host
/// carries every change between it and the half that makes the sound. A plugin may have none.
/// </summary>
internal sealed unsafe class Vst3Controller : IDisposable
{
    private const uint Unassigned = uint.MaxValue;
    private const int Controllers = ControllerNumber.PitchBend + 1;

    private static readonly ComponentHandler* HandlerTable = Native.Keep(new ComponentHandler
    {
        Unknown = HostFacet.Unknown,
        BeginEdit = &Acknowledge,
        PerformEdit = &PerformEdit,
        EndEdit = &Acknowledge,
        RestartComponent = &Restart,
    });

    private static readonly ComponentHandler2* SecondTable = Native.Keep(new ComponentHandler2
    {
        Unknown = HostFacet.Unknown,
        SetDirty = &SetDirty,
        RequestOpenEditor = &Decline,
        StartGroupEdit = &Decline,
        FinishGroupEdit = &Decline,
    });

    private readonly HostedPlugin plugin;
    private readonly HostFacet* handler;
    private readonly Facet* componentEnd, ownEnd;
    private readonly uint[] assigned = new uint[16 * Controllers];
    private (uint Id, int Steps) program;
    private volatile bool mustAssign;
    private GCHandle self;

    public Vst3Controller(Vst3File file, Facet* component, HostedPlugin plugin)
    {
        (this.plugin, self) = (plugin, GCHandle.Alloc(this));
        Object = (Facet*)HostObject.Query<EditController>(component, Iid.IEditController);
        Guid kind = default;
        if (Object == null && ((Component*)component->Table)->GetControllerClassId(component, &kind) == Result.Ok)
        {
            Object = file.TryCreate(kind, Iid.IEditController);
            IsSeparate = Object != null;
        }

        handler = HostFacet.Keep(
            HandlerTable, Iid.IComponentHandler, self, HostFacet.Keep(SecondTable, Iid.IComponentHandler2, self));
        _ = Object == null ? 0 : Table->SetComponentHandler(Object, handler);
        if (IsSeparate)
        {
            componentEnd = (Facet*)HostObject.Query<ConnectionPoint>(component, Iid.IConnectionPoint);
            ownEnd = (Facet*)HostObject.Query<ConnectionPoint>(Object, Iid.IConnectionPoint);
            Connect(true);
        }

        uint[] ids = ListParameters();
        (ToSound, FromSound) = (new Mailbox(ids), new Mailbox(ids));
        Assign();
    }

    /// <summary>Null if the plugin has none.</summary>
    public Facet* Object { get; }

    public EditController* Table => (EditController*)Object->Table;

    public bool IsSeparate { get; }

    public Mailbox ToSound { get; }

    public Mailbox FromSound { get; }

    public TuningWay DeclaredWay =>
        HasTuningExpression() ? TuningWay.Expression
        : BendOf(0) == Unassigned ? TuningWay.None
        : BendOf(1) != Unassigned && BendOf(1) != BendOf(0) ? TuningWay.Channels
        : TuningWay.Copies;

    /// <summary>The change of parameter that a controller, pressure, bend or program is. Audio thread.</summary>
    public bool TryTranslate(in EngineEvent message, out Edit edit)
    {
        int channel = (message.Channel & 15) * Controllers;
        edit = message.Kind switch
        {
            EventKind.Control => new(assigned[channel + message.Number], message.Value / 127.0),
            EventKind.Pressure => new(assigned[channel + ControllerNumber.AfterTouch], message.Value / 127.0),
            EventKind.Bend => new(BendOf(message.Channel & 15), message.FourteenBits / 16384.0),
            EventKind.Program when message.Number <= program.Steps && program.Steps > 0 =>
                new(program.Id, (double)message.Number / program.Steps),
            _ => new(Unassigned, 0),
        };
        return edit.Id != Unassigned;
    }

    public void Serve()
    {
        foreach (Edit edit in FromSound.Collect(stackalloc Edit[HostedPlugin.MostEdits]))
        {
            _ = Table->SetParamNormalized(Object, edit.Id, edit.Value);
        }

        if (mustAssign)
        {
            Assign();
        }
    }

    public void Dispose()
    {
        Connect(false);
        HostObject.Release(componentEnd);
        HostObject.Release(ownEnd);
        _ = Object == null ? 0 : Table->SetComponentHandler(Object, null);
        _ = IsSeparate ? Table->Base.Terminate(Object) : 0;
        HostObject.Release(Object);
        handler->Owner = handler->Next->Owner = 0;
        self.Free();
    }

    [UnmanagedCallersOnly]
    private static int Acknowledge(ComponentHandler** self, uint id) => Result.Ok;

    [UnmanagedCallersOnly]
    private static int Decline(ComponentHandler2** self) => Result.NotImplemented;

    [UnmanagedCallersOnly]
    private static int PerformEdit(ComponentHandler** self, uint id, double value)
    {
        // A plugin can call this from inside the constructor, before there is a mailbox.
        HostFacet.OwnerOf<Vst3Controller>(self)?.ToSound?.Post(new Edit(id, value));
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int SetDirty(ComponentHandler2** self, byte isDirty)
    {
        HostFacet.OwnerOf<Vst3Controller>(self)?.plugin.HasChanged = true;
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int Restart(ComponentHandler** self, RestartFlags why)
    {
        const RestartFlags NeedsStart =
            RestartFlags.ReloadComponent | RestartFlags.IoChanged | RestartFlags.LatencyChanged;
        if (HostFacet.OwnerOf<Vst3Controller>(self) is { } controller)
        {
            controller.mustAssign |= (why & RestartFlags.MidiAssignmentChanged) != 0;
            controller.plugin.WantsRestart |= (why & NeedsStart) != 0;
            controller.plugin.HasChanged = true;
        }

        return Result.Ok;
    }

    private uint BendOf(int channel) => assigned[(channel * Controllers) + ControllerNumber.PitchBend];

    private void Connect(bool isConnected)
    {
        if (componentEnd != null && ownEnd != null)
        {
            Tell(componentEnd, ownEnd);
            Tell(ownEnd, componentEnd);
        }

        void Tell(Facet* end, Facet* other)
        {
            var point = (ConnectionPoint*)end->Table;
            _ = (isConnected ? point->Connect : point->Disconnect)(end, other);
        }
    }

    private uint[] ListParameters()
    {
        uint[] ids = new uint[Object == null ? 0 : Math.Max(Table->GetParameterCount(Object), 0)];
        for (int index = 0; index < ids.Length; index++)
        {
            ParameterInfo about = default;
            ids[index] = Table->GetParameterInfo(Object, index, &about) == Result.Ok ? about.Id : Unassigned;
            if ((about.Flags & ParameterFlags.IsProgramChange) != 0 && program.Steps == 0)
            {
                program = (about.Id, about.StepCount);
            }
        }

        Array.Sort(ids);
        return ids;
    }

    private void Assign()
    {
        mustAssign = false;
        MidiMapping** mapping = HostObject.Query<MidiMapping>(Object, Iid.IMidiMapping);
        for (int index = 0; index < assigned.Length; index++)
        {
            (short channel, short number, uint id) =
                ((short)(index / Controllers), (short)(index % Controllers), Unassigned);
            bool isAssigned = mapping != null
                && (*mapping)->GetMidiControllerAssignment((Facet*)mapping, 0, channel, number, &id) == Result.Ok;
            assigned[index] = isAssigned ? id : Unassigned;
        }

        HostObject.Release(mapping);
    }

    private bool HasTuningExpression()
    {
        NoteExpressionController** kinds =
            HostObject.Query<NoteExpressionController>(Object, Iid.INoteExpressionController);
        bool isFound = false;
        for (int index = 0; kinds != null && index < (*kinds)->GetCount((Facet*)kinds, 0, 0); index++)
        {
            NoteExpressionTypeInfo about = default;
            isFound |= (*kinds)->GetInfo((Facet*)kinds, 0, 0, index, &about) == Result.Ok
                && about.TypeId == NoteExpressionValueEvent.Tuning;
        }

        HostObject.Release(kinds);
        return isFound;
    }
}
