namespace FrgGen.FixedPoints;

/// <summary>
/// The resolution that the error control asks for at present, and the ways in which it can be made better.
/// </summary>
internal sealed class RefinementPlan
{
    // Below this, convergence is too uneven for a difference to measure it.
    private const int MinIntervals = 15;

    private int minIntervals = MinIntervals;

    /// <param name="rule">The extent and the quadrature for some digits.</param>
    /// <param name="digits">Those digits.</param>
    /// <param name="roughIntervals">The intervals that gave about five digits.</param>
    public RefinementPlan(ResolutionRule rule, double digits, int roughIntervals)
    {
        Rule = rule;

        // Chebyshev grids converge exponentially, so the points grow in proportion to the digits.
        CoarserIntervals = Math.Clamp(
            (int)(roughIntervals * (0.25 + (digits / 8))),
            MinIntervals,
            Rule.MaxIntervals * 5 / 6
        );
    }

    /// <summary>Its quadrature is the one against which the integration error is measured.</summary>
    public ResolutionRule Rule { get; private set; }

    public double Extent { get; set; }

    /// <summary>The intervals of the solve against which the discretization error is measured.</summary>
    public int CoarserIntervals { get; private set; }

    /// <summary>The resolution whose numbers are reported. Its loops are about thirty times better.</summary>
    public Resolution Finest =>
        (Rule with { LoopDigits = Rule.LoopDigits + 1.5, NodeFactor = 1.15 * Rule.NodeFactor }).At(
            Extent,
            Finer(CoarserIntervals)
        );

    public int Unknowns => (Finer(CoarserIntervals) + 1) * Rule.Problem.Model.Functions.Count;

    public bool FitsInMemory => Finer(CoarserIntervals) <= Rule.MaxIntervals;

    public bool CanAddNodes => Finest.Loop.Nodes < OptionCheck.MaxNodes / 2;

    public static int Finer(int intervals) => intervals + Math.Max(3, intervals / 6);

    public void AddNodes() => Rule = Rule with { LoopDigits = Rule.LoopDigits + 1, NodeFactor = 1.3 * Rule.NodeFactor };

    public void Lengthen() =>
        Rule = Rule with { BoundaryExponent = Rule.BoundaryExponent + ResolutionRule.ExponentStep };

    public void AddPoints()
    {
        minIntervals = CoarserIntervals + 1;
        CoarserIntervals = Finer(CoarserIntervals);
    }

    /// <summary>
    /// For an error that is all rounding. That shrinks with the number of points, and once there is no room below, it
    /// may still be smaller by chance with one point more.
    /// </summary>
    public void RetryWithOtherGridSize()
    {
        if (CoarserIntervals - 2 >= minIntervals)
        {
            CoarserIntervals -= 2;
        }
        else
        {
            CoarserIntervals += 1;
            minIntervals = CoarserIntervals;
        }
    }
}
