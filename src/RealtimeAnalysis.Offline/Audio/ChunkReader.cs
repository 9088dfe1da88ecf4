using System.Text;

namespace RealtimeAnalysis.Offline.Audio;

/// <summary>Walks the chunks of a RIFF or IFF file, without reading what it passes over.</summary>
internal sealed class ChunkReader
{
    private readonly Stream stream;

    /// <summary>Reads the twelve bytes that open the file.</summary>
    public ChunkReader(Stream stream)
    {
        this.stream = stream;
        IsBigEndian = ReadId() is "RIFX" or "FORM";
        ReadNumber(4);
        Form = ReadId();
        Start = stream.Position;
    }

    public bool IsBigEndian { get; }

    public string Form { get; }

    public string Id { get; private set; } = "";

    public long Start { get; private set; }

    /// <summary>As the chunk claims. RF64 sets it from elsewhere.</summary>
    public long Size { get; set; }

    public bool MoveNext()
    {
        // A chunk of odd size is followed by a zero, which some writers forget.
        long end = Start + Size;
        if (Size % 2 == 1 && IsIdAt(end + 1) && (!IsIdAt(end) || !FitsAt(end)))
        {
            end++;
        }

        if (!IsIdAt(end))
        {
            return false;
        }

        stream.Position = end;
        (Id, Size, Start) = (ReadId(), (long)ReadNumber(4), end + 8);
        return true;
    }

    /// <summary>Refuses a header chunk that cannot hold its fields, or claims more than the file has.</summary>
    public void Require(int leastBytes)
    {
        if (Size < leastBytes || Size > stream.Length - Start)
        {
            throw new InvalidDataException($"the '{Id.TrimEnd()}' chunk claims {Size} bytes in a file of {stream.Length}");
        }
    }

    public string ReadId()
    {
        Span<byte> id = stackalloc byte[4];
        stream.ReadExactly(id);
        return Encoding.Latin1.GetString(id);
    }

    public ulong ReadNumber(int bytes)
    {
        Span<byte> parts = stackalloc byte[bytes];
        stream.ReadExactly(parts);
        ulong value = 0;
        for (int at = 0; at < bytes; at++)
        {
            value = (value << 8) | parts[IsBigEndian ? at : bytes - 1 - at];
        }

        return value;
    }

    /// <summary>Whether what follows a position is the end of the file, a chunk, a tag or a little padding, and not more samples.</summary>
    public bool CanEndAt(long position, bool isEmpty)
    {
        const int MostPaddingBytes = 4096, MostZeros = 1 << 24;
        long rest = stream.Length - position;
        if (rest <= (isEmpty ? 0 : 8) || FitsAt(position) || FitsAt(position + 1))
        {
            return true;
        }

        Span<byte> next = stackalloc byte[(int)Math.Min(rest, MostPaddingBytes)];
        stream.Position = position;
        stream.ReadExactly(next);
        ReadOnlySpan<byte> mark = next.TrimStart((byte)0);
        string id = Encoding.Latin1.GetString(mark[..Math.Min(4, mark.Length)]);
        return !isEmpty && (rest < MostPaddingBytes || mark.StartsWith("ID3"u8)
            || (mark.IsEmpty && rest < MostZeros && HasOnlyZerosLeft(next))
            || id is "LIST" or "APET" or "id3 " or "iXML" or "axml" or "_PMX" or "bext" or "JUNK" or "cue " or "smpl");
    }

    private bool HasOnlyZerosLeft(Span<byte> buffer)
    {
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (buffer[..count].ContainsAnyExcept((byte)0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a chunk that ends within the file starts here.</summary>
    private bool FitsAt(long position) => IsIdAt(position) && (long)ReadNumber(4) <= stream.Length - position - 8;

    private bool IsIdAt(long position)
    {
        if (position > stream.Length - 8)
        {
            return false;
        }

        stream.Position = position;
        return ReadId().All(letter => letter is >= ' ' and <= '~');
    }
}
