using Avalonia.Controls;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Engine.Settings;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>Every saved parameter, in groups.</summary>
internal static class SettingsPage
{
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
        osc.Insert(1, Widgets.Line("OSC host", host));
        Control last = Widgets.Group(ParameterGuide.NameOf(ParameterGroup.Osc), labelWidth: 140, osc);
        if (presets is not null)
        {
            Grid save = Widgets.Line("Save as", Widgets.Columns("*,Auto", presets.Name, presets.SaveButton));
            Grid load = Widgets.Line("Load", presets.List);
            last = Widgets.Rows("Auto,*", last, Widgets.Group("Presets", labelWidth: 80, [load, save]));
        }

        return Widgets.Columns(
            "*,1.15*,*",
            Widgets.Rows("Auto,*", Card(ParameterGroup.Tuning, 112), Card(ParameterGroup.Sound, 112)),
            Widgets.Rows(
                "Auto,*",
                Card(ParameterGroup.Midi, 200, groups[ParameterGroup.Main]),
                Card(ParameterGroup.Analysis, 200)),
            last);

        Control Row(ParameterId id) => Widgets.Line(Parameters.Of(id).Name, controls.For(id));

        Border Card(ParameterGroup group, double labelWidth, params IEnumerable<ParameterId> more) =>
            Widgets.Group(ParameterGuide.NameOf(group), labelWidth, groups[group].Concat(more).Select(Row));
    }
}
