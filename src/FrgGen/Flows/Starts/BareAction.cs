namespace FrgGen.Flows;

/// <summary>
/// The functions at k = Λ, for any value of κ, from the user's formulas. A coupling u is short for V = u (ρ − κ). κ is in the user's units, and all
/// else is rescaled. Functions that are not given take their frozen values.
/// </summary>
internal sealed class BareAction
{
    private const string Kappa = "kappa";

    // The minimum is looked for at values of ρ that are 10% apart, from 1e-6 to 1e12.
    private static readonly double[] Ladder = [0, .. Enumerable.Range(0, 436).Select(i => 1e-6 * Math.Pow(1.1, i))];

    private readonly FlowDefinition model;
    private readonly UnitScale scale;
    private readonly Dictionary<string, Formula> formulas = [];

    /// <exception cref="ArgumentException">A formula is bad, or does not suit the model.</exception>
    public BareAction(FixedPointProblem problem, FlowOptions flow)
    {
        (model, Extent) = (problem.Model, flow.Extent);
        scale = UnitScale.Of(flow.Units, model, problem.Dimension);
        OptionCheck.Require(
            flow.Coupling is null != flow.Start is null,
            "A bare action is given by a coupling or by formulas, and not by both."
        );
        OptionCheck.Within("The coupling", flow.Coupling ?? 1 / scale.Rho, 1e-12 / scale.Rho, 1e6 / scale.Rho);
        var start = flow.Start
            ?? new Dictionary<string, string> { [First.Name] = Invariant($"{flow.Coupling:R}*(rho - {Kappa})") };
        foreach (var (name, text) in start)
        {
            var function = model.Functions.FirstOrDefault(function => function.Name == name)
                ?? throw new ArgumentException(
                    $"{model.Name} has no function '{name}'. It has "
                        + $"{string.Join(", ", model.Functions.Select(known => known.Name))}"
                        + $"{(model.Traits.HasPotential ? $", where {First.Name} is the potential's derivative by rho" : "")}."
                );
            formulas[name] = FormulaParser.Parse(text, $"The start of {name}", "rho", Kappa);
            OptionCheck.Require(
                !(function.Uniform && formulas[name].Holds("rho")),
                $"{name} is a constant in {model.Name}, so its start cannot depend on rho."
            );
        }

        OptionCheck.Require(
            formulas.ContainsKey(First.Name),
            $"The start needs a formula for {First.Name}, such as \"{First.Name}=0.1*(rho - 2)\"."
        );
    }

    /// <summary>The end of the grid, where the user gives it.</summary>
    public double? Extent { get; }

    public bool HoldsKappa => formulas.Values.Any(formula => formula.Holds(Kappa));

    private FunctionDefinition First => model.Functions[0];

    /// <summary>V as a function of ρ.</summary>
    public Func<double, double> Potential(double kappa) => Function(First, kappa);

    /// <summary>Whether every function has a value at some ρ.</summary>
    public bool IsFinite(double kappa, double rho) =>
        model.Functions.All(function => double.IsFinite(Function(function, kappa)(rho)));

    /// <summary>Roughly the largest ρ at which ∂U/∂φ is below an external field.</summary>
    public double Reach(double kappa, double field)
    {
        var potential = Potential(kappa);
        var last = field == 0 ? 0 : Array.FindLastIndex(Ladder, rho => potential(rho) * Math.Sqrt(2 * rho) < field);
        OptionCheck.Require(
            last + 1 < Ladder.Length,
            "The external field is larger than any slope of the start's potential."
        );
        return Ladder[last];
    }

    /// <summary>The functions up to some ρ. Any grid gets its values from the formulas themselves.</summary>
    public Profile Sample(double kappa, double extent)
    {
        var functions = model.Functions.ToDictionary(function => function.Name, function => Function(function, kappa));
        double ValueOf(string name, double rho) =>
            functions[name](rho) is var value && double.IsFinite(value)
                ? value
                : throw new ArgumentException(
                    Invariant($"The start of {name} has no finite value at rho = {scale.Rho * rho:G4}.")
                );
        var sampled = Profile.Sample(extent, intervals: 1, eta: 0, [.. functions.Keys], ValueOf);
        return new(sampled.Grid, extent, sampled.Etas, sampled.Names, sampled.Values) { Exact = ValueOf };
    }

    /// <summary>Whether some term of the potential beside U is given, and is not zero.</summary>
    public bool IsAnisotropic(double kappa) =>
        model
            .ExpansionTerms.Select(function => Function(function, kappa))
            .Any(term => Ladder.Any(rho => Math.Abs(term(rho)) > 0));

    /// <summary>
    /// The outermost minimum. Without one it is continued below the origin along the tangent of V, or is zero.
    /// </summary>
    public double Minimum(double kappa)
    {
        var potential = Potential(kappa);
        var last = Array.FindLastIndex(Ladder, rho => potential(rho) < 0);
        if (last < 0)
        {
            var slope = scale.Rho * Bound(First, kappa)!.Expand(0, TaylorSeries.UsualLength)[1].High;
            return slope > 0 ? -potential(0) / slope : 0;
        }

        if (last + 1 == Ladder.Length)
        {
            return 0;
        }

        return Interval.Bisect(Ladder[last], Ladder[last + 1], rho => potential(rho) < 0).Fails;
    }

    /// <summary>
    /// Roughly the largest ρ at which the loop of the fermions may make V negative. Zero if there is none, or no largest.
    /// </summary>
    public double LastDip(FermionLoop? fermions, double kappa) =>
        fermions?.LastDip(
            Ladder,
            [.. Ladder.Select(Potential(kappa))],
            [.. Ladder.Select(Function(fermions.Coupling, kappa))]
        )
        ?? 0;

    /// <summary>The κ that puts a zero of V at some ρ, by the secant method. NaN if it finds none.</summary>
    public double KappaFor(double minimum)
    {
        double Residual(double kappa) => Potential(kappa)(minimum);
        var (before, now) = (scale.Rho * (minimum + 2), scale.Rho * (minimum + 1));
        for (var step = 0; step < 60 && double.IsFinite(now); step++)
        {
            if (Residual(now) == 0 || Math.Abs(now - before) <= FlowAccuracy.Rounding * Math.Abs(now))
            {
                return now;
            }

            (before, now) = (now, now - (Residual(now) * (now - before) / (Residual(now) - Residual(before))));
        }

        return double.NaN;
    }

    /// <summary>How far the minimum moves for a unit change of κ.</summary>
    public double Response(double kappa)
    {
        var step = 1e-5 * Math.Max(Math.Abs(kappa), 1e-3 * scale.Rho);
        return (Minimum(kappa + step) - Minimum(kappa - step)) / (2 * step);
    }

    /// <summary>Refuses formulas that the flow would silently change, or that are not smooth at the origin.</summary>
    public void CheckRegularity(FixedPointProblem problem, double kappa)
    {
        // Decimals that are typed to match, such as those of a third, agree to this.
        const double Typed = 1e-9;
        foreach (var function in model.Functions)
        {
            OptionCheck.Require(
                Bound(function, kappa) is not { } formula
                    || double.IsFinite(formula.Expand(0, TaylorSeries.UsualLength)[2].High),
                $"The start of {function.Name} must be finite and smooth at rho = 0."
            );
            var point = problem.RhoEta.High * Math.Max(0, Minimum(kappa));
            OptionCheck.Require(
                !function.Normalized || Math.Abs(Function(function, kappa)(point) - 1) < Typed,
                Invariant($"{function.Name} is normalized, so its start must be 1 at rho = {scale.Rho * point:G6}.")
            );
            var tied = function.OriginCondition.Zip(model.Functions).Where(term => term.First != 0).ToList();
            OptionCheck.Require(
                Math.Abs(tied.Sum(term => term.First * Function(term.Second, kappa)(0))) < Typed,
                $"The start is singular at rho = 0: the values of "
                    + $"{string.Join(" and ", tied.Select(term => term.Second.Name))} must match there."
            );
        }
    }

    /// <summary>Whether the potential of an ansatz falls for ever at large fields.</summary>
    public bool IsUnbounded(double kappa) =>
        model.Traits.HasPotential
        && Enumerable.Reverse(Ladder).Select(Potential(kappa)).FirstOrDefault(value => !double.IsNaN(value)) < 0;

    private Formula? Bound(FunctionDefinition function, double kappa) =>
        formulas.GetValueOrDefault(function.Name)?.Replace(node => node.Symbol == Kappa ? Formula.Of(kappa) : null);

    private Func<double, double> Function(FunctionDefinition function, double kappa)
    {
        var (formula, unit) = (Bound(function, kappa), scale.Function(function.Fields));
        return rho =>
            formula is null
                ? function.Frozen
                : formula.Expand(scale.Rho * rho, rho == 0 ? TaylorSeries.UsualLength : 1)[0].High / unit;
    }
}
