using System.Globalization;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Offline;

/// <summary>A parameter's value as a user types it, on the command line or in the window.</summary>
internal static class TypedValue
{
    /// <summary>A value out of range is refused, since clamping would hide a typing error.</summary>
    /// <param name="subject">What the error names.</param>
    public static float Of(Parameter parameter, string text, string subject)
    {
        Parameter unbounded = parameter with { Minimum = float.MinValue, Maximum = float.MaxValue };
        if (unbounded.TryParse(text, out float value) && value >= parameter.Minimum && value <= parameter.Maximum)
        {
            return value;
        }

        string expected = parameter.Choices.Length > 0
            ? string.Join(", ", parameter.Choices)
            : string.Create(CultureInfo.InvariantCulture, $"a number from {parameter.Minimum} to {parameter.Maximum}");
        throw new InputException(subject, $"expected {expected}, but found {TextFile.Quote(text)}");
    }
}
