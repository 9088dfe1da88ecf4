using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace RealtimeAnalysis.Engine.Settings;

/// <summary>How a host treats a parameter.</summary>
[Experimental("RTA001")]
public enum ParameterUse
{
    /// <summary>Saved, and open to automation.</summary>
    Automatable,

    /// <summary>Saved, but not for automation: it reaches outside the engine.</summary>
    Setup,

    /// <summary>A button: it returns to 0 by itself and is not saved.</summary>
    Momentary,

    /// <summary>A measurement, which only the engine sets.</summary>
    ReadOnly,
}

/// <summary>One row of the table that plugins, window, command line and OSC all read. Nothing here allocates.</summary>
/// <param name="Key">Its name in OSC addresses.</param>
/// <remarks>Any thread.</remarks>
[Experimental("RTA001")]
public sealed record Parameter(ParameterId Id, string Key, string Name, float Minimum, float Maximum, float Default)
{
    /// <summary>Empty if it has none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The name of each value from 0, or empty if the value is a quantity.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>With none, the parameter takes whole numbers only.</summary>
    public int Decimals { get; init; }

    /// <summary>How a host treats it.</summary>
    public ParameterUse Use { get; init; }

    /// <summary>Whether saved state holds it.</summary>
    public bool IsSaved => Use <= ParameterUse.Setup;

    /// <summary>Whether it is just off or on.</summary>
    public bool IsSwitch => Choices is ["Off", "On"];

    /// <summary>One less than the number of values, or 0 if it is continuous.</summary>
    public int Steps => Decimals == 0 ? (int)(Maximum - Minimum) : 0;

    /// <summary>The nearest value that it can take; the default for NaN.</summary>
    public float Constrain(double value) => double.IsNaN(value) ? Default : (float)Math.Clamp(Decimals == 0 ? Math.Round(value) : value, Minimum, Maximum);

    /// <summary>
    /// The value that a number from OSC means. In a list of numbers, such as the prime limits, one past the last place
    /// means the choice of that name.
    /// </summary>
    public float FromNumber(double number)
    {
        for (int choice = 0; choice < Choices.Length && number > Maximum; choice++)
        {
            if (int.TryParse(Choices[choice], CultureInfo.InvariantCulture, out int name) && name == number)
            {
                return choice;
            }
        }

        return Constrain(number);
    }

    /// <summary>A value as a share of the range, as VST3 has it.</summary>
    public double ToNormalized(double value) => (Constrain(value) - (double)Minimum) / (Maximum - (double)Minimum);

    /// <summary>The value at a share of the range. Steps have equal shares.</summary>
    public float FromNormalized(double share) => Constrain(Minimum + (Steps > 0 ? Math.Floor(share * (Steps + 1)) : share * (Maximum - (double)Minimum)));

    /// <summary>Writes the value without its unit, and returns the length. 32 characters are enough.</summary>
    public int Format(double value, Span<char> text)
    {
        float constrained = Constrain(value);
        if (Choices.Length > 0)
        {
            return Choices[(int)constrained].TryCopyTo(text) ? Choices[(int)constrained].Length : 0;
        }

        // Adding zero turns a negative zero into a plain one.
        (Math.Round(constrained, Decimals) + 0.0).TryFormat(text, out int length, ['F', (char)('0' + Decimals)], CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>Reads a choice's name in any case, or a number with a point or a comma, and with or without its unit.</summary>
    public bool TryParse(ReadOnlySpan<char> text, out float value)
    {
        text = text.Trim();
        for (int choice = 0; choice < Choices.Length; choice++)
        {
            if (text.Equals(Choices[choice], StringComparison.OrdinalIgnoreCase))
            {
                value = choice;
                return true;
            }
        }

        value = Default;
        Span<char> number = stackalloc char[32];
        text = text.EndsWith(Unit, StringComparison.OrdinalIgnoreCase) ? text[..^Unit.Length] : text;
        if ((Choices.Length > 0 && !IsSwitch) || text.Length > number.Length)
        {
            return false;
        }

        text.Replace(number, ',', '.');
        bool isNumber = double.TryParse(number[..text.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) && double.IsFinite(parsed);
        value = isNumber ? Constrain(parsed) : value;
        return isNumber;
    }
}
