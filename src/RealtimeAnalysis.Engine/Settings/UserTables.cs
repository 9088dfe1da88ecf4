using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>One number for each MIDI key, held in place.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[InlineArray(128)]
[Experimental("RTA001")]
public struct KeyTable
{
    private float first;
}

/// <summary>The settings that are more than a number.</summary>
/// <remarks>A plain value, which any thread may keep.</remarks>
[Experimental("RTA001")]
public struct UserTables
{
    /// <summary>The user's own scale.</summary>
    public LatticeSet CustomSet;

    /// <summary>What a Scala scale and its key map give each key. 0 is a key left silent; all zeros mean that none is loaded.</summary>
    public KeyTable ScalaHertz;

    /// <summary>What the Scala scale is called.</summary>
    public ShortText ScalaName;

    /// <summary>The name or address that OSC goes to.</summary>
    public ShortText OscHost;

    /// <summary>What a new engine has.</summary>
    public static UserTables Initial => new() { CustomSet = ScalePresets.Major, OscHost = new ShortText("127.0.0.1") };

    /// <summary>Whether a Scala scale is loaded.</summary>
    public readonly bool HasScala => ((ReadOnlySpan<float>)ScalaHertz).ContainsAnyExcept(0);

    /// <summary>The points that the settings choose. Scala has none, and stands on the twelve-note table until one is loaded.</summary>
    public readonly LatticeSet SetOf(ScaleChoice choice, int primeLimit) => (choice switch
    {
        ScaleChoice.Major => ScalePresets.Major,
        ScaleChoice.Minor => ScalePresets.Minor,
        ScaleChoice.Pentatonic => ScalePresets.Pentatonic,
        ScaleChoice.Ryukyu => ScalePresets.Ryukyu,
        ScaleChoice.Yo => ScalePresets.Yo,
        ScaleChoice.In => ScalePresets.In,
        ScaleChoice.Custom => CustomSet,
        _ => ScalePresets.TwelveNotes(primeLimit),
    }).Within(primeLimit);

    /// <summary>Keys whose frequency is missing, or not positive and finite, stay silent.</summary>
    public void SetScala(ShortText name, ReadOnlySpan<float> hertz)
    {
        ScalaName = name;
        for (int key = 0; key < 128; key++)
        {
            ScalaHertz[key] = key < hertz.Length && float.IsNormal(hertz[key]) && hertz[key] > 0 ? hertz[key] : 0;
        }
    }
}
