using System.Text;
using System.Text.Json;

namespace FrgGen.Files;

/// <summary>Writes JSON in which numbers keep all their digits.</summary>
internal static class Json
{
    public static string Object(Action<Utf8JsonWriter> members)
    {
        var buffer = new System.Buffers.ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    public static void Object(this Utf8JsonWriter json, string name, Action members)
    {
        json.WriteStartObject(name);
        members();
        json.WriteEndObject();
    }

    public static void ObjectOrNull<T>(this Utf8JsonWriter json, string name, T? item, Action<T> members)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.Object(name, () => members(item));
    }

    /// <summary>A list of objects.</summary>
    public static void Array<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    /// <summary>A member of an enum as files and flags spell it.</summary>
    public static string Name(Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>Null stands for a number that does not exist.</summary>
    public static void Number(this Utf8JsonWriter json, string name, DoubleDouble? value) =>
        json.Raw(name, value is { } known && double.IsFinite(known.High) ? known.ToString() : "null");

    /// <summary>Some numbers, and then their errors under the same names.</summary>
    public static void WithErrors(this Utf8JsonWriter json, params (string Name, ValueWithError? Number)[] numbers)
    {
        System.Array.ForEach(numbers, entry => json.Number(entry.Name, entry.Number?.Value));
        json.Object("errors", () =>
            System.Array.ForEach(numbers, entry => json.Number(entry.Name, entry.Number?.Error))
        );
    }

    /// <summary>A list on one line.</summary>
    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<DoubleDouble> values) =>
        json.Raw(name, $"[{string.Join(", ", values)}]");

    /// <summary>A list of lists, with each on one line.</summary>
    public static void Matrix(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<double>> rows) =>
        json.Raw(
            name,
            $"[{string.Join(",", rows.Select(row => $"\n    [{string.Join(", ", row.Select(entry => (DoubleDouble)entry))}]"))}\n  ]"
        );

    private static void Raw(this Utf8JsonWriter json, string name, string text)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(text, skipInputValidation: true);
    }
}
