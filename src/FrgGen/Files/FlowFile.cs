using System.Text.Json;
using FrgGen.Files;
using static FrgGen.Files.JsonInput;

namespace FrgGen;

/// <summary>Saves every function along a flow, and loads the last row for another flow to continue.</summary>
public static class FlowFile
{
    // A critical flow ends by t = 400, and each continuation adds at most 100.
    private const double LatestTime = 1e4;

    private const string Format = "frggen-flow";
    private const int Version = 1;

    /// <summary>Saves a flow to a place that was checked before it was computed.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(FlowResult result, OutputFile file) => Save(result, result.Flow, result.Rows, file);

    /// <summary>Saves a critical flow.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(CriticalResult result, OutputFile file) =>
        Save(result, result.Flow with { Kappa = result.Kappa.Value }, result.Rows, file);

    /// <summary>Reads a file that may hold a flow or a fixed point. It is read once, and so may be a pipe.</summary>
    /// <returns>
    /// The flow, or null for a fixed point; and the settings that the file has, with its functions as their start.
    /// </returns>
    /// <exception cref="IOException">The file is missing, damaged, too large, or of a newer version.</exception>
    public static (SavedFlow? Flow, SolveOptions Options) Load(string path) =>
        Read<(SavedFlow?, SolveOptions)>(path, "start from", root =>
        {
            if (!HasFormat(root, Format))
            {
                var start = new FixedPointReader(root).FixedPoint;
                return (
                    null,
                    (root.TryGetProperty("parameters", out _) ? Settings(root) : new()) with
                    {
                        Start = start,
                    }
                );
            }

            var flow = ToFlow(root);
            return (flow, flow.Options);
        });

    private static void Save(ModelResult result, FlowOptions flow, IReadOnlyList<FlowRow> rows, OutputFile file)
    {
        var text = Json.Object(json =>
        {
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            SolutionJson.Physics(json, result.Model, result.Options);
            json.Number("alpha", result.Options.Alpha);
            json.Number("tolerance", result.Options.Tolerance);
            json.Number("kappa", flow.Kappa);
            ProfileJson.Start(json, flow);
            json.WriteString("normalized", rows is [var first, ..] ? first.Functions.Normalized : null);
            json.Object("fields", () =>
                result.Model.Functions.ToList().ForEach(function => json.Number(function.Name, function.Fields))
            );
            json.Array("rows", rows, row =>
            {
                json.Number("t", row.Time);
                json.Number("eta", row.Eta.Value);
                json.Number("log_z", row.LogZ);
                ProfileJson.OnOwnGrid(json, row.Functions, Precision.Double);
            });
        });

        SizeLimit.FixedPoint.CheckOutput(file.Path, text.Length);
        file.Write(text);
    }

    private static SavedFlow ToFlow(JsonElement root)
    {
        CheckVersion(root, Version);
        var rows = Member(root, "rows", JsonValueKind.Array);
        var last =
            rows.GetArrayLength() > 0 ? rows[rows.GetArrayLength() - 1] : throw new FormatException("it has no rows");
        var profile = ProfileJson.Read(
            root,
            GridKind.Uniform,
            Numbers(Member(last, "rho", JsonValueKind.Array), "rho"),
            Member(last, "functions", JsonValueKind.Object),
            Number(last, "eta")
        );
        var (settings, units, time) = (Settings(root), Choice<Units>(root, "units"), Number(last, "t").High);
        if (time is < 0 or > LatestTime || settings.Dimension.High <= 0)
        {
            throw Damaged("\"t\" or \"d\" is out of range");
        }

        var toRescaled = new UnitScale(1 / UnitScale.Of(units, settings.Dimension.High).Rho);
        int FieldsOf(string name) => (int)Number(Member(root, "fields", JsonValueKind.Object), name).High;
        return new(
            Text(root, "model"),
            settings with
            {
                Start = units == Units.Rescaled ? profile : toRescaled.Convert(profile, FieldsOf),
            }
        )
        {
            Time = time,
            Units = units,
            LogZ = Number(last, "log_z").High,
        };
    }
}
