using Avalonia.Controls;
using Avalonia.Input;
using Avalonia.Layout;
using RealtimeAnalysis.Live.Setup;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The list of presets, and a name under which to save the present tuning.</summary>
internal sealed class PresetBar
{
    private readonly Session session;
    private readonly Errands errands;
    private readonly string folder;
    private Preset? chosen, awaited;
    private string? nameToReplace;
    private bool isListing;

    public PresetBar(Session session, Errands errands, ParameterControls controls, string folder)
    {
        (this.session, this.errands, this.folder) = (session, errands, folder);
        List.SelectionChanged += (_, _) => errands.Run(Load);
        List.DropDownOpened += (_, _) => errands.Run(() => Fill(null));
        Name.KeyDown += (_, key) => errands.Run(() => key.Key == Key.Enter ? Save() : null);
        Name.TextChanged += (_, _) => nameToReplace = Name.Text?.Trim() == nameToReplace ? nameToReplace : null;
        SaveButton = Widgets.Button(
            "Save", "Save the tuning, your scales and any hosted instrument under this name", () => errands.Run(Save));
        session.Host.Answered += answer => errands.Run(() => ShowSaved(!answer.IsFailure));
        controls.OnShow(() => errands.Run(ForgetIfChanged));
        errands.Run(() => Fill(null));
    }

    public ComboBox List { get; } = new ComboBox
    {
        PlaceholderText = "Presets",
        IsTextSearchEnabled = false,
        HorizontalAlignment = HorizontalAlignment.Stretch,
    }.Named("Preset", "A way to tune. Output, voice and OSC stay as they are");

    public TextBox Name { get; } =
        new TextBox { PlaceholderText = "New preset", MinWidth = 0 }.Named("Preset name", "A name for your own preset");

    public Button SaveButton { get; }

    private string? Fill(Preset? shown)
    {
        string[] names = Preset.Names(folder);
        (isListing, chosen) = (true, shown);
        if (List.ItemsSource is not string[] listed || !listed.SequenceEqual(names))
        {
            List.ItemsSource = names;
        }

        List.SelectedItem = shown?.Name;
        isListing = false;
        return null;
    }

    private string? ForgetIfChanged() =>
        chosen?.Values.Any(each => Math.Abs(session[each.Id] - each.Value) > 0.01) == true ? Fill(null) : null;

    private string? Load()
    {
        if (isListing || List.SelectedItem is not string name)
        {
            return null;
        }

        var preset = Preset.Find(name, folder);
        if (preset.Tables is { } tables)
        {
            session.SetCustomSet(tables.CustomSet);
            session.SetScala(tables.ScalaName.ToString(), [.. tables.ScalaHertz]);
        }

        foreach (var (id, value) in preset.Values.Where(each => session[each.Id] != each.Value))
        {
            session[id] = value;
        }

        chosen = preset;
        if (preset.InstrumentPath is { } path)
        {
            if (session.Host.State is null)
            {
                return $"Loaded the tuning of {name}. Its instrument plays only in rta live.";
            }

            Ask(new HostRequest(RequestKind.LoadPreset, Text: path));
        }

        return $"Loaded the preset {name}.";
    }

    private string Save()
    {
        var preset = Preset.Take(Name.Text?.Trim() ?? "", id => session[id], session.Tables);

        // The second press counts only while the question is in sight.
        string question = $"There is a preset {preset.Name} already. Save again to replace it.";
        if (Preset.FileOf(preset.Name, folder) is not null
            && (nameToReplace != preset.Name || errands.Message != question))
        {
            nameToReplace = preset.Name;
            return question;
        }

        awaited = preset;
        if (session.Host.State is { IsHosting: true })
        {
            // The instrument's state is the host's, and may be far larger than a message.
            Ask(new HostRequest(RequestKind.SavePreset, Text: preset.PlaceIn(folder), Settings: preset.ToState()));
            return $"Saving {preset.Name}…";
        }

        string path = preset.Save(folder);
        ShowSaved(true);
        return $"Saved {path}.";
    }

    private string? ShowSaved(bool isSaved)
    {
        if (isSaved && awaited is not null && Preset.FileOf(awaited.Name, folder) is not null)
        {
            (nameToReplace, Name.Text) = (null, "");
            Fill(awaited);
        }

        awaited = null;
        return null;
    }

    private void Ask(HostRequest request)
    {
        if (!session.Host.Ask(request))
        {
            throw new InputException(request.Text, "the path is too long");
        }
    }
}
