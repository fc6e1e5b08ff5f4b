namespace FrgGen.Flows;

/// <summary>
/// The functions at k = Λ, for any value of κ: V = u (ρ − κ), or the user's formulas. κ is in the user's units, and all
/// else is rescaled. Functions that are not given take their frozen values.
/// </summary>
internal sealed class BareAction
{
    private const string Kappa = "kappa";

    // The minimum is looked for at values of ρ that are 10% apart, from 1e-6 to 1e12.
    private static readonly double[] Ladder = [0, .. Enumerable.Range(0, 436).Select(i => 1e-6 * Math.Pow(1.1, i))];

    private readonly FlowDefinition model;
    private readonly UnitScale scale;
    private readonly double? coupling;
    private readonly Dictionary<string, Formula> formulas = [];

    /// <exception cref="ArgumentException">A formula is bad, or does not suit the model.</exception>
    public BareAction(FixedPointProblem problem, FlowOptions flow)
    {
        (model, coupling) = (problem.Model, flow.Coupling);
        scale = UnitScale.Of(flow.Units, model, problem.Dimension);
        OptionCheck.Require(
            coupling is null != flow.Start is null,
            "A bare action is given by a coupling or by formulas, and not by both."
        );
        if (coupling is { } quartic)
        {
            OptionCheck.Within("The coupling", quartic, 1e-12 / scale.Rho, 1e6 / scale.Rho);
            return;
        }

        foreach (var (name, text) in flow.Start!)
        {
            var function = model.Functions.FirstOrDefault(function => function.Name == name)
                ?? throw new ArgumentException(
                    $"{model.Name} has no function '{name}'. It has "
                        + $"{string.Join(", ", model.Functions.Select(known => known.Name))}"
                        + $"{(model.Traits.HasPotential ? $", where {Potential.Name} is the potential's derivative by rho" : "")}."
                );
            formulas[name] = FormulaParser.Parse(text, $"The start of {name}", "rho", Kappa);
            OptionCheck.Require(
                !(function.Uniform && formulas[name].Holds("rho")),
                $"{name} is a constant in {model.Name}, so its start cannot depend on rho."
            );
        }

        OptionCheck.Require(
            formulas.ContainsKey(Potential.Name),
            $"The start needs a formula for {Potential.Name}, such as \"{Potential.Name}=0.1*(rho - 2)\"."
        );
    }

    public bool IsQuartic => coupling is not null;

    public bool HoldsKappa => IsQuartic || formulas.Values.Any(formula => formula.Holds(Kappa));

    private FunctionDefinition Potential => model.Functions[0];

    /// <summary>The functions up to some ρ. Any grid gets its values from the formulas themselves.</summary>
    public Profile Sample(double kappa, double extent)
    {
        // These values serve only to find the minimum, and to check the normalization.
        const int Intervals = 64;
        if (IsQuartic)
        {
            var potential = Function(Potential, kappa);
            return Profile.Sample(extent, intervals: 1, eta: 0, [Potential.Name], (_, rho) => potential(rho));
        }

        var functions = model.Functions.ToDictionary(function => function.Name, function => Function(function, kappa));
        double ValueOf(string name, double rho) =>
            functions[name](rho) is var value && double.IsFinite(value)
                ? value
                : throw new ArgumentException(
                    Invariant($"The start of {name} has no finite value at rho = {scale.Rho * rho:G4}.")
                );
        var sampled = Profile.Sample(extent, Intervals, eta: 0, [.. functions.Keys], ValueOf);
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
        if (IsQuartic)
        {
            return kappa / scale.Rho;
        }

        var potential = Function(Potential, kappa);
        var last = Array.FindLastIndex(Ladder, rho => potential(rho) < 0);
        if (last < 0)
        {
            var slope = (potential(Ladder[1]) - potential(0)) / Ladder[1];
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
            [.. Ladder.Select(Function(Potential, kappa))],
            [.. Ladder.Select(Function(fermions.Coupling, kappa))]
        )
        ?? 0;

    /// <summary>The κ that puts a zero of V at some ρ, by the secant method. NaN if it finds none.</summary>
    public double KappaFor(double minimum)
    {
        const int MaxSteps = 60;
        if (IsQuartic)
        {
            return scale.Rho * minimum;
        }

        double Residual(double kappa) => Function(Potential, kappa)(minimum);
        var (before, now) = (scale.Rho * (minimum + 2), scale.Rho * (minimum + 1));
        for (var step = 0; step < MaxSteps && double.IsFinite(now); step++)
        {
            if (Residual(now) == 0 || Math.Abs(now - before) <= 1e-13 * Math.Abs(now))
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
        return IsQuartic ? 1 / scale.Rho : (Minimum(kappa + step) - Minimum(kappa - step)) / (2 * step);
    }

    /// <summary>Refuses formulas that the flow would silently change, or that are not smooth at the origin.</summary>
    public void CheckRegularity(FixedPointProblem problem, double kappa)
    {
        // Enough terms for the second derivative after a removable singularity.
        const int Terms = 8;
        const double Typed = 1e-9;
        foreach (var function in model.Functions.Where(_ => !IsQuartic))
        {
            OptionCheck.Require(
                Bound(function, kappa) is not { } formula || double.IsFinite(formula.Expand(0, Terms)[2].High),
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
        && !IsQuartic
        && Enumerable.Reverse(Ladder).Select(Function(Potential, kappa)).FirstOrDefault(value => !double.IsNaN(value))
            < 0;

    private Formula? Bound(FunctionDefinition function, double kappa) =>
        formulas.GetValueOrDefault(function.Name)?.Replace(node => node.Symbol == Kappa ? Formula.Of(kappa) : null);

    private Func<double, double> Function(FunctionDefinition function, double kappa)
    {
        if (coupling is { } quartic && function == Potential)
        {
            return rho => quartic * ((scale.Rho * rho) - kappa);
        }

        var (formula, unit) = (Bound(function, kappa), scale.Function(function.Fields));
        return rho =>
            formula is null
                ? function.Frozen
                : formula.Expand(scale.Rho * rho, rho == 0 ? TaylorSeries.UsualLength : 1)[0].High / unit;
    }
}
