using System.Text.Json;
using FrgGen.Arithmetic;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Output;

namespace FrgGen.Cli.Files;

/// <summary>A saved fixed point. docs/files.md gives the format, which every later version must still open.</summary>
internal static class FixedPointFile
{
    private const string Format = "frggen-fixed-point";
    private const int Version = 1;

    public static void Write(string path, Solution solution, SolveOptions options) => TextFile.Write(path, Json.Object(json =>
    {
        void Values(string name, IEnumerable<DoubleDouble> values) =>
            json.Raw(name, $"[{string.Join(", ", values.Select(value => options.Precision == Precision.Double ? value.High : value))}]");
        void Functions(string name, Profile profile) => json.Object(name, () => profile.Names.Zip(profile.Values).ToList().ForEach(function => Values(function.First, function.Second)));

        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        SolutionJson.Write(json, solution, options);
        json.WriteString("normalized", solution.FixedPoint.Normalized);
        Values("rho", solution.FixedPoint.Mesh<DoubleDouble>().Points);
        Functions("functions", solution.FixedPoint);
        json.Array("eigenvectors", solution.Run.Modes.Where(mode => mode.Re is not null), mode =>
        {
            Functions("re", mode.Re!);
            Functions("im", mode.Im!);
        });
    }));

    public static Profile Read(string path)
    {
        var text = TextFile.Read(path).Replace('\u00A0', ' ');
        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return Read(document.RootElement);
        }
        catch (JsonException exception)
        {
            var cause = string.IsNullOrWhiteSpace(text) ? "it is empty"
                : !text.TrimStart().StartsWith('{') ? "it is not JSON, and so not a file that --save wrote"
                : exception.LineNumber is { } line ? $"its JSON is truncated or damaged at line {line + 1}"
                : "it is damaged: a key appears twice";
            throw new IOException($"Cannot start from '{path}': {cause}.", exception);
        }
        catch (FormatException exception)
        {
            throw new IOException($"Cannot start from '{path}': {exception.Message}.", exception);
        }
    }

    private static Profile Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format) || format.ToString() != Format)
        {
            throw new FormatException($"it is not a saved fixed point, since it lacks \"format\": \"{Format}\". Write one with --save");
        }

        var version = Number(Member(root, "version", JsonValueKind.Number), "version");
        if (version != Version)
        {
            throw new FormatException(version.High > Version
                ? $"it has format version {version}, which is newer than this frggen's version {Version}. Update frggen"
                : $"it is damaged: there is no format version {version}");
        }

        var kind = Member(root, "grid", JsonValueKind.String).GetString();
        var grid = kind == Values.Name(GridKind.Chebyshev) ? GridKind.Chebyshev : kind == Values.Name(GridKind.Uniform) ? GridKind.Uniform : throw Damaged("\"grid\" is neither uniform nor chebyshev");
        var rho = Numbers(Member(root, "rho", JsonValueKind.Array), "rho");
        var functions = Member(root, "functions", JsonValueKind.Object).EnumerateObject().ToList();
        DoubleDouble[][] values = [.. functions.Select(function => Numbers(function.Value, function.Name))];
        if (rho.Length < 3 || !(rho[^1].High > 0) || values.Length == 0 || values.Any(function => function.Length != rho.Length))
        {
            throw Damaged("each function must have one value for each point of \"rho\"");
        }

        var profile = new Profile(grid, rho[^1].High, Number(Member(root, "eta", JsonValueKind.Number), "eta"), [.. functions.Select(function => function.Name)], values)
        {
            Normalized = root.TryGetProperty("normalized", out var normalized) && normalized.ValueKind == JsonValueKind.String ? normalized.GetString() : null,
        };
        var fits = (grid == GridKind.Uniform || profile.Intervals <= OptionCheck.MostChebyshevIntervals)
            && profile.Mesh<DoubleDouble>().Points.Zip(rho, Real.Distance).Max() <= 1e-9 * profile.Extent;
        return fits ? profile : throw Damaged($"\"rho\" is not a {kind} grid");
    }

    private static FormatException Damaged(string how) => new("it is damaged: " + how);

    private static JsonElement Member(JsonElement parent, string name, JsonValueKind kind) =>
        parent.TryGetProperty(name, out var member) && member.ValueKind == kind ? member : throw Damaged($"\"{name}\" is missing, or is not of the type {kind.ToString().ToLowerInvariant()}");

    private static DoubleDouble Number(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Number && DecimalText.TryParse(element.GetRawText(), out var value) ? value : throw Damaged($"\"{name}\" holds something that is not a finite number");

    private static DoubleDouble[] Numbers(JsonElement array, string name) =>
        array.ValueKind == JsonValueKind.Array ? [.. array.EnumerateArray().Select(element => Number(element, name))] : throw Damaged($"\"{name}\" is not a list");
}
