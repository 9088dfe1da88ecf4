namespace RealtimeAnalysis.Engine.Osc;

/// <summary>The OSC addresses that live-coders use. docs/osc.md gives their arguments.</summary>
internal static class Addresses
{
    public static ReadOnlySpan<byte> Roughness => "/rta/roughness"u8;

    public static ReadOnlySpan<byte> Chroma => "/rta/chroma"u8;

    public static ReadOnlySpan<byte> Heights => "/rta/heights"u8;

    /// <summary>The degree follows.</summary>
    public static ReadOnlySpan<byte> Diagram => "/rta/diagram/"u8;

    public static ReadOnlySpan<byte> Key => "/rta/key"u8;

    public static ReadOnlySpan<byte> Reference => "/rta/reference"u8;

    public static ReadOnlySpan<byte> Affinity => "/rta/affinity"u8;

    public static ReadOnlySpan<byte> Notes => "/rta/notes"u8;

    /// <summary>The parameter's key follows.</summary>
    public static ReadOnlySpan<byte> Parameter => "/rta/parameter/"u8;

    public static ReadOnlySpan<byte> Tidal => "/ctrl"u8;
}
