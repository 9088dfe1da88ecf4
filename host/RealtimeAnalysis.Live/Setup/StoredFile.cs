using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>The content of a JSON file with a version.</summary>
internal interface IStored
{
    /// <summary>The newest that this release reads, and the one that it writes.</summary>
    static abstract int LatestVersion { get; }

    /// <summary>What makes it unusable, or null.</summary>
    string? FindFlaw();
}

/// <summary>
/// A file that the host keeps for its user, and never loses in silence. A damaged one is moved aside. One that is from
/// a newer release, or cannot be read or moved, stays as it is and is not written.
/// </summary>
internal sealed class StoredFile<T>(string path, JsonTypeInfo<T> type)
    where T : class, IStored
{
    /// <summary>An instrument's state may hold its samples.</summary>
    public const int MostBytes = 1 << 28;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public string Path => path;

    /// <summary>What the user must be told of the latest <see cref="Load"/>, or null.</summary>
    public string? Trouble { get; private set; }

    public bool IsWritable { get; private set; } = true;

    /// <summary>Null if there is no such file, or with <see cref="Trouble"/>.</summary>
    public T? Load()
    {
        (Trouble, IsWritable) = (null, true);
        try
        {
            try
            {
                return File.Exists(path) ? Read() : null;
            }
            catch (JsonException damage)
            {
                string aside = string.Create(
                    CultureInfo.InvariantCulture, $"{path}.damaged-{DateTime.Now:yyyyMMdd-HHmmss-fff}");
                File.Move(path, aside);
                Trouble = $"{path} is damaged ({Describe(damage)}), so it is not used. It is kept as {aside}.";
            }
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            string cause = (failure as InputException ?? InputException.From(path, failure)).Message;
            (Trouble, IsWritable) = ($"{cause}. It is left as it is, and nothing is saved to it.", false);
        }

        return null;
    }

    /// <exception cref="JsonException">It is damaged.</exception>
    /// <exception cref="InputException">It is too large, or from a newer release.</exception>
    public T Read()
    {
        if (new FileInfo(path).Length > MostBytes)
        {
            throw new InputException(path, $"is over {MostBytes >> 20} MB");
        }

        byte[] bytes = File.ReadAllBytes(path);
        bool isPlain = bytes is [(byte)'{', not 0, .., not 0x1A] && Utf8.IsValid(bytes);
        using var json = JsonDocument.Parse(isPlain ? bytes : Encoding.UTF8.GetBytes(TextFile.Decode(bytes)), Lenient);
        if (json.RootElement.ValueKind != JsonValueKind.Object
            || !json.RootElement.TryGetProperty("version", out JsonElement stated)
            || stated.ValueKind != JsonValueKind.Number || !stated.TryGetInt32(out int version) || version < 1)
        {
            throw new JsonException("it has no whole number as its version");
        }

        T content = version <= T.LatestVersion
            ? json.Deserialize(type)!
            : throw new InputException(path, $"is from a newer release (format {version})");
        return content.FindFlaw() is { } flaw ? throw new JsonException(flaw) : content;
    }

    /// <exception cref="InputException">It could not be written, and is as it was.</exception>
    public void Save(T content)
    {
        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputException.From(path, failure);
        }

        AtomicFile.Write(path, stream =>
        {
            JsonSerializer.Serialize(stream, content, type);
            stream.Write("\n"u8);
            if (stream.Length > MostBytes)
            {
                throw new InputException(path, $"would be over {MostBytes >> 20} MB");
            }
        });
    }

    /// <summary>Where or how it is damaged, in a few words.</summary>
    public static string Describe(JsonException damage) =>
        damage.Path is { Length: > 2 } member ? $"at {member[2..]}"
        : damage.Path is not null ? "a member is missing"
        : damage.LineNumber is { } line ? $"at line {line + 1}"
        : damage.Message;
}
