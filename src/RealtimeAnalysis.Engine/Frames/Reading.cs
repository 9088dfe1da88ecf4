using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RealtimeAnalysis.Engine.Frames;

/// <summary>How a reading's numbers are laid out. Each output format has one way of writing each shape.</summary>
[Experimental("RTA001")]
public enum ReadingShape
{
    /// <summary>One number.</summary>
    Number,

    /// <summary>Twelve numbers, C first.</summary>
    PitchClasses,

    /// <summary>One number for each of <see cref="Reading.Fields"/>.</summary>
    Record,

    /// <summary>Any number of records, up to <see cref="Reading.MostItems"/>.</summary>
    List,

    /// <summary>The tonic or <see cref="Frame.NoKey"/>, then 1 for minor or 0.</summary>
    Key,

    /// <summary>Degree, birth and death of each point, by degree. A death may be <see cref="Reading.Never"/>.</summary>
    Diagrams,
}

/// <summary>
/// One thing that a <see cref="Frame"/> tells, as a name and a run of numbers. OSC, Tidal, JSON, CSV and the link to
/// the window know only shapes, so a row of <see cref="Readings"/> is all that a new reading needs.
/// </summary>
/// <remarks>Any thread. Reading and writing a frame allocate nothing.</remarks>
/// <param name="Name">Its JSON key and the end of its OSC address: lower-case ASCII.</param>
[Experimental("RTA001")]
public sealed record Reading(string Name, ReadingShape Shape)
{
    /// <summary>Room enough for the numbers of any reading.</summary>
    public const int MostNumbers = 128;

    /// <summary>The death of a class that never dies. OSC has no infinity, and no height is negative.</summary>
    public const float Never = -1;

    internal delegate int Getter(in Frame frame, Span<float> numbers);

    internal delegate void Setter(ref Frame frame, scoped ReadOnlySpan<float> numbers);

    internal delegate ref T Field<T>(ref Frame frame);

    internal delegate Span<T> Slots<T>(ref Frame frame);

    /// <summary>What one of its items is called, where a format numbers them: <c>height0</c>, <c>note3</c>.</summary>
    public string ItemName { get; internal init; } = Name;

    /// <summary>The names of a record's numbers.</summary>
    public string[] Fields { get; internal init; } = [];

    /// <summary>The most records in a list.</summary>
    public int MostItems { get; internal init; } = 1;

    /// <summary>Whether the records are notes, which start with a whole key and its cents.</summary>
    public bool HoldsNotes { get; internal init; }

    /// <summary>Whether the analysis of a recording has it too.</summary>
    public bool IsInRecordings { get; internal init; }

    internal Getter? Get { get; init; }

    internal Setter? Set { get; init; }

    /// <summary>
    /// Its numbers in a frame, which are put in <paramref name="room"/> for <see cref="MostNumbers"/>.
    /// </summary>
    public ReadOnlySpan<float> Of(scoped in Frame frame, Span<float> room) => room[..Get!(frame, room)];

    /// <summary>Puts numbers such as <see cref="Of"/> gives into a frame. Too few or too many do no harm.</summary>
    public void Put(ref Frame frame, scoped ReadOnlySpan<float> numbers) => Set!(ref frame, numbers);

    internal static Reading Number(string name, Field<float> field) =>
        Fixed(name, ReadingShape.Number, (ref Frame frame) => new Span<float>(ref field(ref frame)));

    internal static Reading PitchClasses(string name, Slots<float> field) =>
        Fixed(name, ReadingShape.PitchClasses, field);

    /// <typeparam name="T">A struct of one float for each of the fields, in their order.</typeparam>
    internal static Reading Record<T>(string name, string[] fields, Field<T> field) where T : unmanaged =>
        Fixed(name, ReadingShape.Record, (ref Frame frame) => Floats(new Span<T>(ref field(ref frame)))) with
        {
            Fields = fields,
        };

    /// <typeparam name="T">A struct of one float for each of the fields, in their order.</typeparam>
    internal static Reading List<T>(string name, string itemName, string[] fields, Slots<T> slots, Field<int> count)
        where T : unmanaged
    {
        Frame sample = default;
        return new Reading(name, ReadingShape.List)
        {
            ItemName = itemName,
            Fields = fields,
            MostItems = slots(ref sample).Length,
            Get = (in Frame frame, Span<float> numbers) =>
                Copy(Floats(slots(ref Unsafe.AsRef(in frame))[..count(ref Unsafe.AsRef(in frame))]), numbers),
            Set = (ref Frame frame, scoped ReadOnlySpan<float> numbers) =>
                count(ref frame) = Copy(numbers, Floats(slots(ref frame))) / fields.Length,
        };
    }

    private static Reading Fixed(string name, ReadingShape shape, Slots<float> field) => new(name, shape)
    {
        Get = (in Frame frame, Span<float> numbers) => Copy(field(ref Unsafe.AsRef(in frame)), numbers),
        Set = (ref Frame frame, scoped ReadOnlySpan<float> numbers) => Copy(numbers, field(ref frame)),
    };

    private static Span<float> Floats<T>(Span<T> items) where T : unmanaged => MemoryMarshal.Cast<T, float>(items);

    private static int Copy(ReadOnlySpan<float> source, Span<float> target)
    {
        int count = Math.Min(source.Length, target.Length);
        source[..count].CopyTo(target);
        return count;
    }
}
