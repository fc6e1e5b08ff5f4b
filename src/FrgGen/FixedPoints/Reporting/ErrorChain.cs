namespace FrgGen.FixedPoints;

/// <summary>
/// Leads from a solve with the user's numerics to a converged one, mending one thing at a time: the rounding, the
/// Jacobian, the quadrature, the extent, and last the grid. Each error is the length of one link.
/// </summary>
internal sealed class ErrorChain
{
    // A grid is lengthened by this factor at most; what remains counts as discretization.
    private const double LongestExtension = 3;

    private readonly MeasuredSolution reference;
    private readonly GridSolution given,
        perturbed,
        analytic,
        integrated,
        lengthened;

    public ErrorChain(
        FixedPointProblem problem,
        GridSolution given,
        MeasuredSolution reference,
        Precision precision,
        SpectrumRequest request
    )
    {
        (this.given, this.reference) = (given, reference);
        GridSolution SolveAgainWith(GridSolution worse, Resolution better) =>
            better == worse.Resolution
                ? worse
                : SolveException.OrNull(() => FixedNumerics.SolveFrom(problem, worse, better, precision, request))
                    ?? worse;

        var (own, converged) = (given.Resolution, reference.OnGrid.Resolution);
        perturbed = SolveAgainWith(given, own with { Extent = own.Extent * (1 - 1e-12) });
        analytic = SolveAgainWith(perturbed, perturbed.Resolution with { JacobianPoints = null });
        integrated = SolveAgainWith(
            analytic,
            analytic.Resolution with
            {
                Loop = own.Loop.IsClosedForm ? own.Loop : converged.Loop,
            }
        );

        // The longer grid keeps the spacing.
        var intervals = (int)Math.Ceiling(own.Intervals * Math.Min(LongestExtension, converged.Extent / own.Extent));
        lengthened =
            intervals <= own.Intervals
                ? integrated
                : SolveAgainWith(
                    integrated,
                    integrated.Resolution with
                    {
                        Intervals = intervals,
                        Extent = own.Extent * intervals / own.Intervals,
                    }
                );
    }

    public ErrorBudget ErrorOf(Quantity quantity) =>
        new(
            Compactification: quantity.Distance(integrated, lengthened),
            Discretization: quantity.Distance(lengthened, reference.OnGrid) + reference.ErrorOf(quantity).Total,
            Integration: quantity.Distance(analytic, integrated),
            Rounding: quantity.Distance(given, perturbed),
            Jacobian: quantity.Distance(perturbed, analytic)
        );
}
