using System.Text.Json;
using FrgGen.Files;
using FrgGen.Flows;
using static FrgGen.Files.JsonInput;

namespace FrgGen;

/// <summary>Saves every function along a flow, and loads the last row for another flow to continue.</summary>
public static class FlowFile
{
    // A critical flow ends by t = 400, and each continuation adds at most 100.
    private const double LatestTime = 1e4;

    private const string Format = "frggen-flow";
    private const int Version = 2;

    /// <summary>Saves a flow to a place that was checked before it was computed.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(FlowResult result, OutputFile file) =>
        Save(result, result.Flow, result.Rows, result.Other, file);

    /// <summary>Saves a critical flow.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save(CriticalResult result, OutputFile file) =>
        Save(result, result.Flow with { Kappa = result.Kappa.Value }, result.Rows, null, file);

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

    /// <summary>A flow that continues a saved one keeps that one's bare action and earlier rows.</summary>
    private static void Save(
        ModelResult result,
        FlowOptions flow,
        IReadOnlyList<FlowRow> rows,
        Snapshot? other,
        OutputFile file
    )
    {
        var saved = flow.From;
        var fields = result
            .Model.Functions.Select(function => KeyValuePair.Create(function.Name, function.Fields))
            .Concat(saved?.Fields ?? [])
            .DistinctBy(entry => entry.Key)
            .ToDictionary();
        var d = (saved?.Options ?? result.Options).Dimension.High;
        var change = new UnitScale(UnitScale.Of(flow.Units, d).Rho / UnitScale.Of(saved?.Units ?? flow.Units, d).Rho);
        var earlier =
            from row in saved?.Rows ?? []
            where rows is not [var next, ..] || row.Time < next.Time
            select change.Rho == 1 ? row : row with { Functions = change.Convert(row.Functions, name => fields[name]) };
        var bare = saved?.Bare ?? flow;
        var text = Json.Object(json =>
        {
            json.WriteString("format", Format);
            json.WriteNumber("version", Version);
            SolutionJson.Physics(json, result.Model, result.Options);
            json.Number("alpha", result.Options.Alpha);
            json.Number("tolerance", result.Options.Tolerance);
            json.Number("kappa", bare.Kappa);
            ProfileJson.Start(json, bare with { Units = flow.Units });
            json.WriteString("start_units", Json.Name(bare.Units));
            json.WriteString("normalized", rows is [var first, ..] ? first.Functions.Normalized : null);
            json.Object("fields", () => fields.ToList().ForEach(entry => json.Number(entry.Key, entry.Value)));
            json.Array("rows", earlier.Concat(rows), row =>
            {
                json.Number("t", row.Time);
                json.Number("error", row.V0.Error / Math.Max(1, Math.Abs(row.V0.Value)));
                State(json, row.Eta.Value, row.LogZ, row.Functions);
            });
            json.ObjectOrNull("comparison", other, known => State(json, known.Eta, known.LogZ, known.Profile));
        });

        SizeLimit.FixedPoint.CheckOutput(file.Path, text.Length);
        file.Write(text);
    }

    private static void State(Utf8JsonWriter json, double eta, double logZ, Profile functions)
    {
        json.Number("eta", eta);
        json.Number("log_z", logZ);
        ProfileJson.OnOwnGrid(json, functions, Precision.Double);
    }

    /// <summary>Version 1 has uniform grids, and lacks the errors and the flow that measured them.</summary>
    private static SavedFlow ToFlow(JsonElement root)
    {
        CheckVersion(root, Version);
        Snapshot State(JsonElement state, double time) =>
            new(
                time,
                ProfileJson.Read(
                    root,
                    null,
                    Numbers(Member(state, "rho", JsonValueKind.Array), "rho"),
                    Member(state, "functions", JsonValueKind.Object),
                    Number(state, "eta")
                ),
                Number(state, "log_z").High
            )
            {
                IsSaved = true,
            };
        FlowRow Row(JsonElement row)
        {
            var state = State(row, Number(row, "t").High);
            var error = (Optional(row, "error")?.High ?? double.NaN) * Math.Max(1, Math.Abs(state.V0));
            return new(state.Time, new(state.Eta, double.NaN), new(state.V0, error), null, state.Profile)
            {
                LogZ = state.LogZ,
            };
        }

        var written = Member(root, "rows", JsonValueKind.Array);
        FlowRow[] rows = [.. written.EnumerateArray().Select(Row)];
        var last = rows is [.., var final] ? final : throw new FormatException("it has no rows");
        var (settings, units, error) = (
            Settings(root),
            Choice<Units>(root, "units"),
            Optional(written[rows.Length - 1], "error")?.High
        );
        var tolerance = Optional(root, "tolerance")?.High ?? settings.Tolerance;
        if (last.Time is < 0 or > LatestTime || settings.Dimension.High <= 0 || error < 0 || tolerance <= 0)
        {
            throw Damaged("\"t\", \"d\", \"error\" or \"tolerance\" is out of range");
        }

        var toRescaled = new UnitScale(1 / UnitScale.Of(units, settings.Dimension.High).Rho);
        var fields = rows.SelectMany(row => row.Functions.Names)
            .Distinct()
            .ToDictionary(name => name, name => (int)Number(Member(root, "fields", JsonValueKind.Object), name).High);
        var start = units == Units.Rescaled ? last.Functions : toRescaled.Convert(last.Functions, name => fields[name]);
        return new(Text(root, "model"), settings with { Start = start, Tolerance = tolerance })
        {
            Time = last.Time,
            Units = units,
            LogZ = last.LogZ,
            Rows = rows,
            Fields = fields,
            Error = error ?? 0,
            Other = Has(root, "comparison") ? State(Member(root, "comparison", JsonValueKind.Object), last.Time) : null,
            Bare = new()
            {
                Coupling = Optional(root, "coupling")?.High,
                Kappa = Optional(root, "kappa")?.High,
                Start = Has(root, "start")
                    ? Member(root, "start", JsonValueKind.Object)
                        .EnumerateObject()
                        .ToDictionary(entry => entry.Name, entry => entry.Value.ToString())
                    : null,
                Units = Has(root, "start_units") ? Choice<Units>(root, "start_units") : units,
            },
        };
    }

    private static bool Has(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null;
}
