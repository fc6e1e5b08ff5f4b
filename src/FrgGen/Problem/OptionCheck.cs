namespace FrgGen.Problem;

/// <summary>Refuses bad or absurd options before any work is done. docs/reference/cli.md lists the limits.</summary>
internal static class OptionCheck
{
    // These limits keep a mistyped option from filling the memory or running for hours.
    public const int MaxRelevant = 8;
    public const int MaxEigenvalues = 200;
    public const int HighestRank = 32;
    public const int MaxNodes = 1000;
    public const int MaxUniformIntervals = 100_000;
    public const int MaxChebyshevIntervals = 300;
    public const int MaxDenseUnknowns = 3000;
    private const int MaxComponents = 10_000;
    private const int MaxWholeSpectrum = 1500;
    private const int MaxBandEntries = 50_000_000;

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
            options.Dimension.High >= 1 || options.Numerics?.Quadrature != QuadratureKind.Simpson,
            "Simpson's rule needs d of at least 1."
        );
        Require(
            traits.LoopPole == 0 || options.Numerics?.Quadrature != QuadratureKind.Simpson,
            $"The integrands of {model.Name} do not vanish at q = 0, and need Gauss's rule."
        );
        Require(
            options.RhoEta == 0 || !traits.MayLackMinimum,
            $"The potential of {model.Name} may have no minimum, so its kinetic terms are normalized at the origin."
        );
        Within("alpha", options.Alpha.High, 1e-3, 1e3);
        Within("rho-eta", options.RhoEta.High, 0, 3);
        Within("relevant", options.Relevant, 1, MaxRelevant);
        Within("point", options.Point ?? 1, 1, 100);
        Require(
            options.Point is null || options.Start is null,
            "A point is picked by its number or found from a start, but not both."
        );
        model.Require(options.Point is null ? Abilities.None : Abilities.ListOfPoints);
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

        if (options.Dynamics)
        {
            CheckDynamics(model);
            Require(
                model.Dynamics is not null,
                $"The friction of {model.Name} has not been derived. Add [Dynamics] to its class, or use ModelCatalog.WithDynamics."
            );
        }

        if (options.Rank is { } rank)
        {
            CheckRank(model, rank, options.Numerics);
        }

        if (options.Numerics is { } numerics)
        {
            Check(model, numerics, options.Eigenvalues is null);
            Require(options.RhoEta.High <= numerics.RhoMax, "rho-eta must lie on the grid, at or below rho-max.");
        }
    }

    public static void Check(FlowDefinition model, Numerics numerics, bool wholeSpectrum)
    {
        var derivatives = model.Functions.Max(function => function.Derivatives);
        var uniform = numerics.Grid == GridKind.Uniform;
        Require(
            Enum.IsDefined(numerics.Grid) && Enum.IsDefined(numerics.Quadrature),
            "The grid is uniform or chebyshev, and the quadrature gauss or simpson."
        );
        Require(
            numerics.RhoMax is > 1 and <= 1000,
            Invariant($"rho-max is in units of rho0, and must be above 1 and at most 1000, not {numerics.RhoMax}.")
        );
        Within("rho0", numerics.Rho0 ?? 1, 1e-9, 1e9);
        Require(
            numerics.Stencil is >= 3 and <= 13 && numerics.Stencil % 2 == 1,
            Invariant($"The stencil must have 3, 5, 7, 9, 11 or 13 points, not {numerics.Stencil}.")
        );
        Require(
            !uniform || numerics.Stencil > derivatives,
            $"{model.Name} holds derivatives up to order {derivatives}, and needs a stencil of at least "
                + $"{(derivatives + 1) | 1} points."
        );
        Within(
            "intervals",
            numerics.Intervals,
            uniform ? 2 : Math.Max(4, derivatives),
            uniform ? MaxUniformIntervals : MaxChebyshevIntervals
        );
        Require(
            !uniform || numerics.Intervals + 1 >= numerics.Stencil,
            $"A grid of {numerics.Intervals} intervals is smaller than its stencil of {numerics.Stencil} points."
        );
        Within("nodes", numerics.Nodes ?? 3, 2, MaxNodes);
        Require(
            numerics.Quadrature != QuadratureKind.Simpson || (numerics.Nodes ?? 3) % 2 == 1,
            "Simpson's rule needs an odd number of nodes."
        );
        Within("q-max", numerics.QMax, 0.1, 20);
        Require(
            numerics.JacobianPoints is null or 3 or 5 or 7,
            "The Jacobian is analytic, or by differences of 3, 5 or 7 points."
        );
        Within("epsilon", numerics.Epsilon, 1e-30, 0.1);

        var unknowns = (numerics.Intervals + 1L) * model.Functions.Count;
        var most =
            wholeSpectrum ? MaxWholeSpectrum
            : uniform && numerics.JacobianPoints is null ? long.MaxValue
            : MaxDenseUnknowns;
        Require(
            unknowns <= most,
            $"A Chebyshev grid, the whole spectrum and a difference Jacobian need a dense matrix, which "
                + $"here may have {most} unknowns, not {unknowns}. Use fewer intervals."
        );
        Require(
            unknowns * numerics.Stencil * model.Functions.Count <= MaxBandEntries,
            $"The Jacobian may have {MaxBandEntries} entries. Use fewer intervals."
        );
    }

    /// <summary>Refuses a model whose friction is not derived.</summary>
    public static void CheckDynamics(FlowDefinition model)
    {
        model.Require(Abilities.Dynamics);
        Require(
            model.Functions.All(function => function.Order <= 2),
            $"The friction is derived up to second order, and {model.Name} is of a higher one. There, consistency needs "
                + "the terms with one derivative in time and two in space."
        );
    }

    /// <summary>Refuses a rank that a model cannot have.</summary>
    public static void CheckRank(FlowDefinition model, int rank)
    {
        model.Require(Abilities.Ranks);
        Within("rank", rank, 1, HighestRank);
        Require(
            rank == 1 || model.Symmetry == Symmetry.ON,
            $"{model.Name} has a single field, whose only rank is 1: the odd operators."
        );
    }

    private static void CheckRank(FlowDefinition model, int rank, Numerics? numerics)
    {
        CheckRank(model, rank);
        Require(
            model.Sector is not null,
            $"The ranks of {model.Name} have not been derived. Add [Ranks] to its class, or use ModelCatalog.WithRank."
        );
        if (numerics is not null)
        {
            Check(model.Sector!, numerics with { JacobianPoints = null }, wholeSpectrum: false);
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
