using System.Text.Json;
using FrgGen.Files;
using FrgGen.Flows;

namespace FrgGen;

/// <summary>Results as the JSON that the tool prints. docs/reference/files.md lists the keys.</summary>
public static class ResultJson
{
    /// <summary>As <c>frggen solve --json</c>.</summary>
    public static string ToJson(this Solution solution) => Json.Object(json => SolutionJson.Write(json, solution));

    /// <summary>As <c>frggen solve --json</c> with <c>--samples</c> or <c>--profile</c>.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="samples">The number of evenly spaced points at which to give the functions, from 2 on.</param>
    /// <param name="withProfile">Whether to give them on the solver's own grid.</param>
    public static string ToJson(this Solution solution, int? samples, bool withProfile) =>
        Json.Object(json =>
        {
            var (profile, precision) = (solution.FixedPoint, solution.Options.Precision);
            SolutionJson.Write(json, solution);
            if (samples is { } count)
            {
                OptionCheck.Within("samples", count, 2, NumericsCheck.MaxUniformIntervals);
                json.Object("samples", () => ProfileJson.Sampled(json, profile, count, precision));
            }

            if (withProfile)
            {
                json.Object("profile", () => ProfileJson.OnOwnGrid(json, profile, precision));
            }
        });

    /// <summary>As <c>frggen points --json</c>.</summary>
    public static string ToJson(this FixedPointList list) =>
        Json.Object(json =>
        {
            json.Array("fixed_points", list.Points, point => SolutionJson.Write(json, point.Solution));
            json.Number("masses", list.Masses);
            json.WriteBoolean("complete", list.IsComplete);
            json.Array("absent", list.Absent, point =>
            {
                json.WriteString("fate", point.Fate == Absence.FreeField ? "free-field" : Json.Name(point.Fate));
                json.WriteString("parameter", point.Parameter);
                json.Number("at", point.At?.Value);
                json.Number("error", point.At?.Error);
                json.WriteString("description", point.Description);
            });
            SolutionJson.Remarks(json, list.Remarks, list.Caveats);
        });

    /// <summary>As <c>frggen pms --json</c>.</summary>
    public static string ToJson(this SensitivityResult result) =>
        Json.Object(json =>
        {
            Principals(json, result.Quantities.Where(quantity => !quantity.IsOutput));
            json.Object("all", () =>
            {
                foreach (var quantity in result.Quantities.Where(quantity => !quantity.IsOutput))
                {
                    json.Array(quantity.Name, quantity.Extrema, point => Write(json, point));
                }
            });
            json.Object("outputs", () => Principals(json, result.Quantities.Where(quantity => quantity.IsOutput)));
            if (result.Quantities.Any(quantity => quantity is { IsOutput: false, Name: "g4" }))
            {
                json.Object("ratios", () =>
                    Array.ForEach(AmplitudeRatios.Names, name =>
                        json.ObjectOrNull(
                            name,
                            result.Quantities.FirstOrDefault(quantity => quantity.Name == name)?.Principal,
                            point => Write(json, point)
                        )
                    )
                );
            }

            json.WriteBoolean("isotropic", result.IsIsotropic);
            json.Array("curve", Enumerable.Range(0, result.Nu.Samples.Count), i =>
            {
                void Values(bool ofOutputs) =>
                    result
                        .Quantities.Where(quantity => quantity.IsOutput == ofOutputs)
                        .ToList()
                        .ForEach(quantity => json.Number(quantity.Name, quantity.Samples[i].Value));
                json.Number("alpha", result.Nu.Samples[i].Alpha);
                Values(ofOutputs: false);
                json.Object("outputs", () => Values(ofOutputs: true));
            });
            json.Number("alpha_from", result.Nu.Samples[0].Alpha);
            json.Number("alpha_to", result.Nu.Samples[^1].Alpha);
            SolutionJson.Remarks(json, result.Remarks, result.Caveats);
            SolutionJson.Physics(json, result.Model, result.Options);
        });

    /// <summary>As <c>frggen estimate --json</c>.</summary>
    public static string ToJson(this TruncationResult result) =>
        Json.Object(json =>
        {
            foreach (var (name, estimate) in result.Estimates)
            {
                json.ObjectOrNull(name, estimate, known => Write(json, known));
            }

            json.Object("outputs", () =>
            {
                foreach (
                    var (name, estimate) in result.Estimates.Where(
                        (_, i) => result.Stationary[^1].Quantities[i].IsOutput
                    )
                )
                {
                    json.ObjectOrNull(name, estimate, known => Write(json, known));
                }
            });
            if (result.Stationary[^1].Quantities.Any(quantity => quantity is { IsOutput: false, Name: "g4" }))
            {
                json.Object("ratios", () =>
                    Array.ForEach(AmplitudeRatios.Names, name =>
                        json.ObjectOrNull(
                            name,
                            result.Estimates.FirstOrDefault(entry => entry.Name == name).Estimate,
                            known => Write(json, known)
                        )
                    )
                );
            }

            json.Array("stationary", result.Stationary, search =>
            {
                json.WriteString("model", search.Model.Name);
                json.WriteString("regulator", search.Options.Regulator!.Name);
                json.WriteBoolean("isotropic", search.IsIsotropic);
                json.Number("relevant", search.Options.Relevant);
                Principals(json, search.Quantities);
            });
            json.WriteBoolean("isotropic", result.IsIsotropic);
            json.WriteString("estimated_at", result.EstimatedAt);
            SolutionJson.Remarks(json, result.Remarks, result.Caveats);
            json.Number("N", result.Options.N);
            json.Number("d", result.Options.Dimension);
            if (result.Options.Rank is { } rank)
            {
                json.Number("rank", rank);
            }
        });

    /// <summary>As <c>frggen scan --json</c>.</summary>
    public static string ToJson(this ScanResult result) =>
        Json.Object(json =>
        {
            json.Array("rows", result.Rows, row => Write(json, row, result));
            json.Numbers("folds", result.Folds.Select(fold => (DoubleDouble)fold.Value));
            json.Numbers("fold_errors", result.Folds.Select(fold => (DoubleDouble)fold.Error));
            if (result.Options.Rank is not null)
            {
                json.Array("marginal", result.Marginal, point =>
                {
                    json.Number("value", point.Value);
                    json.Number("error", point.Error);
                });
            }
            SolutionJson.Remarks(json, result.Remarks, result.Caveats);
            json.WriteString("varied", result.Parameter);
            SolutionJson.Physics(json, result.Model, result.Options);
            json.Number("alpha", result.Options.Alpha);
            json.WriteString("precision", Json.Name(result.Options.Precision));
            json.Number("tolerance", result.Options.Tolerance);
        });

    /// <summary>As <c>frggen shoot --json</c>.</summary>
    public static string ToJson(this ShootingResult result) =>
        Json.Object(json =>
        {
            json.Array("fixed_points", result.FixedPoints, point =>
                Write(
                    json,
                    point,
                    result.Model.Traits.Redefinitions == Redefinitions.None ? null : Json.Name(EigenvalueKind.Essential)
                )
            );
            SolutionJson.Remarks(json, result.Remarks, result.Caveats);
            SolutionJson.Physics(json, result.Model, result.Options);
            json.Number("alpha", result.Options.Alpha);
        });

    private static void Principals(Utf8JsonWriter json, IEnumerable<AlphaDependence> quantities)
    {
        foreach (var quantity in quantities)
        {
            json.ObjectOrNull(quantity.Name, quantity.Principal, point => Write(json, point));
        }
    }

    private static void Write(Utf8JsonWriter json, ScanRow row, ScanResult scan)
    {
        // A parameter with the name of a result takes that of its column in the CSV.
        var isTaken =
            scan.Parameter is "relevant" or "outputs" || row.Columns.Any(column => column.Name == scan.Parameter);
        json.Number(isTaken ? "set_" + scan.Parameter : scan.Parameter, row.Value.High);
        json.Number("relevant", row.Relevant);
        foreach (var (name, value) in row.Columns)
        {
            json.Number(name, value);
        }

        SolutionJson.Outputs(
            json,
            row.Outputs.Keys.Select(name => (name, (DoubleDouble)row.Outputs[name].Value, row.Outputs[name].Error))
        );
    }

    private static void Write(Utf8JsonWriter json, StationaryPoint point)
    {
        json.Number("value", point.Value);
        json.Number("alpha", point.Alpha);
        json.Number("error", point.Error);
        json.WriteString("kind", Json.Name(point.Kind));
    }

    private static void Write(Utf8JsonWriter json, TruncationEstimate estimate)
    {
        json.Number("value", estimate.Value);
        json.Number("error", estimate.Error);
        json.Number("numerical_error", estimate.NumericalError);
        json.WriteString("rule", Json.Name(estimate.Rule));
        json.WriteBoolean("safeguarded", estimate.IsSafeguarded);
    }

    private static void Write(Utf8JsonWriter json, ShootingFixedPoint point, string? kind)
    {
        json.Number("relevant", point.Relevant);
        json.WithErrors(("sigma", point.Sigma), ("rho0", point.Rho0), ("nu", point.Nu), ("omega", point.Omega));
        json.Array("eigenvalues", point.Eigenvalues, value =>
        {
            json.Number("re", value.Value);
            json.Number("im", 0);
            json.Number("error", value.Error);
            json.WriteString("kind", kind);
        });
    }
}
