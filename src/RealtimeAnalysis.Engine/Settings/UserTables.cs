using System.Runtime.CompilerServices;
using RealtimeAnalysis.Models.Lattice;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>One number for each MIDI key, held in place.</summary>
[InlineArray(128)]
internal struct KeyTable
{
    private float first;
}

/// <summary>The settings that are more than a number.</summary>
internal struct UserTables
{
    public LatticeSet CustomSet;

    /// <summary>What a Scala scale and its key map give each key. 0 is a key left silent; all zeros mean that none is loaded.</summary>
    public KeyTable ScalaHertz;

    public ShortText ScalaName;
    public ShortText OscHost;

    public static UserTables Initial => new() { CustomSet = ScalePresets.Major, OscHost = new ShortText("127.0.0.1") };

    public readonly bool HasScala => ((ReadOnlySpan<float>)ScalaHertz).ContainsAnyExcept(0);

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
