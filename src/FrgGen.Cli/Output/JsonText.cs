using System.Text.Json;
using System.Text.Json.Nodes;

namespace FrgGen.Cli.Output;

/// <summary>The JSON of the commands that list things. That of results comes from the library.</summary>
internal static class JsonText
{
    private static readonly JsonSerializerOptions Layout = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(JsonObject json) => json.ToJsonString(Layout) + "\n";

    public static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonArray List(IEnumerable<string> items) => List(items.Select(item => JsonValue.Create(item)));
}
