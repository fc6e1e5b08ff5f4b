using System.Text.Json;

namespace FrgGen.Files;

/// <summary>The keys of 'solve --json', with which a saved fixed point starts too.</summary>
internal static class SolutionJson
{
    public static void Write(Utf8JsonWriter json, Solution solution)
    {
        var options = solution.Options;
        (string Name, Estimate Estimate)[] exponents =
        [
            ("eta", solution.Eta),
            ("nu", solution.Nu),
            ("omega", solution.Omega),
        ];
        Array.ForEach(exponents, exponent => json.Number(exponent.Name, exponent.Estimate.Digits));
        json.Number("rho0", solution.Rho0?.Digits);
        Eigenvalues(json, solution.Eigenvalues);
        if (solution.Model.Traits.HasPotential)
        {
            Stability(json, solution);
        }

        if (solution.Sector is { } sector)
        {
            json.Object("sector", () =>
            {
                json.Number("rank", sector.Rank);
                Eigenvalues(json, sector.Eigenvalues);
            });
        }
        Outputs(
            json,
            solution.Outputs.Keys.Select(name => (name, solution.Outputs[name].Digits, solution.Outputs[name].Error))
        );
        json.Object("errors", () =>
        {
            Array.ForEach(exponents, exponent => json.Number(exponent.Name, exponent.Estimate.Error));
            json.Number("rho0", solution.Rho0?.Error);
        });
        json.Object("error_budget", () => Array.ForEach(exponents, exponent => json.Object(exponent.Name, () =>
                {
                    json.Number("compactification", exponent.Estimate.Budget.Compactification);
                    json.Number("discretization", exponent.Estimate.Budget.Discretization);
                    json.Number("integration", exponent.Estimate.Budget.Integration);
                    json.Number("rounding", exponent.Estimate.Budget.Rounding);
                    json.Number("jacobian", exponent.Estimate.Budget.Jacobian);
                })));
        json.WriteBoolean("tolerance_met", solution.MeetsTolerance);
        Remarks(json, solution.Remarks, solution.Caveats);
        Physics(json, solution.Model, options);
        json.Number("alpha", options.Alpha);
        json.WriteString("units", Json.Name(solution.Units));
        json.WriteString("precision", Json.Name(options.Precision));
        json.Number("tolerance", options.Tolerance);
        json.WriteBoolean("automatic", options.Numerics is null);
        Discretization(json, solution.Numerics, solution.FixedPoint.Stretch * solution.FixedPoint.Extent);
    }

    public static void Remarks(Utf8JsonWriter json, IReadOnlyList<Remark> remarks, IReadOnlyList<string> caveats)
    {
        json.Strings("warnings", remarks.Select(remark => remark.Message));
        json.Array("remarks", remarks, remark =>
        {
            json.WriteString("code", remark.Code);
            json.WriteString("message", remark.Message);
            json.WriteString("severity", Json.Name(remark.Severity));
        });
        if (caveats.Count > 0)
        {
            json.Strings("caveats", caveats);
        }
    }

    public static void Outputs(
        Utf8JsonWriter json,
        IEnumerable<(string Name, DoubleDouble Value, double Error)> outputs
    ) => json.Object("outputs", () =>
        {
            foreach (var (name, value, error) in outputs)
            {
                json.Object(name, () =>
                {
                    json.Number("value", value);
                    json.Number("error", error);
                });
            }
        });

    /// <summary>The settings of the equations, but for α.</summary>
    public static void Physics(Utf8JsonWriter json, FlowDefinition model, SolveOptions options)
    {
        json.WriteString("model", model.Name);
        Projection(json, model);
        json.Number("N", options.N);
        json.Number("d", options.Dimension);
        json.WriteString("regulator", options.Regulator!.Name);
        json.Number("rho_eta", options.RhoEta);
        json.Number("relevant", options.Relevant);
        if (options.Rank is { } rank)
        {
            json.Number("rank", rank);
        }
        json.Object("parameters", () =>
        {
            foreach (var (name, _) in model.Parameters)
            {
                json.Number(name, options.Parameters![name]);
            }
        });
    }

    /// <summary>Null where the equations do not depend on it.</summary>
    public static void Projection(Utf8JsonWriter json, FlowDefinition model) =>
        json.WriteString(
            "projection",
            model.Projection is { } kind ? JsonNamingPolicy.KebabCaseLower.ConvertName($"{kind}") : null
        );

    private static void Stability(Utf8JsonWriter json, Solution solution)
    {
        var model = solution.Model;
        json.WriteBoolean("isotropic", Anisotropy.IsIsotropic(model, solution.FixedPoint) == true);
        json.WriteBoolean("stable", solution.Options.Relevant == model.Traits.Masses);
        json.Array("crossovers", solution.Crossovers, crossover =>
        {
            json.Number("eigenvalue", crossover.Eigenvalue);
            json.WithErrors(("nu", crossover.Nu), ("phi", crossover.Phi));
        });
    }

    private static void Eigenvalues(Utf8JsonWriter json, IEnumerable<Eigenvalue> eigenvalues) =>
        json.Array("eigenvalues", eigenvalues, value =>
        {
            json.Number("re", value.Re.Digits);
            json.Number("im", value.Im.Digits);
            json.Number("error", value.Re.Error);
            json.WriteString("kind", value.Kind is { } kind ? Json.Name(kind) : null);
        });

    private static void Discretization(Utf8JsonWriter json, Numerics numerics, DoubleDouble extent)
    {
        json.WriteString("grid", Json.Name(numerics.Grid));
        json.Number("rho_max", numerics.Rho0 == 1 ? null : numerics.RhoMax);
        json.Number("extent", extent);
        json.Number("intervals", numerics.Intervals);
        json.Number("stencil", numerics.Grid == GridKind.Uniform ? numerics.Stencil : null);
        json.WriteString("quadrature", numerics.Nodes is null ? "closed-form" : Json.Name(numerics.Quadrature));
        json.Number("nodes", numerics.Nodes);
        json.Number("q_max", numerics.QMax);
        json.WriteString("jacobian", numerics.JacobianPoints is { } points ? $"{points}" : "analytic");
        json.Number("epsilon", numerics.JacobianPoints is null ? null : numerics.Epsilon);
    }
}
