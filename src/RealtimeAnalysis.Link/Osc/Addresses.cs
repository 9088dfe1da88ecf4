namespace RealtimeAnalysis.Link.Osc;

/// <summary>The OSC addresses that live-coders use. docs/osc.md gives their arguments.</summary>
internal static class Addresses
{
    /// <summary>The reading's name follows.</summary>
    public static ReadOnlySpan<byte> Reading => "/rta/"u8;

    /// <summary>The parameter's key follows.</summary>
    public static ReadOnlySpan<byte> Parameter => "/rta/parameter/"u8;

    public static ReadOnlySpan<byte> Tidal => "/ctrl"u8;
}
