namespace FrgGen.FixedPoints;

/// <summary>
/// Turns a number of digits into the extent and the quadrature of a Chebyshev grid. The search for a fixed point and
/// its refinement both choose their resolutions by it.
/// </summary>
/// <param name="Problem">The equations.</param>
/// <param name="BoundaryExponent">The <see cref="BoundaryErrorExponent"/> S at which the grid should end. Its end then leaves an error of e^(−S).</param>
/// <param name="LoopDigits">The digits of the loop integrals.</param>
/// <param name="MaxIntervals">The matrices are dense, so a model with more functions gets fewer points.</param>
internal sealed record ResolutionRule(
    FixedPointProblem Problem,
    double BoundaryExponent,
    double LoopDigits,
    int MaxIntervals
)
{
    /// <summary>The S of a rough grid, whose end costs about 1e-7.</summary>
    public const double RoughExponent = 16;

    /// <summary>The step in S by which a grid is lengthened, and by which it is shortened to measure that error.</summary>
    public const double ExponentStep = 4;

    // The grid holds ρ₀ and the normalization point with this much room for them to move.
    private const double RoomPastMinimum = 1.25;

    /// <summary>A factor on the number of quadrature nodes.</summary>
    public double NodeFactor { get; init; } = 1;

    public LoopRule Loop => LoopRule.For(Problem, LoopDigits, NodeFactor);

    /// <summary>
    /// About five digits, with some 300 unknowns at most. Towards d = 2 the propagator nears its pole, where a rough
    /// quadrature would find solutions that do not exist, and so the loops get up to nine.
    /// </summary>
    public static ResolutionRule Rough(FixedPointProblem problem, double extraLoopDigits) =>
        new(
            problem,
            RoughExponent,
            extraLoopDigits + Math.Clamp(5 + (7 * (2.9 - problem.Dimension.High)), 5, 9),
            Math.Clamp(300 / problem.Model.Functions.Count, 64, 150)
        );

    /// <summary>
    /// The shorter grid and the rougher loops against which the errors are measured must give these digits too, with
    /// a margin of one more step in S and of two digits.
    /// </summary>
    public static ResolutionRule ForDigits(
        FixedPointProblem problem,
        double digits,
        IEnumerable<Observable> observables
    )
    {
        var functions = observables
            .Select(observable => observable.UnknownFunctions(problem))
            .Append(problem.Model.Functions.Count)
            .Max();
        return new(
            problem,
            (digits * Math.Log(10)) + (2 * ExponentStep),
            digits + 2,
            Math.Min(OptionCheck.MaxChebyshevIntervals, (OptionCheck.MaxDenseUnknowns / functions) - 1)
        );
    }

    /// <summary>Where the grid should end, as far as a solution on a shorter or longer one can tell.</summary>
    public double ExtentFor(GridSolution solution) =>
        Math.Max(
            solution.BoundaryExponent.ExtentFor(BoundaryExponent),
            RoomPastMinimum * Math.Max(1, Problem.RhoEta.High) * (solution.Rho0?.High ?? 0)
        );

    public Resolution At(double extent, int intervals) => new(GridKind.Chebyshev, extent, intervals, Loop);
}
