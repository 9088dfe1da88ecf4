using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>The settings as a DAW stores them. docs/parameters.md gives the format. Nothing here allocates.</summary>
/// <remarks>Any thread but the audio thread.</remarks>
[Experimental("RTA001")]
public static class SavedState
{
    internal const int FormatVersion = 1;

    /// <summary>What <see cref="LengthOf"/> needs.</summary>
    public const int HeaderBytes = 12;

    /// <summary>No state is longer.</summary>
    public const int MostBytes = 4096;

    private const int ChecksumBytes = 4;

    private static ReadOnlySpan<byte> Magic => "RTAS"u8;

    /// <summary>
    /// The whole length that a header announces, or 0 if it is not one that this release can read. Any thread.
    /// </summary>
    public static int LengthOf(ReadOnlySpan<byte> header)
    {
        bool isOurs = header.Length >= HeaderBytes && header.StartsWith(Magic) && BinaryPrimitives.ReadInt32LittleEndian(header[4..]) == FormatVersion;
        return isOurs && BinaryPrimitives.ReadInt32LittleEndian(header[8..]) is int length and >= HeaderBytes + ChecksumBytes and <= MostBytes ? length : 0;
    }

    /// <summary>Writes at most <see cref="MostBytes"/>, and returns how many. Not on the audio thread.</summary>
    /// <param name="pending">By id, values on their way to the settings; NaN where there is none.</param>
    public static int Write(EngineSettings settings, Span<byte> state, ReadOnlySpan<float> pending = default)
    {
        settings.Read(out ParameterValues values, out UserTables tables);
        Span<byte> rest = state[(HeaderBytes + 1)..];
        state[HeaderBytes] = 0;
        foreach (Parameter parameter in Parameters.All)
        {
            if (parameter.IsSaved)
            {
                state[HeaderBytes]++;
                Put(ref rest, [(byte)parameter.Id]);
                bool isPending = !pending.IsEmpty && !float.IsNaN(pending[(int)parameter.Id]);
                Put(ref rest, isPending ? pending[(int)parameter.Id] : values[parameter.Id]);
            }
        }

        Put(ref rest, [(byte)tables.CustomSet.Points.Length]);
        foreach (LatticePoint point in tables.CustomSet.Points)
        {
            Put(ref rest, [(byte)point.Three, (byte)point.Five, (byte)point.Seven, (byte)point.Eleven, (byte)point.Thirteen]);
        }

        foreach (float hertz in tables.ScalaHertz)
        {
            Put(ref rest, hertz);
        }

        Put(ref rest, tables.ScalaName);
        Put(ref rest, tables.OscHost);
        if (settings.EditorSize is ( > 0, > 0) and var (width, height))
        {
            Put(ref rest, [(byte)width, (byte)(width >> 8), (byte)height, (byte)(height >> 8)]);
        }

        int length = state.Length - rest.Length + ChecksumBytes;
        Magic.CopyTo(state);
        BinaryPrimitives.WriteInt32LittleEndian(state[4..], FormatVersion);
        BinaryPrimitives.WriteInt32LittleEndian(state[8..], length);
        BinaryPrimitives.WriteUInt32LittleEndian(rest, Checksum(state[..(length - ChecksumBytes)]));
        return length;
    }

    /// <summary>Takes all of the state or, if it is damaged or newer, none of it.</summary>
    internal static bool TryRead(ReadOnlySpan<byte> state, EngineSettings settings)
    {
        int length = LengthOf(state), end = length - ChecksumBytes;
        if (length == 0 || length > state.Length || BinaryPrimitives.ReadUInt32LittleEndian(state[end..]) != Checksum(state[..end]))
        {
            return false;
        }

        ReadOnlySpan<byte> rest = state[HeaderBytes..end];
        if (!TryTakeList(ref rest, 5, out ReadOnlySpan<byte> values) || !TryTakeList(ref rest, 5, out ReadOnlySpan<byte> points) || rest.Length < 512)
        {
            return false;
        }

        ReadOnlySpan<byte> frequencies = rest[..512];
        rest = rest[512..];
        if (!TryTakeList(ref rest, 1, out ReadOnlySpan<byte> name) || !TryTakeList(ref rest, 1, out ReadOnlySpan<byte> host))
        {
            return false;
        }

        UserTables tables = new() { OscHost = new ShortText(host) };
        for (; !points.IsEmpty; points = points[5..])
        {
            tables.CustomSet.Add(new LatticePoint((sbyte)points[0], (sbyte)points[1], (sbyte)points[2], (sbyte)points[3], (sbyte)points[4]));
        }

        KeyTable hertz = default;
        for (int key = 0; key < 128; key++)
        {
            hertz[key] = BinaryPrimitives.ReadSingleLittleEndian(frequencies[(4 * key)..]);
        }

        tables.SetScala(new ShortText(name), hertz);
        settings.Replace(ValuesOf(values, settings.Role), tables);
        settings.EditorSize = rest.Length < 4
            ? default
            : (BinaryPrimitives.ReadUInt16LittleEndian(rest), BinaryPrimitives.ReadUInt16LittleEndian(rest[2..]));
        return true;
    }

    internal static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }

    private static ParameterValues ValuesOf(ReadOnlySpan<byte> pairs, EngineRole role)
    {
        ParameterValues values = default;
        foreach (Parameter parameter in Parameters.All)
        {
            float value = Parameters.DefaultOf(parameter.Id, role);
            for (int at = 0; at < pairs.Length; at += 5)
            {
                value = pairs[at] == (int)parameter.Id && parameter.IsSaved ? BinaryPrimitives.ReadSingleLittleEndian(pairs[(at + 1)..]) : value;
            }

            values[parameter.Id] = value;
        }

        return values;
    }

    private static bool TryTakeList(scoped ref ReadOnlySpan<byte> rest, int itemBytes, out ReadOnlySpan<byte> items)
    {
        bool fits = !rest.IsEmpty && rest[0] * itemBytes < rest.Length;
        items = fits ? rest.Slice(1, rest[0] * itemBytes) : default;
        rest = fits ? rest[(1 + items.Length)..] : default;
        return fits;
    }

    private static void Put(ref Span<byte> rest, scoped ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(rest);
        rest = rest[bytes.Length..];
    }

    private static void Put(ref Span<byte> rest, float value)
    {
        BinaryPrimitives.WriteSingleLittleEndian(rest, value);
        rest = rest[4..];
    }

    private static void Put(ref Span<byte> rest, scoped in ShortText text)
    {
        Put(ref rest, [(byte)text.Span.Length]);
        Put(ref rest, text.Span);
    }
}
