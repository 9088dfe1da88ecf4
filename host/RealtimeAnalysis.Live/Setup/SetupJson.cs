using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using RealtimeAnalysis.Live.Hosting;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>The JSON of all that the host stores, and exchanges with its windows.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    WriteIndented = true)]
[JsonSerializable(typeof(HostState))]
[JsonSerializable(typeof(HostRequest))]
[JsonSerializable(typeof(StoredSetup))]
[JsonSerializable(typeof(StoredPreset))]
[JsonSerializable(typeof(StoredInstrument))]
[JsonSerializable(typeof(ScannedFiles))]
internal sealed partial class SetupJson : JsonSerializerContext
{
    public static T? TryRead<T>(byte[] json, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
