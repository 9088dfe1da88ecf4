using Avalonia.Controls;
using RealtimeAnalysis.Engine;
using RealtimeAnalysis.Models.Lattice;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;
using RealtimeAnalysis.Window.Views;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The scale editor's controls: presets, the tonic, the plane of the lattice, and Scala files.</summary>
internal sealed class ScaleBar(Session session, IFileChooser chooser, Errands errands, string presetFolder)
{
    private static readonly (string Name, LatticePoint Origin)[] Planes =
    [
        ("3 and 5", default), ("× 7", new(0, 0, 1)), ("÷ 7", new(0, 0, -1)), ("× 11", new(0, 0, 0, 1)), ("÷ 11", new(0, 0, 0, -1)), ("× 13", new(0, 0, 0, 0, 1)), ("÷ 13", new(0, 0, 0, 0, -1)),
    ];

    private readonly ComboBox presets =
        new ComboBox { PlaceholderText = "My presets", Width = 150, IsTextSearchEnabled = false }
        .Named("My presets", "The scales that you have saved");
    private string[] presetPaths = [];
    private string? scalePath;

    public Control Create(ParameterControls controls, ScaleEditorView editor)
    {
        var plane = new ComboBox { ItemsSource = Planes.Select(each => each.Name).ToList(), SelectedIndex = 0, Width = 112, IsTextSearchEnabled = false }
            .Named("Plane", "The plane of the lattice that is shown");
        plane.SelectionChanged += (_, _) =>
        {
            editor.Plane = Planes[Math.Max(0, plane.SelectedIndex)].Origin;
            editor.InvalidateVisual();
        };
        presets.SelectionChanged += (_, _) => errands.Run(() => presets.SelectedIndex < 0 ? null : Load(presetPaths[presets.SelectedIndex]));
        presets.DropDownOpened += (_, _) => errands.Run(ListPresets);
        errands.Run(ListPresets);
        return Widgets.Columns(
            "Auto,*,Auto,90,Auto,124,Auto",
            Widgets.Label("Scale"),
            controls.For(ParameterId.Scale),
            Widgets.Label("on"),
            controls.For(ParameterId.Tonic),
            Widgets.Label("Keys"),
            controls.For(ParameterId.Mode),
            Widgets.Row(
                Widgets.Label("Primes"),
                plane,
                presets,
                Widgets.Button("Load…", "Load a Scala scale", () => errands.Run(LoadAsync)),
                Widgets.Button("Key map…", "Lay the loaded Scala scale on the keys by a .kbm file", () => errands.Run(LoadMapAsync)),
                Widgets.Button("Save…", "Save the set as a Scala file; in the folder that opens, it is a preset", () => errands.Run(SaveAsync))));
    }

    private string? ListPresets()
    {
        presets.SelectedIndex = -1;
        presetPaths = ScaleFiles.PresetsIn(presetFolder);
        presets.ItemsSource = presetPaths.Select(Path.GetFileNameWithoutExtension).ToList();
        return null;
    }

    private string Load(string path, string? mapPath = null)
    {
        ScaleFiles.Load(session, path, mapPath);
        scalePath = path;
        return $"Loaded {Path.GetFileName(mapPath ?? path)}.";
    }

    private async Task<string?> LoadAsync() => await chooser.OpenAsync("Load a scale", ["*.scl", "*.ascl", "*.tun"]) is { } path ? Load(path) : null;

    private async Task<string?> LoadMapAsync() =>
        scalePath is null ? "Load a Scala scale first, and then its key map."
        : await chooser.OpenAsync("Load a Scala key map", ["*.kbm"]) is { } path ? Load(scalePath, path)
        : null;

    private async Task<string?> SaveAsync()
    {
        if (session.Scale.TableName is { } table)
        {
            throw new InputException(table, "is a table from a Scala file; only lattice sets are saved");
        }

        Directory.CreateDirectory(presetFolder);
        if (await chooser.SaveAsync("Save the scale", "scale.scl", presetFolder) is not { } path)
        {
            return null;
        }

        var set = session.Scale.Set;
        ScaleFiles.Save(set, path);
        ListPresets();
        return $"Saved {path}{(set.Contains(default) ? "" : ", with the lowest point as 1/1")}.";
    }
}
