using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>Every saved parameter, in groups.</summary>
internal static class SettingsPage
{
    private const double RowHeight = 40;

    /// <param name="presets">Null where they are at hand already.</param>
    public static Control Create(Session session, ParameterControls controls, PresetBar? presets)
    {
        // Bypass, the one saved parameter of the main group, stands last with MIDI.
        var groups = Parameters.All.ToArray().Where(parameter => parameter.IsSaved).Select(parameter => parameter.Id)
            .ToLookup(ParameterGuide.GroupOf);
        var host = controls.Field(
            "OSC host",
            "The machine that OSC is sent to",
            () => session.Tables.OscHost.ToString(),
            text => session.SetOscHost(text.Trim()));
        List<Control> osc = [.. groups[ParameterGroup.Osc].Select(Row)];
        osc.Insert(1, Line("OSC host", host));
        Control last = Group(ParameterGuide.NameOf(ParameterGroup.Osc), osc, labelWidth: 140);
        if (presets is not null)
        {
            Grid save = Line("Save as", Widgets.Columns("*,Auto", presets.Name, presets.SaveButton));
            last = Widgets.Rows("Auto,*", last, Group("Presets", [Line("Load", presets.List), save], labelWidth: 80));
        }

        return Widgets.Columns(
            "*,1.15*,*",
            Widgets.Rows("Auto,*", Card(ParameterGroup.Tuning, 112), Card(ParameterGroup.Sound, 112)),
            Widgets.Rows(
                "Auto,*",
                Card(ParameterGroup.Midi, 200, groups[ParameterGroup.Main]),
                Card(ParameterGroup.Analysis, 200)),
            last);

        Control Row(ParameterId id) => Line(Parameters.Of(id).Name, controls.For(id));

        Border Card(ParameterGroup group, double labelWidth, params IEnumerable<ParameterId> more) =>
            Group(ParameterGuide.NameOf(group), groups[group].Concat(more).Select(Row), labelWidth);
    }

    private static Grid Line(string name, Control control)
    {
        var line = Widgets.Columns("Auto,*", Widgets.Label(name), control);
        line.Height = RowHeight;
        return line;
    }

    private static Border Group(string title, IEnumerable<Control> lines, double labelWidth)
    {
        var heading = Widgets.Label(title, isMuted: false);
        (heading.FontSize, heading.FontWeight, heading.Margin) = (20, FontWeight.SemiBold, new Thickness(0, 3, 0, 6));
        var stack = new StackPanel { Children = { heading } };
        foreach (var line in lines.Cast<Grid>())
        {
            line.ColumnDefinitions[0].MinWidth = labelWidth;
            stack.Children.Add(line);
        }

        return Widgets.Card(stack);
    }
}
