using System.Runtime.InteropServices;
using RealtimeAnalysis.Engine.Frames;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Link.Osc;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Link.Protocol;

/// <summary>The messages that only engine and window exchange. Each side ignores what it does not know.</summary>
internal static class LinkMessages
{
    /// <summary>The reading's name follows.</summary>
    public static ReadOnlySpan<byte> ReadingPrefix => "/link/reading/"u8;

    public static ReadOnlySpan<byte> Points => "/link/points"u8;

    public static ReadOnlySpan<byte> Spectrum => "/link/spectrum"u8;

    public static ReadOnlySpan<byte> HeardKeys => "/link/heard"u8;

    public static ReadOnlySpan<byte> FrameEnd => "/link/frame"u8;

    /// <summary>Ends the settings.</summary>
    public static ReadOnlySpan<byte> Status => "/link/status"u8;

    public static ReadOnlySpan<byte> Lost => "/link/lost"u8;

    public static ReadOnlySpan<byte> CustomSet => "/link/set"u8;

    public static ReadOnlySpan<byte> Scala => "/link/scala"u8;

    /// <summary>From a window, it also says that the user agrees to this host.</summary>
    public static ReadOnlySpan<byte> OscHost => "/link/osc-host"u8;

    public static ReadOnlySpan<byte> Midi => "/link/midi"u8;

    public static ReadOnlySpan<byte> Touch => "/link/touch"u8;

    /// <summary>A parameter's id, and 1 as a hand takes its control or 0 as it lets go.</summary>
    public static ReadOnlySpan<byte> Gesture => "/link/gesture"u8;

    public static ReadOnlySpan<byte> TakeOverMtsEsp => "/link/take-over-mts-esp"u8;

    /// <summary>The document's length, the place of this piece in it, and the piece.</summary>
    public static ReadOnlySpan<byte> HostDocument => "/link/host/document"u8;

    public static ReadOnlySpan<byte> HostMeters => "/link/host/meters"u8;

    public static ReadOnlySpan<byte> HostRequest => "/link/host/request"u8;

    public static void WriteFrame(OscWriter writer, in Frame frame)
    {
        Span<float> room = stackalloc float[Reading.MostNumbers];
        foreach (Reading reading in Readings.All)
        {
            ReadOnlySpan<float> numbers = reading.Of(frame, room);
            writer.Begin(ReadingPrefix, [], "f"u8, numbers.Length, reading.Name).Floats(numbers);
        }

        writer.Begin(Points, [], "iiiii"u8, frame.NoteCount);
        foreach (TunedNote note in frame.Notes)
        {
            WritePoint(writer, note.Point);
        }

        writer.Begin(Spectrum, "b"u8).Blob(frame.Spectrum);
        writer.Begin(HeardKeys, "b"u8).Blob(MemoryMarshal.AsBytes(new ReadOnlySpan<UInt128>(in frame.HeardKeys)));
        writer.Begin(FrameEnd, "ddfii"u8).Long(BitConverter.DoubleToInt64Bits(frame.Seconds)).Long(BitConverter.DoubleToInt64Bits(frame.Timestamp))
            .Float(frame.Load).Int(frame.LostFrames).Int(frame.LatticeTonic);
    }

    public static void WriteCustomSet(OscWriter writer, in LatticeSet set)
    {
        writer.Begin(CustomSet, [], "iiiii"u8, set.Points.Length);
        foreach (LatticePoint point in set.Points)
        {
            WritePoint(writer, point);
        }
    }

    public static void WriteScala(OscWriter writer, in ShortText name, ReadOnlySpan<float> hertz) => writer.Begin(Scala, "s"u8, "f"u8, hertz.Length).Text(name.Span).Floats(hertz);

    public static void WriteOscHost(OscWriter writer, in ShortText host) => writer.Begin(OscHost, "s"u8).Text(host.Span);

    public static void WriteParameter(OscWriter writer, Parameter parameter, float value) => writer.Begin(Addresses.Parameter, "f"u8, name: parameter.Key).Float(value);

    /// <summary>Takes a message into the tables if it is for one of them.</summary>
    public static bool TryReadTable(OscMessage message, ref UserTables tables)
    {
        if (message.Is(CustomSet))
        {
            tables.CustomSet = default;
            while (TryReadPoint(ref message, out LatticePoint point))
            {
                tables.CustomSet.Add(point);
            }
        }
        else if (message.Is(Scala) && message.TryText(out ReadOnlySpan<byte> name))
        {
            KeyTable hertz = default;
            message.Numbers(hertz);
            tables.SetScala(new ShortText(name), hertz);
        }
        else if (message.Is(OscHost) && message.TryText(out ReadOnlySpan<byte> host))
        {
            tables.OscHost = new ShortText(host);
        }
        else
        {
            return false;
        }

        return true;
    }

    public static bool TryReadPoint(ref OscMessage message, out LatticePoint point)
    {
        // Far past any point that a chord reaches, and near enough for its ratio to be written out.
        const float Farthest = 999;
        Span<float> exponents = stackalloc float[5];
        bool isWhole = message.Numbers(exponents) == 5;
        foreach (ref float exponent in exponents)
        {
            exponent = Math.Clamp(exponent, -Farthest, Farthest);
        }

        point = new LatticePoint((int)exponents[0], (int)exponents[1], (int)exponents[2], (int)exponents[3], (int)exponents[4]);
        return isWhole;
    }

    private static void WritePoint(OscWriter writer, LatticePoint point) => writer.Int(point.Three).Int(point.Five).Int(point.Seven).Int(point.Eleven).Int(point.Thirteen);
}
