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
    public const double MaxDigits = 12;

    /// <summary>A relative change below this may be rounding.</summary>
    public static double Rounding { get; } = Math.Pow(10, -MaxDigits);

    /// <summary>Enough for a phase, and for a curve over α.</summary>
    public static FlowAccuracy Moderate { get; } = new(MinDigits + Gap);

    /// <summary>Whether the flow is read only at the ends of its steps, and never between them.</summary>
    public bool ReadsOnlyStepEnds { get; init; }

    /// <summary>
    /// Whether the loops end at about y = 20, which costs two digits. Goldstone modes give the radial propagator of fourth order
    /// a pole near y = 28, far outside the range in which its expansion in y means anything.
    /// </summary>
    public bool HasShortLoops { get; init; }

    /// <summary>The relative error that the flow aims at.</summary>
    public double Error => Math.Pow(10, -Digits);

    /// <summary>It falls as a step's error demands, so that two flows never take the same steps and share their errors.</summary>
    public double FirstStep => Math.Pow(Error, 1.0 / 6) / 10;

    /// <summary>
    /// The estimate of a step's error is of sixth order in its length, as the values within it are. The error at its end is of
    /// tenth, so a flow that reads only those may take longer steps (Hairer and Wanner, section IV.8).
    /// </summary>
    public StepTolerance StepTolerance =>
        ReadsOnlyStepEnds
            ? new(10 * Error, Math.Max(10 * Error, 0.1 * Math.Pow(10 * Error, 6.0 / 10)))
            : new(2 * Error, 2 * Error);

    /// <summary>The levels for some tolerance, the roughest first. Two neighbours measure an error.</summary>
    public static List<FlowAccuracy> Levels(double tolerance)
    {
        var first = Math.Min(0.5 + Math.Max(MinDigits, -Math.Log10(tolerance)), MaxDigits - Gap);
        var count = 1 + (int)Math.Round((MaxDigits - first) / Gap);
        return
        [
            .. Enumerable.Range(0, count).Select(level => new FlowAccuracy(Math.Min(MaxDigits, first + (level * Gap)))),
        ];
    }

    /// <summary>Nine points at second order. High derivatives lose orders of accuracy, and so take wider stencils.</summary>
    public static int Stencil(FixedPointProblem problem) =>
        Math.Clamp(
            (
                7
                + problem
                    .Model.Functions.Where(function => !problem.IsFrozen(function))
                    .Max(function => function.Derivatives)
            ) | 1,
            9,
            13
        );

    /// <summary>
    /// The quadrature for some smallest inverse propagator. Nearer to the pole the integrands are sharper.
    /// </summary>
    public LoopRule Loop(FixedPointProblem problem, double gap = double.PositiveInfinity)
    {
        // The nodes grow like the inverse square root of the gap, in a few steps of this size: each change costs a new grid.
        const double Step = 1.3;
        var sharpness = Math.Sqrt(Math.Min(1, problem.RegulatorMass) / gap);
        var steps = Math.Clamp(Math.Floor(Math.Log(sharpness, Step)), 0, 4);

        // A regulator with an edge gets only two more nodes from one level to the next. Near the pole that gains less
        // than a factor of four, so the nodes grow by another 12% for each level.
        var growth = problem.Regulator.EdgePower > 0 ? Math.Pow(1.12, (Digits - MinDigits) / Gap) : 1;

        // The rule is made for fixed points. It gives two digits fewer in a transient, and at fourth order another 1.6.
        var digits = Digits + 2 + (0.8 * Math.Clamp(problem.Model.RegulatorDerivatives - 2, 0, 2));
        var rule = Fixed is null
            ? LoopRule.For(problem, digits, growth * Math.Pow(Step, steps))
            : Resolution.Of(problem, Fixed, 1).Loop;
        return HasShortLoops ? rule with { QMax = LoopRule.For(problem, Digits - 2).QMax } : rule;
    }

    /// <summary>A uniform grid: the user's, or one for a single look at the rates.</summary>
    public Resolution Uniform(
        FixedPointProblem problem,
        double extent,
        int intervals = 16,
        double gap = double.PositiveInfinity
    ) =>
        Fixed is null
            ? new(GridKind.Uniform, extent, intervals, Loop(problem, gap)) { Stencil = Stencil(problem) }
            : Resolution.Of(problem, Fixed, 1) with
            {
                Extent = extent,
                JacobianPoints = null,
            };
}
