using Avalonia.Input;

namespace RealtimeAnalysis.Window.Model;

/// <summary>The computer keyboard as a piano. Keys count by position, so every layout plays alike.</summary>
internal sealed class TypingPiano(Player player)
{
    private const string Letters = "AWSEDFTGYHUJKOLP;'";
    private const int Velocity = 90;

    private static readonly PhysicalKey[] Positions =
    [
        PhysicalKey.A, PhysicalKey.W, PhysicalKey.S, PhysicalKey.E, PhysicalKey.D, PhysicalKey.F, PhysicalKey.T, PhysicalKey.G, PhysicalKey.Y,
        PhysicalKey.H, PhysicalKey.U, PhysicalKey.J, PhysicalKey.K, PhysicalKey.O, PhysicalKey.L, PhysicalKey.P, PhysicalKey.Semicolon, PhysicalKey.Quote,
    ];

    // The note that each key or finger started, which outlasts a change of octave.
    private readonly Dictionary<object, int> held = [];
    private bool isSustaining;

    public int LowestKey { get; private set; } = 60;

    public static string LetterOf(int step) => step < Letters.Length ? Letters[step].ToString() : "";

    /// <summary>Says whether the key was the piano's.</summary>
    public bool KeyDown(PhysicalKey key)
    {
        if (Array.IndexOf(Positions, key) is >= 0 and int step)
        {
            Press(key, step);
            return true;
        }

        if (key is PhysicalKey.ShiftLeft or PhysicalKey.ShiftRight)
        {
            Sustain(true);
        }

        int octaves = key switch { PhysicalKey.Z => -1, PhysicalKey.X => 1, _ => 0 };
        LowestKey = Math.Clamp(LowestKey + (12 * octaves), 24, 96);
        return octaves != 0;
    }

    public void KeyUp(PhysicalKey key)
    {
        Release(key);
        if (key is PhysicalKey.ShiftLeft or PhysicalKey.ShiftRight)
        {
            Sustain(false);
        }
    }

    public void Press(object finger, int step)
    {
        // A held key repeats, and a note that another finger holds is not struck again.
        int key = LowestKey + step;
        if (!held.ContainsValue(key) && held.TryAdd(finger, key))
        {
            player.NoteOn(key, Velocity);
        }
    }

    public void Release(object finger)
    {
        if (held.Remove(finger, out int key))
        {
            player.NoteOff(key);
        }
    }

    /// <summary>For when the window loses the keyboard, and so will never hear the keys come up.</summary>
    public void ReleaseAll()
    {
        foreach (object finger in held.Keys.ToList())
        {
            Release(finger);
        }

        Sustain(false);
    }

    private void Sustain(bool isDown)
    {
        if (isSustaining != isDown)
        {
            isSustaining = isDown;
            player.Sustain(isDown);
        }
    }
}
