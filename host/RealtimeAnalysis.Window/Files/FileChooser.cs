using Avalonia.Controls;
using Avalonia.Platform.Storage;

namespace RealtimeAnalysis.Window.Files;

/// <summary>Asks the user for files. Both calls give null if the user cancels.</summary>
internal interface IFileChooser
{
    Task<string?> OpenAsync(string title, string[] patterns);

    Task<string?> SaveAsync(string title, string name, string? folder = null);
}

/// <summary>The system's dialogs, or Avalonia's where there are none.</summary>
internal sealed class SystemFileChooser(TopLevel window) : IFileChooser
{
    public async Task<string?> OpenAsync(string title, string[] patterns)
    {
        var options = new FilePickerOpenOptions { Title = title, FileTypeFilter = [new(string.Join(" ", patterns)) { Patterns = patterns }, FilePickerFileTypes.All] };
        return await window.StorageProvider.OpenFilePickerAsync(options) is [var file, ..] ? file.TryGetLocalPath() : null;
    }

    public async Task<string?> SaveAsync(string title, string name, string? folder = null)
    {
        var options = new FilePickerSaveOptions
        {
            Title = title,
            SuggestedFileName = name,
            DefaultExtension = Path.GetExtension(name)[1..],
            ShowOverwritePrompt = true,
            SuggestedStartLocation = folder is null ? null : await window.StorageProvider.TryGetFolderFromPathAsync(folder),
        };
        return (await window.StorageProvider.SaveFilePickerAsync(options))?.TryGetLocalPath();
    }
}
