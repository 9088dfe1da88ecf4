using System.Buffers.Binary;

namespace RealtimeAnalysis.Link.Osc;

/// <summary>Reads one OSC message in place. A missing, cut-off or mistyped argument makes its read fail; nothing throws.</summary>
internal ref struct OscMessage
{
    private ReadOnlySpan<byte> tags;
    private ReadOnlySpan<byte> rest;

    public ReadOnlySpan<byte> Address { get; private set; }

    public static bool TryOpen(ReadOnlySpan<byte> packet, out OscMessage message)
    {
        message = new OscMessage { rest = packet };
        if (packet is not [(byte)'/', ..] || packet.Length % 4 != 0 || !message.TryTakeText(out var address) || !message.TryTakeText(out var tags) || tags is not [(byte)',', ..])
        {
            return false;
        }

        message.Address = address;
        message.tags = tags[1..];
        return true;
    }

    /// <summary>Takes the next packet from a run of them, each behind its length, as in a bundle or on a stream.</summary>
    public static bool TryTakePacket(scoped ref ReadOnlySpan<byte> packets, out ReadOnlySpan<byte> packet)
    {
        bool isWhole = BinaryPrimitives.TryReadUInt32BigEndian(packets, out uint length) && length <= packets.Length - 4;
        packet = isWhole ? packets.Slice(4, (int)length) : default;
        packets = isWhole ? packets[(4 + packet.Length)..] : packets;
        return isWhole;
    }

    public readonly bool Is(ReadOnlySpan<byte> address) => Address.SequenceEqual(address);

    /// <summary>Reads any finite number, true or false.</summary>
    public bool TryNumber(out double value)
    {
        (value, int size) = tags switch
        {
            [(byte)'i', ..] when rest.Length >= 4 => (BinaryPrimitives.ReadInt32BigEndian(rest), 4),
            [(byte)'f', ..] when rest.Length >= 4 => (BinaryPrimitives.ReadSingleBigEndian(rest), 4),
            [(byte)'h', ..] when rest.Length >= 8 => (BinaryPrimitives.ReadInt64BigEndian(rest), 8),
            [(byte)'d', ..] when rest.Length >= 8 => (BinaryPrimitives.ReadDoubleBigEndian(rest), 8),
            [(byte)'T', ..] => (1, 0),
            [(byte)'F', ..] => (0, 0),
            _ => (double.NaN, 0),
        };
        if (!double.IsFinite(value))
        {
            return false;
        }

        tags = tags[1..];
        rest = rest[size..];
        return true;
    }

    /// <summary>The next number, or 0 if there is none.</summary>
    public double Number() => TryNumber(out double value) ? value : 0;

    /// <summary>Fills as much of <paramref name="values"/> as there are numbers for, and returns how much.</summary>
    public int Numbers(scoped Span<float> values)
    {
        int count = 0;
        while (count < values.Length && TryNumber(out double value))
        {
            values[count++] = (float)Math.Clamp(value, float.MinValue, float.MaxValue);
        }

        return count;
    }

    public bool TryText(out ReadOnlySpan<byte> text)
    {
        text = default;
        return TryTakeTag((byte)'s') && TryTakeText(out text);
    }

    public bool TryBlob(out ReadOnlySpan<byte> bytes)
    {
        bytes = default;
        return TryTakeTag((byte)'b') && TryTakePacket(ref rest, out bytes);
    }

    private bool TryTakeTag(byte tag)
    {
        bool isNext = !tags.IsEmpty && tags[0] == tag;
        tags = isNext ? tags[1..] : tags;
        return isNext;
    }

    private bool TryTakeText(out ReadOnlySpan<byte> text)
    {
        int end = rest.IndexOf((byte)0), padded = (end + 4) & ~3;
        bool isWhole = end >= 0 && padded <= rest.Length;
        text = isWhole ? rest[..end] : default;
        rest = isWhole ? rest[padded..] : default;
        return isWhole;
    }
}
