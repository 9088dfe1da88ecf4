using Avalonia;
using Avalonia.Controls;
using Avalonia.Media;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Window.Model;
using static RealtimeAnalysis.Engine.ParameterId;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>Every saved parameter, in groups.</summary>
internal static class SettingsPage
{
    private const double RowHeight = 42;

    private static readonly ParameterId[] Midi = [Output, MpeBendRange, MultichannelBendRange, MpeInput, Drums, Bypass];
    private static readonly ParameterId[] Analysis = [Partials, ParameterId.Window, Memory, HeightSource];
    private static readonly ParameterId[] Sound = [Voice, VoiceLevel, StripDelay];

    public static Control Create(Session session, ParameterControls controls)
    {
        // What no other group names is tuning or OSC, so a new parameter cannot be left out.
        var rest = Parameters.All.ToArray().Where(parameter => parameter.IsSaved).Select(parameter => parameter.Id).Except([.. Midi, .. Analysis, .. Sound])
            .ToLookup(id => Parameters.Of(id).Use == ParameterUse.Setup);
        var host = controls.Field("OSC host", () => session.Tables.OscHost.ToString(), text => session.SetOscHost(text.Trim()));
        List<Control> osc = [.. rest[true].Select(Row)];
        osc.Insert(1, Line("OSC host", host));
        return Widgets.Columns(
            "*,1.15*,*",
            Widgets.Rows("Auto,*", Group("Tuning", rest[false].Select(Row)), Group("Built-in voice", Sound.Select(Row))),
            Widgets.Rows("Auto,*", Group("MIDI", Midi.Select(Row), labelWidth: 200), Group("Analysis", Analysis.Select(Row), labelWidth: 200)),
            Group("OSC", osc, labelWidth: 140));

        Control Row(ParameterId id) => Line(Parameters.Of(id).Name, controls.For(id));
    }

    private static Grid Line(string name, Control control)
    {
        var line = Widgets.Columns("Auto,*", Widgets.Label(name), control);
        line.Height = RowHeight;
        return line;
    }

    private static Border Group(string title, IEnumerable<Control> lines, double labelWidth = 112)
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
