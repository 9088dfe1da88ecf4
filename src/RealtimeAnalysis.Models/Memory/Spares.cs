using System.Diagnostics.CodeAnalysis;

namespace RealtimeAnalysis.Models.Memory;

/// <summary>
/// Keeps the large managed parts of instances that are gone, for the next. All instances in a DAW share one heap, and
/// their garbage would bring on a collection that stops them all. It holds no more than were once in use together.
/// </summary>
/// <remarks>Any thread but the audio thread: it locks.</remarks>
/// <param name="make">Called when there is no spare.</param>
[Experimental("RTA001")]
public sealed class Spares<T>(Func<T> make) where T : class
{
    private readonly Stack<T> kept = new();
    private readonly Lock gate = new();

    /// <summary>A new one, or one as its last user left it.</summary>
    public T Take()
    {
        lock (gate)
        {
            return kept.TryPop(out T? spare) ? spare : make();
        }
    }

    /// <summary>Takes back one that nothing will touch again.</summary>
    public void Return(T spare)
    {
        lock (gate)
        {
            kept.Push(spare);
        }
    }
}
