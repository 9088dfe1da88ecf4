using Avalonia;
using Avalonia.Automation;
using Avalonia.Controls;
using Avalonia.Controls.Primitives;
using Avalonia.Layout;
using Avalonia.Media;
using RealtimeAnalysis.Window.Drawing;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The window's ordinary controls, in its sizes and colours.</summary>
internal static class Widgets
{
    public const double Gap = 8;

    public static T Named<T>(this T control, string name, string? tip = null)
        where T : Control
    {
        AutomationProperties.SetName(control, name);
        ToolTip.SetTip(control, tip);

        // At the pointer, a tip at the screen's edge would slide over its own button and take the next click.
        ToolTip.SetPlacement(control, PlacementMode.Bottom);
        ToolTip.SetVerticalOffset(control, 0);

        // In a window of its own, a tip would catch the pointer whatever its style says.
        ToolTip.SetShouldUseOverlayLayer(control, true);
        control.VerticalAlignment = VerticalAlignment.Center;
        return control;
    }

    public static Button Button(string text, string tip, Action press)
    {
        var button = new Button { Content = text, Padding = new Thickness(11, 6) }.Named(text, tip);
        button.Click += (_, _) => press();
        return button;
    }

    public static ToggleButton Toggle(string text, string tip, Action press)
    {
        var button = new ToggleButton { Content = text, Padding = new Thickness(11, 6), HorizontalContentAlignment = HorizontalAlignment.Center }.Named(text, tip);
        button.Click += (_, _) => press();
        return button;
    }

    /// <summary>The chosen one of a group is filled and underlined, so that it does not stand out by colour alone.</summary>
    public static void ShowChosen(this ToggleButton button, bool isChosen)
    {
        button.IsChecked = isChosen;
        if (button.Content is not TextBlock text)
        {
            button.Content = text = new TextBlock { Text = (string?)button.Content };
        }

        text.TextDecorations = isChosen ? TextDecorations.Underline : null;
    }

    public static TextBlock Label(string text, bool isMuted = true) => new()
    {
        Text = text,
        Foreground = (isMuted ? Palette.Muted : Palette.Ink).Brush(),
        VerticalAlignment = VerticalAlignment.Center,
        TextTrimming = TextTrimming.CharacterEllipsis,
    };

    public static StackPanel Row(params IEnumerable<Control> children)
    {
        var row = new StackPanel { Orientation = Orientation.Horizontal, Spacing = Gap };
        row.Children.AddRange(children);
        return row;
    }

    /// <param name="sizes">As in <c>Auto,*,200</c>.</param>
    public static Grid Columns(string sizes, params Control[] children) => Fill(new Grid { ColumnDefinitions = new(sizes), ColumnSpacing = Gap }, Grid.ColumnProperty, children);

    public static Grid Rows(string sizes, params Control[] children) => Fill(new Grid { RowDefinitions = new(sizes), RowSpacing = Gap }, Grid.RowProperty, children);

    public static Border Card(Control child) => new() { Child = child, Background = Palette.Panel.Brush(), CornerRadius = new CornerRadius(10), Padding = new Thickness(14, 8) };

    /// <summary>A control with its name before it, for a <see cref="Group"/>.</summary>
    public static Grid Line(string name, Control control)
    {
        Grid line = Columns("Auto,*", Label(name), control);
        line.Height = 40;
        return line;
    }

    /// <summary>A card with a heading. The names of its lines take one width.</summary>
    public static Border Group(string title, double labelWidth, IEnumerable<Control> lines)
    {
        TextBlock heading = Label(title, isMuted: false);
        (heading.FontSize, heading.FontWeight, heading.Margin) = (20, FontWeight.SemiBold, new Thickness(0, 3, 0, 6));
        var stack = new StackPanel { Children = { heading } };
        foreach (Control line in lines)
        {
            (line as Grid)?.ColumnDefinitions[0].MinWidth = labelWidth;
            stack.Children.Add(line);
        }

        return Card(stack);
    }

    private static Grid Fill(Grid grid, AttachedProperty<int> place, Control[] children)
    {
        foreach (var (index, child) in children.Index())
        {
            child.SetValue(place, index);
            grid.Children.Add(child);
        }

        return grid;
    }
}
