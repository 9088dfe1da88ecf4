using System.Text;
using Avalonia.Controls;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Window.Files;
using RealtimeAnalysis.Window.Model;

namespace RealtimeAnalysis.Window.Chrome;

/// <summary>The buttons that choose what the diagrams are compared with, and that export a view.</summary>
internal sealed class FileActions
{
    // A picture of a 1280 x 720 window is fit for print or a slide at this scale.
    private const double PictureScale = 2;

    private readonly Session session;
    private readonly IFileChooser chooser;
    private readonly Errands errands;
    private readonly Func<Page> page;
    private readonly Button forget, data;

    public FileActions(Session session, IFileChooser chooser, Errands errands, Func<Page> page)
    {
        (this.session, this.chooser, this.errands, this.page) = (session, chooser, errands, page);
        forget = Widgets.Button("Clear", "Stop comparing", () => session.Reference = null);
        data = Widgets.Button("CSV…", "Save this view's numbers", () => errands.Run(SaveDataAsync));
        Content = Widgets.Row(
            Widgets.Button("Freeze", "Compare the diagrams with this moment (F9)", Freeze),
            Widgets.Button("Compare…", "Compare the diagrams with a MIDI or audio file", () => errands.Run(CompareAsync)),
            forget,
            Widgets.Button("PNG…", "Save this view as a picture", () => errands.Run(SavePictureAsync)),
            data);
    }

    public Control Content { get; }

    public void Show() => (forget.IsEnabled, data.IsEnabled) = (session.Reference is not null, page().Data is not null);

    public void Freeze()
    {
        if (session.Now != Moment.Silence)
        {
            session.Reference = new Reference($"the moment at {DateTime.Now:HH:mm:ss}", session.Now.Diagrams);
        }
    }

    private async Task<string?> CompareAsync()
    {
        if (await chooser.OpenAsync("Compare with a piece", ["*.mid", "*.midi", "*.wav", "*.flac", "*.ogg", "*.mp3", "*.aiff", "*.aif"]) is not { } path)
        {
            return null;
        }

        string name = TextFile.Printable(Path.GetFileName(path));
        string? warning = null;
        errands.Say($"Reading {name}…");
        session.Reference = await Task.Run(() => Reference.OfPiece(name, path, text => warning = text));
        return warning ?? $"Comparing with {name}.";
    }

    private async Task<string?> SavePictureAsync()
    {
        // The music goes on while the dialog is open, so the moment of the click is kept first.
        byte[] picture = Picture.Of(page().Content, PictureScale);
        return await SaveAsync("Save the view", $"{page().Name}.png", picture);
    }

    private Task<string?> SaveDataAsync() => SaveAsync("Save the numbers", $"{page().Name}.csv", Encoding.UTF8.GetBytes(string.Concat(page().Data!().Select(line => line + "\n"))));

    private async Task<string?> SaveAsync(string title, string name, byte[] bytes)
    {
        if (await chooser.SaveAsync(title, name) is not { } path)
        {
            return null;
        }

        AtomicFile.Write(path, stream => stream.Write(bytes));
        return $"Saved {path}.";
    }
}
