using FrgGen.Cli.Terminals;
using static System.FormattableString;

namespace FrgGen.Cli.Output;

/// <summary>A solution for people to read.</summary>
internal static class SolutionText
{
    public static void Write(Terminal terminal, Solution solution)
    {
        var options = solution.Options;
        var byDifferences = solution.Numerics.JacobianPoints is not null;

        // Fixed numerics in extended precision ask for every digit that they give.
        var tolerance = options is { Numerics: not null, Precision: Precision.Extended } ? 1e-31 : options.Tolerance;
        string Value(Estimate estimate) => Digits.Value(estimate.Digits, estimate.Error, tolerance);
        var hasKinds = solution.Eigenvalues.Any(value => value.Kind is not null);
        string[] Row(string text, ErrorBudget budget, string kind = "") =>
            [
                text,
                .. hasKinds ? [kind] : Array.Empty<string>(),
                Digits.Error(budget.Total),
                Digits.Error(budget.Compactification),
                Digits.Error(budget.Discretization),
                Digits.Error(budget.Integration),
                Digits.Error(budget.Rounding),
                .. byDifferences ? [Digits.Error(budget.Jacobian)] : Array.Empty<string>(),
            ];

        List<string[]> rows =
        [
            Row("η = " + Value(solution.Eta), solution.Eta.Budget),
            Row("ν = " + Value(solution.Nu), solution.Nu.Budget),
            Row("ω = " + Value(solution.Omega), solution.Omega.Budget),
        ];
        if (solution.Rho0 is { } rho0)
        {
            rows.Add(Row("ρ₀ = " + Value(rho0), rho0.Budget));
        }

        foreach (var name in solution.Outputs.Keys)
        {
            rows.Add(
                Row(
                    $"{Wording.Output(solution.Model, name)} = {Value(solution.Outputs[name])}",
                    solution.Outputs[name].Budget
                )
            );
        }

        string Complex(Eigenvalue value) =>
            Value(value.Re)
            + (value.Im.Value == 0 ? "" : $" {(value.Im.Value < 0 ? '-' : '+')} {Value(value.Im).TrimStart('-')}i");
        static string Kind(Eigenvalue value) => value.Kind?.ToString().ToLowerInvariant() ?? "in doubt";
        rows.AddRange(
            solution.Eigenvalues.Select((value, i) => Row($"e{i + 1} = {Complex(value)}", value.Re.Budget, Kind(value)))
        );

        terminal.Out.WriteLine(
            Wording.Describe(solution.Model, options) + (solution.Units == Units.Usual ? ", usual units" : "")
        );
        terminal.Table(
            [
                "result",
                .. hasKinds ? ["kind"] : Array.Empty<string>(),
                "error",
                "extent",
                "grid",
                "loops",
                "round",
                .. byDifferences ? ["Jacobian"] : Array.Empty<string>(),
            ],
            rows,
            optional: (hasKinds ? 3 : 2)..
        );
        if (solution.Sector is { } sector)
        {
            string[] SectorRow(Eigenvalue value, int i) =>
                [
                    $"y{i + 1} = {Complex(value)}",
                    Value(value.Re with { Digits = options.Dimension - value.Re.Digits }),
                    Kind(value),
                    Digits.Error(value.Re.Error),
                ];
            terminal.Table(
                [$"rank {sector.Rank}", "dimension d − y", "kind", "error"],
                sector.Eigenvalues.Select(SectorRow)
            );
        }

        if (solution.Crossovers.Count > 0)
        {
            terminal.Out.WriteLine(Crossovers(solution));
        }

        terminal.Out.WriteLine(Describe(solution, options));
    }

    /// <summary>Says which eigenvalue gives ν, and what the other relevant ones give.</summary>
    public static string Crossovers(Solution solution)
    {
        // These are for orientation, and the JSON has every digit.
        const double Shown = 1e-6;
        static string Number(ValueWithError number) => Digits.Value(number.Value, number.Error, Shown);
        var others = solution.Crossovers;
        var thermal = Enumerable.Range(1, others.Count + 1).First(i => others.All(other => other.Eigenvalue != i));
        var exponents = others.Select(other =>
            $"1/e{other.Eigenvalue} = {Number(other.Nu)} and φ = e{other.Eigenvalue}/e{thermal} = {Number(other.Phi)}"
        );
        return $"ν = 1/e{thermal}. The crossover exponents are {string.Join("; ", exponents)}.";
    }

    private static string Describe(Solution solution, SolveOptions options)
    {
        var numerics = solution.Numerics;
        var grid =
            numerics.Grid == GridKind.Uniform
                ? $"uniform intervals, {numerics.Stencil}-point stencil,"
                : "Chebyshev intervals";
        var extent =
            numerics.Rho0 == 1 || solution.Model.Traits.MayLackMinimum
                ? Invariant($"ρ = {solution.FixedPoint.Extent:G3}")
                : Invariant($"{numerics.RhoMax:G3} ρ₀");
        var loops =
            !solution.Model.HasLoops ? "no loops"
            : numerics.Nodes is { } nodes ? Invariant($"{nodes} {numerics.Quadrature} nodes to q = {numerics.QMax}")
            : "loops in closed form";
        return $"{numerics.Intervals} {grid} to {extent}; {loops}; "
            + $"{options.Precision.ToString().ToLowerInvariant()} precision.\nThe errors are numerical, split by "
            + $"source; 'frggen estimate' gives that of the truncation."
            + string.Concat(solution.Caveats.Select(line => "\n" + line));
    }
}
