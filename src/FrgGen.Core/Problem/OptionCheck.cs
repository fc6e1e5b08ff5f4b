namespace FrgGen.Problem;

/// <summary>Refuses bad or absurd options before any work is done. docs/reference/cli.md lists the limits.</summary>
internal static class OptionCheck
{
    // These limits keep a mistyped option from filling the memory or running for hours.
    public const int MaxRelevant = 8;
    public const int MaxEigenvalues = 200;

    public const int MaxNodes = 1000;

    public const int MaxChebyshevIntervals = 300;
    public const int MaxDenseUnknowns = 3000;
    private const int MaxComponents = 10_000;

    /// <summary>
    /// Order s reads s derivatives of (1 − y)ⁿ, whose δs vanish against Ṙ only for n > s/2. The LPA′ is the exception:
    /// its one δ meets a step, and counts ½.
    /// </summary>
    public static bool IsSmoothEnough(FlowDefinition model, Regulator regulator) =>
        (model.RegulatorDerivatives < 2 || regulator.Formula is not { IsSmoothAtOrigin: false })
        && (
            regulator.EdgePower == 0
            || 2 * regulator.EdgePower > model.RegulatorDerivatives
            || (
                model.Traits.OrdersCountDerivatives
                && model.RegulatorDerivatives == 2
                && !regulator.HasFractionalEdge
                && model.Functions.All(function => function.Order == 0 || function.Uniform)
            )
        );

    public static void Check(FlowDefinition model, SolveOptions options, Regulator regulator)
    {
        Within("N", options.N.High, -2, MaxComponents);
        var (traits, lowest) = (model.Traits, model.Traits.LowestDimension);
        Require(
            options.Dimension.High > lowest && options.Dimension.High <= 10,
            $"d must be above {lowest} and at most 10 for {model.Name}, not {options.Dimension}."
        );

        Require(
            options.RhoEta == 0 || !traits.MayLackMinimum,
            $"The potential of {model.Name} may have no minimum, so its kinetic terms are normalized at the origin."
        );
        Within("alpha", options.Alpha.High, 1e-3, 1e3);
        Within("rho-eta", options.RhoEta.High, 0, 3);
        Within("relevant", options.Relevant, 1, MaxRelevant);

        model.Require(options.Relevant == 1 ? Abilities.None : Abilities.MulticriticalPoints);
        Require(
            model.Symmetry != Symmetry.Declared || options.N == 1 || model.HasVectors,
            $"{model.Name} has no vector field, and so no N to set to {options.N}."
        );
        Within("eigenvalues", options.Eigenvalues ?? 1, 1, MaxEigenvalues);
        Within("tolerance", options.Tolerance, 1e-100, 0.1);
        Within("threads", options.Threads, 1, 4096);
        Require(Enum.IsDefined(options.Precision), "The precision is double or extended.");
        Require(
            model.Symmetry != Symmetry.Z2 || options.N == 1,
            $"{model.Name} has a single field, so N must be 1, not {options.N}. Use an O(N) model."
        );
        Require(
            IsSmoothEnough(model, regulator),
            $"The {regulator} regulator is too rough for {model.Name}, which needs "
                + $"{model.RegulatorDerivatives} of its derivatives. "
                + $"Use exponential, wetterich, or theta{(model.RegulatorDerivatives / 2) + 1} and up."
        );
        Require(
            options.RhoEta == 0 || model.Functions.Any(function => function.Normalized && !function.Uniform),
            $"rho-eta has no meaning for {model.Name}, which has no normalized function of rho."
        );
        foreach (
            var (name, value) in options.Parameters
                ?? System.Collections.ObjectModel.ReadOnlyDictionary<string, DoubleDouble>.Empty
        )
        {
            var known = model.Parameters.Select(parameter => parameter.Key).ToList();
            Require(
                known.Contains(name),
                $"{model.Name} has no parameter '{name}'. "
                    + $"{(known.Count == 0 ? "It has none." : $"It has {string.Join(", ", known)}.")}"
            );
            var countsFermions = traits.YukawaCoupling is not null && name == known[0];
            Within(name, value.High, countsFermions ? 0 : -1e100, countsFermions ? MaxComponents : 1e100);
        }
    }

    public static void Within(string name, double value, double low, double high)
    {
        if (!(value >= low && value <= high))
        {
            throw new ArgumentException(Invariant($"{name} must lie between {low} and {high}, not {value}."));
        }
    }

    public static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }
}
