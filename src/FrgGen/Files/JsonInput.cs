using System.Text.Json;

namespace FrgGen.Files;

/// <summary>Reads the JSON of saved files, and says what is wrong with one that is damaged.</summary>
internal static class JsonInput
{
    /// <param name="path">The file.</param>
    /// <param name="purpose">What the caller wants to do with it, for a message.</param>
    /// <param name="take">Takes what is wanted from the open file.</param>
    public static T Read<T>(string path, string purpose, Func<JsonElement, T> take)
    {
        ArgumentNullException.ThrowIfNull(path);
        var text = TextFile.Read(path, SizeLimit.FixedPoint).Replace('\u00A0', ' ');
        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return take(document.RootElement);
        }
        catch (JsonException exception)
        {
            var cause =
                string.IsNullOrWhiteSpace(text) ? "it is empty"
                : !text.TrimStart().StartsWith('{') ? "it is not JSON, and so not a saved fixed point or flow"
                : exception.LineNumber is { } line ? $"its JSON is truncated or damaged at line {line + 1}"
                : "it is damaged: a key appears twice";
            throw new IOException($"Cannot {purpose} '{path}': {cause}.", exception);
        }
        catch (FormatException exception)
        {
            throw new IOException($"Cannot {purpose} '{path}': {exception.Message}.", exception);
        }
    }

    public static FormatException Damaged(string how) => new("it is damaged: " + how);

    public static JsonElement Member(JsonElement parent, string name, JsonValueKind kind) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var member)
        && member.ValueKind == kind
            ? member
            : throw Damaged($"\"{name}\" is missing, or is not of the type {Json.Name(kind)}");

    public static DoubleDouble ToNumber(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Number && DecimalText.TryParse(element.GetRawText(), out var value)
            ? value
            : throw Damaged($"\"{name}\" holds something that is not a finite number");

    public static DoubleDouble Number(JsonElement parent, string name) =>
        ToNumber(Member(parent, name, JsonValueKind.Number), name);

    public static DoubleDouble? Optional(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null
            ? ToNumber(member, name)
            : null;

    /// <summary>A bare solve does not know its errors.</summary>
    public static double Error(JsonElement parent, string name) => Optional(parent, name)?.High ?? double.NaN;

    public static DoubleDouble[] Numbers(JsonElement array, string name) =>
        array.ValueKind == JsonValueKind.Array
            ? [.. array.EnumerateArray().Select(element => ToNumber(element, name))]
            : throw Damaged($"\"{name}\" is not a list");

    public static string Text(JsonElement parent, string name) =>
        Member(parent, name, JsonValueKind.String).GetString()!;

    public static T Choice<T>(JsonElement parent, string name)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetValues<T>().Select(value => Json.Name(value))];
        var index = Array.IndexOf(names, Text(parent, name));
        return index >= 0
            ? Enum.GetValues<T>()[index]
            : throw Damaged($"\"{name}\" is neither {string.Join(" nor ", names)}");
    }

    public static bool HasFormat(JsonElement root, string name) =>
        root.ValueKind == JsonValueKind.Object
        && root.TryGetProperty("format", out var format)
        && format.ToString() == name;

    public static void CheckVersion(JsonElement root, int known)
    {
        var version = Number(root, "version");
        if (version.High > known)
        {
            throw new FormatException(
                $"it has format version {version}, which is newer than this frggen's version {known}. Update frggen"
            );
        }

        if (version.High < 1 || !Real.IsWhole(version))
        {
            throw Damaged($"there is no format version {version}");
        }
    }

    /// <summary>The settings of the equations.</summary>
    public static SolveOptions Settings(JsonElement root) =>
        new()
        {
            N = Number(root, "N"),
            Dimension = Number(root, "d"),
            Regulator = ToRegulator(Text(root, "regulator")),
            Alpha = Number(root, "alpha"),
            RhoEta = Number(root, "rho_eta"),
            Parameters = Member(root, "parameters", JsonValueKind.Object)
                .EnumerateObject()
                .ToDictionary(entry => entry.Name, entry => ToNumber(entry.Value, entry.Name))
                .AsReadOnly(),
        };

    /// <summary>Null for one that a program has defined, of which the file has only the name.</summary>
    private static Regulator? ToRegulator(string name)
    {
        try
        {
            return Regulator.Parse(name) is var regulator && regulator.Name == name ? regulator : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
