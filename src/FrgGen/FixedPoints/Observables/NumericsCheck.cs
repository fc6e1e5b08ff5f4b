using static FrgGen.Problem.OptionCheck;

namespace FrgGen.FixedPoints;

/// <summary>Refuses fixed numerics that are absurd, or that would fill the memory. docs/reference/cli.md lists the limits.</summary>
internal static class NumericsCheck
{
    public const int MaxUniformIntervals = 100_000;
    private const int MaxWholeSpectrum = 1500;
    private const int MaxBandEntries = 50_000_000;

    public static void Check(FlowDefinition model, SolveOptions options)
    {
        var isSimpson = options.Numerics?.Quadrature == QuadratureKind.Simpson;
        Require(!isSimpson || options.Dimension.High >= 1, "Simpson's rule needs d of at least 1.");
        Require(
            !isSimpson || model.Traits.LoopPole == 0,
            $"The integrands of {model.Name} do not vanish at q = 0, and need Gauss's rule."
        );
        Check(model, options.Numerics, options.Eigenvalues is null);
        Require(
            !(options.RhoEta.High > options.Numerics?.RhoMax),
            "rho-eta must lie on the grid, at or below rho-max."
        );
    }

    public static void Check(FlowDefinition model, Numerics? numerics, bool wholeSpectrum)
    {
        if (numerics is null)
        {
            return;
        }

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
}
