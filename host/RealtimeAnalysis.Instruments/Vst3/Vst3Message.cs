using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;

namespace RealtimeAnalysis.Instruments.Vst3;

/// <summary>
/// The messages that a plugin's two halves send each other, which its host must make. All of one is native: an open
/// editor sends dozens a second, and some plugins make them on the audio thread.
/// </summary>
internal static unsafe class Vst3Message
{
    private static readonly FUnknown Unknown = new() { QueryInterface = &Query, AddRef = &AddRef, Release = &Release };

    private static readonly Message* MessageTable = Native.Keep(new Message
    {
        Unknown = Unknown,
        GetMessageId = &GetId,
        SetMessageId = &SetId,
        GetAttributes = &GetAttributes,
    });

    private static readonly AttributeList* ListTable = Native.Keep(new AttributeList
    {
        Unknown = Unknown,
        SetInt = &SetInt,
        GetInt = &GetInt,
        SetFloat = &SetFloat,
        GetFloat = &GetFloat,
        SetString = &SetString,
        GetString = &GetString,
        SetBinary = &SetBinary,
        GetBinary = &GetBinary,
    });

    private enum Kind
    {
        Int,
        Float,
        String,
        Binary,
    }

    /// <summary>A message or a bare list of attributes, with one reference. Null for any other id.</summary>
    public static void* Create(Guid id)
    {
        if (id != Iid.IMessage && id != Iid.IAttributeList)
        {
            return null;
        }

        var body = (Body*)NativeMemory.AllocZeroed((nuint)sizeof(Body));
        body->AsMessage = new Facet { Table = MessageTable, Handle = (nint)body };
        body->AsList = new Facet { Table = ListTable, Handle = (nint)body };
        body->References = 1;
        return id == Iid.IMessage ? &body->AsMessage : &body->AsList;
    }

    private static Body* BodyOf(void* facet) => (Body*)((Facet*)facet)->Handle;

    [UnmanagedCallersOnly]
    private static int Query(Facet* self, Guid* id, void** found)
    {
        Body* body = BodyOf(self);
        *found = *id == Iid.IMessage ? &body->AsMessage
            : *id == Iid.IAttributeList ? &body->AsList
            : *id == Iid.FUnknown ? self
            : null;
        Interlocked.Add(ref body->References, *found == null ? 0 : 1);
        return *found == null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint AddRef(Facet* self) => (uint)Interlocked.Increment(ref BodyOf(self)->References);

    [UnmanagedCallersOnly]
    private static uint Release(Facet* self)
    {
        Body* body = BodyOf(self);
        int left = Interlocked.Decrement(ref body->References);
        if (left == 0)
        {
            for (Entry* entry = body->Latest, earlier; entry != null; entry = earlier)
            {
                earlier = entry->Earlier;
                NativeMemory.Free(entry->Name);
                NativeMemory.Free(entry->Value);
                NativeMemory.Free(entry);
            }

            NativeMemory.Free(body->Id);
            NativeMemory.Free(body);
        }

        return (uint)left;
    }

    [UnmanagedCallersOnly]
    private static byte* GetId(Message** self) => BodyOf(self)->Id;

    [UnmanagedCallersOnly]
    private static void SetId(Message** self, byte* id)
    {
        byte* old = BodyOf(self)->Id;
        BodyOf(self)->Id = CopyOf(id);
        NativeMemory.Free(old);
    }

    [UnmanagedCallersOnly]
    private static AttributeList** GetAttributes(Message** self) => (AttributeList**)&BodyOf(self)->AsList;

    [UnmanagedCallersOnly]
    private static int SetInt(AttributeList** self, byte* name, long value) => Set(self, name, Kind.Int, &value, 8);

    [UnmanagedCallersOnly]
    private static int GetInt(AttributeList** self, byte* name, long* value) => Get(self, name, Kind.Int, value, 8);

    [UnmanagedCallersOnly]
    private static int SetFloat(AttributeList** self, byte* name, double value) =>
        Set(self, name, Kind.Float, &value, 8);

    [UnmanagedCallersOnly]
    private static int GetFloat(AttributeList** self, byte* name, double* value) =>
        Get(self, name, Kind.Float, value, 8);

    [UnmanagedCallersOnly]
    private static int SetString(AttributeList** self, byte* name, char* text) => text == null
        ? Result.InvalidArgument
        : Set(self, name, Kind.String, text,
            2 * (uint)(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(text).Length + 1));

    [UnmanagedCallersOnly]
    private static int GetString(AttributeList** self, byte* name, char* text, uint room) =>
        Get(self, name, Kind.String, text, room);

    [UnmanagedCallersOnly]
    private static int SetBinary(AttributeList** self, byte* name, void* bytes, uint size) =>
        Set(self, name, Kind.Binary, bytes, size);

    [UnmanagedCallersOnly]
    private static int GetBinary(AttributeList** self, byte* name, void** bytes, uint* size)
    {
        Entry* entry = Find(self, name);
        bool isThere = entry != null && entry->Kind == Kind.Binary;
        *bytes = isThere ? entry->Value : null;
        *size = isThere ? entry->Size : 0;
        return Result.Of(isThere);
    }

    private static int Set(AttributeList** self, byte* name, Kind kind, void* value, uint size)
    {
        Entry* entry = Find(self, name);
        if (entry == null)
        {
            entry =
                BodyOf(self)->Latest = Native.Keep(new Entry { Earlier = BodyOf(self)->Latest, Name = CopyOf(name) });
        }

        entry->Value = NativeMemory.Realloc(entry->Value, size);
        (entry->Kind, entry->Size) = (kind, size);
        NativeMemory.Copy(value, entry->Value, size);
        return Result.Ok;
    }

    private static int Get(AttributeList** self, byte* name, Kind kind, void* value, uint room)
    {
        Entry* entry = Find(self, name);
        if (entry == null || entry->Kind != kind)
        {
            return Result.False;
        }

        NativeMemory.Copy(entry->Value, value, Math.Min(room, entry->Size));
        return Result.Ok;
    }

    private static Entry* Find(AttributeList** self, byte* name)
    {
        Entry* entry = BodyOf(self)->Latest;
        while (entry != null && !Native.Bytes(entry->Name).SequenceEqual(Native.Bytes(name)))
        {
            entry = entry->Earlier;
        }

        return entry;
    }

    private static byte* CopyOf(byte* text) =>
        text == null ? null : Native.KeepAll(new ReadOnlySpan<byte>(text, Native.Bytes(text).Length + 1));

    private struct Body
    {
        public Facet AsMessage, AsList;
        public int References;
        public byte* Id;
        public Entry* Latest;
    }

    private struct Entry
    {
        public Entry* Earlier;
        public byte* Name;
        public void* Value;
        public Kind Kind;
        public uint Size;
    }
}
