using FrgGen.Equations;
using FrgGen.Loops;
using FrgGen.Physics;

namespace FrgGen.Accuracy;

/// <summary>
/// The resolution that the error control asks for at present, and the ways in which it can be made better.
/// </summary>
internal sealed class RefinementPlan
{
    /// <summary>
    /// The step in the suppression S by which a grid is lengthened, and by which it is shortened to measure that error.
    /// </summary>
    public const double DepthStep = 4;

    // Below this, convergence is too uneven for a difference to measure it.
    private const int FewestIntervals = 15;

    private readonly FixedPointProblem problem;
    private readonly int mostIntervals;
    private int fewestIntervals = FewestIntervals;
    private double loopDigits;
    private double nodeFactor = 1;

    /// <param name="problem">The equations.</param>
    /// <param name="digits">The digits wanted.</param>
    /// <param name="roughIntervals">The intervals that gave about five digits.</param>
    public RefinementPlan(FixedPointProblem problem, double digits, int roughIntervals)
    {
        this.problem = problem;
        mostIntervals = Math.Min(
            OptionCheck.MostChebyshevIntervals,
            (OptionCheck.MostDenseUnknowns / MostFunctions(problem)) - 1
        );

        // The shorter grid of the comparison must give the digits too, with a margin of e⁴.
        Depth = (digits * Math.Log(10)) + DepthStep + 4;
        loopDigits = digits + 2;

        // Chebyshev grids converge exponentially, so the points grow in proportion to the digits.
        CoarserIntervals = Math.Clamp(
            (int)(roughIntervals * (0.25 + (digits / 8))),
            FewestIntervals,
            mostIntervals * 5 / 6
        );
    }

    /// <summary>The suppression at which the grid should end.</summary>
    public double Depth { get; private set; }

    public double Extent { get; set; }

    /// <summary>The intervals of the solve against which the discretization error is measured.</summary>
    public int CoarserIntervals { get; private set; }

    /// <summary>The resolution whose numbers are reported.</summary>
    public Resolution Finest =>
        new(
            GridKind.Chebyshev,
            Extent,
            Finer(CoarserIntervals),
            LoopRule.For(problem, loopDigits + 1.5, 1.15 * nodeFactor)
        );

    /// <summary>The quadrature against which the integration error is measured.</summary>
    public LoopRule RougherLoop => LoopRule.For(problem, loopDigits, nodeFactor);

    public int Unknowns => (Finer(CoarserIntervals) + 1) * problem.Model.Functions.Count;

    public bool FitsInMemory => Finer(CoarserIntervals) <= mostIntervals;

    public bool CanAddNodes => Finest.Loop.Nodes < OptionCheck.MostNodes / 2;

    public static int Finer(int intervals) => intervals + Math.Max(3, intervals / 6);

    private static int MostFunctions(FixedPointProblem problem)
    {
        var sector = problem.Rank is null ? problem : problem.ToSector();
        return Math.Max(problem.Model.Functions.Count, sector.Model.Functions.Count(sector.IsUnknown));
    }

    public void AddNodes()
    {
        loopDigits += 1;
        nodeFactor *= 1.3;
    }

    public void Deepen() => Depth += DepthStep;

    public void AddPoints()
    {
        fewestIntervals = CoarserIntervals + 1;
        CoarserIntervals = Finer(CoarserIntervals);
    }

    /// <summary>
    /// Rounding shrinks with the number of points. Once there is no room below, it may still be luckier above.
    /// </summary>
    public void DodgeRounding()
    {
        if (CoarserIntervals - 2 >= fewestIntervals)
        {
            CoarserIntervals -= 2;
        }
        else
        {
            CoarserIntervals += 1;
            fewestIntervals = CoarserIntervals;
        }
    }
}
