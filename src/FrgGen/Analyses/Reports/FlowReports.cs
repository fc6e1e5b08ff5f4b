using System.Text.Json;
using FrgGen.Files;

namespace FrgGen;

/// <summary>
/// Flows and equations of state as the JSON and CSV that the tool writes. docs/reference/files.md lists the keys.
/// </summary>
public static class FlowReports
{
    /// <summary>As <c>frggen flow --json</c>.</summary>
    public static string ToJson(this FlowResult result) =>
        Json.Object(json =>
        {
            json.WriteString("phase", Json.Name(result.Phase));
            json.WithErrors(
                ("mass", result.Mass),
                ("magnetization", result.Magnetization),
                ("susceptibility", result.Susceptibility),
                ("correlation_length", result.CorrelationLength),
                ("stiffness", result.Stiffness)
            );
            json.Number("field", result.Flow.Field);
            json.Number("end", result.End);
            Rows(json, result.Rows);
            ProfileJson.Start(json, result.Flow);
            json.Number("kappa", result.Flow.Kappa);
            Settings(json, result, result.MeetsTolerance);
        });

    /// <summary>As <c>frggen flow --critical --json</c>.</summary>
    public static string ToJson(this CriticalResult result) =>
        Json.Object(json =>
        {
            json.WriteString("transition", JsonNamingPolicy.KebabCaseLower.ConvertName($"{result.Transition}"));
            json.WithErrors(("kappa", result.Kappa), ("eta", result.Eta), ("nu", result.Nu));
            json.Number("flows", result.Flows);
            Rows(json, result.Rows);
            ProfileJson.Start(json, result.Flow);
            Settings(json, result, result.MeetsTolerance);
        });

    /// <summary>As <c>frggen rates --json</c>.</summary>
    public static string ToJson(this RatesResult result) =>
        Json.Object(json =>
        {
            void Rates(Func<ValueWithError, DoubleDouble> part) =>
                json.Object("rates", () =>
                    result.Rates.ToList().ForEach(rate => json.Numbers(rate.Key, rate.Value.Select(part)))
                );
            json.Number("eta", result.Eta.Value);
            json.Number("eta_psi", result.FermionEta?.Value);
            ProfileJson.OnOwnGrid(json, result.Functions, Precision.Double);
            Rates(rate => rate.Value);
            json.Object("errors", () =>
            {
                json.Number("eta", result.Eta.Error);
                json.Number("eta_psi", result.FermionEta?.Error);
                Rates(rate => rate.Error);
            });
            if (result.Matrix is { } matrix)
            {
                json.Array("variables", result.Variables, variable =>
                {
                    json.WriteString("function", variable.Function);
                    json.Number("rho", variable.Rho);
                });
                json.Matrix("matrix", matrix);
            }

            ProfileJson.Start(json, result.Flow);
            json.Number("kappa", result.Flow.Kappa);
            Settings(json, result, result.MeetsTolerance);
        });

    /// <summary>As <c>frggen eos --json</c>.</summary>
    public static string ToJson(this EquationOfStateResult result) =>
        Json.Object(json =>
        {
            void Numbers(Func<ValueWithError, double> part, bool withPlaces)
            {
                void Number(string name, ValueWithError? number) =>
                    json.Number(name, number is { } known ? part(known) : null);
                void List(string name, Func<ScalingPoint, double> value) =>
                    json.Numbers(name, result.Scaling.Select(point => (DoubleDouble)value(point)));
                Number("g4", result.G4);
                Number("r6", result.R6);
                Number("r8", result.R8);
                json.Object("ratios", () => result.Ratios.ToList().ForEach(ratio => Number(ratio.Key, ratio.Value)));
                json.ObjectOrNull("scaling", result.Scaling is [] ? null : result, _ =>
                {
                    if (withPlaces)
                    {
                        List("z", point => point.Z);
                    }

                    List("f_G", point => part(point.Magnetization));
                    List("f_chi", point => part(point.Susceptibility));
                    Number("z_p", result.Peak);
                });
            }

            Numbers(number => number.Value, withPlaces: true);
            json.Object("errors", () => Numbers(number => number.Error, withPlaces: false));
            json.Array("scaling_function", result.ScalingFunction, point =>
            {
                json.Number("z", point.Z);
                json.Number("F", point.F.Value);
                json.Number("error", point.F.Error);
            });
            Settings(json, result, result.MeetsTolerance);
        });

    /// <summary>As <c>frggen flow --out</c>.</summary>
    public static string ToCsv(this IEnumerable<FlowRow> rows) =>
        OutputFileKinds.FlowHeader
        + string.Concat(
            rows.Select(row =>
                Line(
                    row.Time,
                    row.Eta.Value,
                    row.V0.Value,
                    row.Rho0?.Value,
                    row.Eta.Error,
                    row.V0.Error,
                    row.Rho0?.Error
                )
            )
        );

    /// <summary>As <c>frggen eos --out</c>.</summary>
    public static string ToCsv(this EquationOfStateResult result) =>
        OutputFileKinds.EquationOfStateHeader
        + string.Concat(result.ScalingFunction.Select(point => Line(point.Z, point.F.Value, point.F.Error)));

    /// <summary>As <c>frggen eos --scaling</c>.</summary>
    public static string ToCsv(this IEnumerable<ScalingPoint> scaling) =>
        OutputFileKinds.ScalingHeader
        + string.Concat(
            scaling.Select(point =>
                Line(
                    point.Z,
                    point.Magnetization.Value,
                    point.Susceptibility.Value,
                    point.Magnetization.Error,
                    point.Susceptibility.Error
                )
            )
        );

    private static string Line(params double?[] cells) =>
        Csv.Line(cells.Select(cell => cell is { } known && double.IsFinite(known) ? Csv.Number(known) : ""));

    private static void Rows(Utf8JsonWriter json, IEnumerable<FlowRow> rows) => json.Array("rows", rows, row =>
        {
            json.Number("t", row.Time);
            json.WithErrors(("eta", row.Eta), ("V0", row.V0), ("rho0", row.Rho0));
        });

    private static void Settings(Utf8JsonWriter json, ModelResult result, bool meetsTolerance)
    {
        json.WriteBoolean("tolerance_met", meetsTolerance);
        SolutionJson.Remarks(json, result.Remarks, result.Caveats);
        SolutionJson.Physics(json, result.Model, result.Options);
        json.Number("alpha", result.Options.Alpha);
        json.Number("tolerance", result.Options.Tolerance);
    }
}
