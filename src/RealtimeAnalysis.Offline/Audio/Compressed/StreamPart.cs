namespace RealtimeAnalysis.Offline.Audio.Compressed;

/// <summary>A stretch of another stream, for a decoder that must see no more. It does not own that stream.</summary>
internal sealed class StreamPart(Stream whole, long start, long length) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        if (Position >= length)
        {
            return 0;
        }

        whole.Position = start + Position;
        int count = whole.Read(buffer[..(int)Math.Min(buffer.Length, length - Position)]);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + (origin switch { SeekOrigin.Current => Position, SeekOrigin.End => length, _ => 0 });

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
