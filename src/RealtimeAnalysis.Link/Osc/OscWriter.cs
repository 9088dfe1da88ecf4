using System.Buffers.Binary;
using System.Text;
using RealtimeAnalysis.Models.Memory;

namespace RealtimeAnalysis.Link.Osc;

/// <summary>Builds OSC messages one after another, each behind its length, as OSC is framed on a stream. It never allocates.</summary>
internal sealed class OscWriter : IDisposable
{
    /// <summary>Several times what the settings and a frame take together.</summary>
    public const int Capacity = 16384;

    private byte[] buffer = Buffers.Take();
    private int length, messageStart;

    /// <summary>Buffers of that capacity, for writers and streams.</summary>
    public static Spares<byte[]> Buffers { get; } = new(() => new byte[Capacity]);

    public ReadOnlySpan<byte> Written => buffer.AsSpan(0, length);

    public void Clear() => length = 0;

    /// <summary>Starts a message whose type tags are <paramref name="tags"/> followed by <paramref name="repeats"/> times <paramref name="repeated"/>.</summary>
    /// <param name="name">ASCII that completes the address.</param>
    public OscWriter Begin(ReadOnlySpan<byte> address, ReadOnlySpan<byte> tags, ReadOnlySpan<byte> repeated = default,
        int repeats = 0, ReadOnlySpan<char> name = default)
    {
        messageStart = length;
        length += 4;
        Append(address);
        Text(name);
        Append(","u8);
        Append(tags);
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            Append(repeated);
        }

        return Text(""u8);
    }

    public OscWriter Int(int value)
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer.AsSpan(length), value);
        length += 4;
        return Seal();
    }

    /// <summary>Receivers choke on NaN and infinity, so those become 0.</summary>
    public OscWriter Float(float value) => Int(BitConverter.SingleToInt32Bits(float.IsFinite(value) ? value : 0));

    public OscWriter Floats(ReadOnlySpan<float> values)
    {
        foreach (float value in values)
        {
            Float(value);
        }

        return this;
    }

    /// <summary>For tags h and d, which only the link uses.</summary>
    public OscWriter Long(long value) => Int((int)(value >> 32)).Int((int)value);

    public OscWriter Text(ReadOnlySpan<byte> text)
    {
        Append(text);
        buffer[length++] = 0;
        return Pad();
    }

    /// <summary>For names of our own, which are ASCII.</summary>
    public OscWriter Text(ReadOnlySpan<char> name)
    {
        length += Encoding.ASCII.GetBytes(name, buffer.AsSpan(length));
        return Text(""u8);
    }

    public OscWriter Blob(ReadOnlySpan<byte> bytes)
    {
        Int(bytes.Length).Append(bytes);
        return Pad();
    }

    public void Dispose()
    {
        if (buffer.Length > 0)
        {
            Buffers.Return(buffer);
            (buffer, length) = ([], 0);
        }
    }

    private void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(buffer.AsSpan(length));
        length += bytes.Length;
    }

    private OscWriter Pad()
    {
        while (length % 4 != 0)
        {
            buffer[length++] = 0;
        }

        return Seal();
    }

    private OscWriter Seal()
    {
        BinaryPrimitives.WriteInt32BigEndian(buffer.AsSpan(messageStart), length - messageStart - 4);
        return this;
    }
}
