namespace FrgGen.Flows;

/// <summary>
/// How finely one flow is resolved, from one number of digits. The factors are fits to measured errors; estimates of
/// the error do not rely on them.
/// </summary>
/// <param name="Digits">About the digits that the flow should have.</param>
/// <param name="Fixed">The user's numerics, which fix the points, the stencil and the loops.</param>
internal sealed record FlowAccuracy(double Digits, Numerics? Fixed = null)
{
    /// <summary>The digits between two flows whose difference measures an error.</summary>
    public const double Gap = 1.5;

    /// <summary>Below this, errors do not fall steadily with the digits, and two flows measure nothing.</summary>
    public const double MinDigits = 5.5;

    /// <summary>Rounding leaves no more.</summary>
    public const double MaxDigits = 12.5;

    // The last level may be this near to the one before.
    private const double MinGap = 1;

    // Below this, Newton's method sees only rounding.
    private const double SmallestStepTolerance = 1e-12;

    // The most by which the hidden end may miss a step's tolerance, however fine that is.
    private const double MaxEndNoise = 1e5;

    // Grids of up to so many intervals bear an error of this size at their end.
    private const double UsualIntervals = 100;
    private const double LargestEndError = 1e-4;

    /// <summary>A factor on the number of points, for a purpose that needs more of them than the flow itself.</summary>
    public double Density { get; init; } = 1;

    /// <summary>Whether the flow starts beside a fixed point, and so has no first transient.</summary>
    public bool StartsAtRest { get; init; }

    /// <summary>Whether the flow is read only at the ends of its steps, and never between them.</summary>
    public bool ReadsOnlyStepEnds { get; init; }

    /// <summary>Values between the ends of a step are off by about this much, so a flow that reads them needs a smaller one.</summary>
    public double StepTolerance =>
        Math.Max(SmallestStepTolerance, Math.Pow(10, (ReadsOnlyStepEnds ? 1 : 0.3) - Digits));

    /// <summary>
    /// The length that the first step tries. It falls as a step's error demands, which is of sixth order, so that two
    /// flows never take the same steps and share what those leave.
    /// </summary>
    public double FirstStep =>
        (StartsAtRest ? 0.5 : 0.01) * Math.Pow(10, (MinDigits - Digits) / (RadauTableau.Stages + 1));

    /// <summary>
    /// Whether the grid is made longer and its end is closed by a difference of low order, because a flow without that
    /// has broken down there.
    /// </summary>
    public bool GuardsEnd { get; init; }

    /// <summary>The boundary exponent at which the grid should end.</summary>
    public double BoundaryExponent => 2 + (Digits * Math.Log(10));

    /// <summary>The largest eighth difference of the functions, relative to their size.</summary>
    public double Roughness => Math.Pow(10, 2.2 - Digits);

    public int MinIntervals => Fixed?.Intervals ?? (int)(3 * Density * Math.Pow(10, 0.4 + (Digits / 10)));

    /// <summary>
    /// The largest error that a step may leave anywhere on a grid. The propagators read its derivatives, so that a
    /// larger one would grow into a false pole, and the sooner the finer the grid is.
    /// </summary>
    public static double LargestError(int intervals) =>
        LargestEndError * Math.Min(1, Math.Pow(UsualIntervals / intervals, 2));

    /// <summary>
    /// The factor by which the hidden end of the grid may miss the step's tolerance, since an open end amplifies
    /// rounding.
    /// </summary>
    public double EndNoise(int intervals) => Math.Clamp(LargestError(intervals) / StepTolerance, 1, MaxEndNoise);

    /// <summary>
    /// The estimate of a step's error that goes with a wanted error. The estimate is of sixth order in the step's length, and
    /// the error at its end of tenth (Hairer and Wanner, section IV.8).
    /// </summary>
    public double AllowedEstimate(double error) =>
        ReadsOnlyStepEnds ? Math.Max(error, 0.1 * Math.Pow(error, 6.0 / 10)) : error;

    /// <summary>
    /// The levels for some tolerance, the roughest first. Two neighbours measure an error.
    /// </summary>
    public static List<FlowAccuracy> Levels(double tolerance)
    {
        var first = Math.Clamp(0.5 - Math.Log10(tolerance), MinDigits, MaxDigits - Gap);
        var count = 2 + (int)(((MaxDigits - first - MinGap) / Gap) + 1e-9);
        return
        [
            .. Enumerable.Range(0, count).Select(level => new FlowAccuracy(Math.Min(MaxDigits, first + (level * Gap)))),
        ];
    }

    /// <summary>
    /// It too grows with the digits: two flows that had reached the same limit would share their error, and hide it.
    /// </summary>
    public int MaxIntervals(FlowDefinition model) =>
        Fixed?.Intervals ?? (int)(MinIntervals * Math.Clamp(36.0 / model.Functions.Count, 4, 24));

    /// <summary>
    /// The quadrature for some smallest inverse propagator. Nearer to the pole the integrands are sharper.
    /// </summary>
    public LoopRule Loop(FixedPointProblem problem, double gap)
    {
        // Below this gap the nodes grow like its inverse square root, in steps, since each change costs a new grid.
        const double UsualGap = 0.7;
        const double Step = 1.3;
        const int MaxSteps = 4;
        var sharpness = Math.Sqrt(UsualGap * Math.Min(1, problem.RegulatorMass) / gap);
        var steps = Math.Clamp(Math.Ceiling(Math.Log(sharpness, Step)), 0, MaxSteps);

        // A regulator with an edge gets only two more nodes from one level to the next. Near the pole that gains less
        // than a factor of four, so the nodes grow by another 12% for each level.
        var growth = problem.Regulator.EdgePower > 0 ? Math.Pow(1.12, (Digits - MinDigits) / Gap) : 1;

        // At fourth order the rule gives 1.6 digits fewer than at second, as measured on the critical η.
        var digits = Digits + 0.5 + (0.8 * Math.Clamp(problem.Model.RegulatorDerivatives - 2, 0, 2));
        return Fixed is null
            ? LoopRule.For(problem, digits, growth * Math.Pow(Step, steps))
            : FlowEquation.Resolution.Of(problem, Fixed, 1).Loop;
    }

    public Resolution Resolution(
        FixedPointProblem problem,
        double extent,
        int intervals,
        double gap = double.PositiveInfinity
    )
    {
        if (Fixed is not null)
        {
            return FlowEquation.Resolution.Of(problem, Fixed, 1) with { Extent = extent, JacobianPoints = null };
        }

        var derivatives = problem
            .Model.Functions.Where(function => !problem.IsFrozen(function))
            .Max(function => function.Derivatives);
        return new(GridKind.Uniform, extent, intervals, Loop(problem, gap))
        {
            Stencil = Stencil(derivatives, problem.Dimension.High),
        };
    }

    /// <summary>
    /// High derivatives lose orders of accuracy, and so take wider stencils. Rows are values at the origin, where eleven points
    /// are more accurate than nine. But those amplify rounding too much in fourth derivatives, and near two dimensions, where
    /// the drift no longer carries it out through the grid's end.
    /// </summary>
    private int Stencil(int derivatives, double dimension) =>
        derivatives <= 2 && dimension > 2.5 && !ReadsOnlyStepEnds ? 11 : Math.Clamp((derivatives + 5) | 1, 9, 13);
}
