namespace FrgGen.Flows;

/// <summary>The end of the flow that leaves a fixed point for the symmetric phase, at one accuracy.</summary>
internal sealed class MassivePhase
{
    // The range of z² over which V is differentiated at the origin. A wide one keeps rounding out of r₈.
    private const double FitRange = 3;

    // The scaling function needs a longer grid than the flow does.
    private const double Widening = 2;

    // Most of a step's error is smooth in ρ, and shows in the difference of two flows. This share of its tolerance covers
    // the rest, which derivatives amplify. Rounding leaves the second figure.
    private const double NoiseShare = 0.05;
    private const double LeastNoise = 3e-11;

    private readonly Snapshot end;
    private readonly double slope;

    /// <param name="problem">The equations.</param>
    /// <param name="fixedPoint">The fixed point, with its leading eigenfunction.</param>
    /// <param name="accuracy">The resolution.</param>
    public MassivePhase(FixedPointProblem problem, GridSolution fixedPoint, FlowAccuracy accuracy)
    {
        // The start is off the true flow by the square of its distance, and that fades with ω on the way.
        var distance = Math.Pow(10, -accuracy.Digits / 2.3);
        accuracy = accuracy with { Density = Widening, StartsAtRest = true, ReadsOnlyStepEnds = true };
        var path = new Trajectory(
            problem,
            accuracy,
            new GridPolicy(problem, accuracy) { Widening = Widening, RefinesUpTo = problem.RegulatorMass },
            Displaced(fixedPoint, distance)
        );

        // The loops fade like (k/m)^(d+2), and r₈ feels them a thousand times more than the mass.
        var heavy = problem.Alpha.High * Math.Pow(10, 2 * (accuracy.Digits + 2) / (problem.Dimension.High + 2));
        end = path.Now;
        while (end.V0 < heavy)
        {
            end = (end.Time < FlowStart.Longest ? path.AfterStep(FlowStart.Longest) : null) ?? throw Lost(path);
        }

        var (derivatives, amplification) = Derivatives(end.Profile, (int)accuracy.Digits + 2);
        var (v, v1, v2, v3) = (end.V0, derivatives[1], derivatives[2], derivatives[3]);
        if (!(v1 > 0))
        {
            throw new SolveException(
                Failure.NoConvergence,
                "The flow from this fixed point ends with a quartic coupling that is not positive, as it can from a "
                    + "multicritical one. The equation of state is defined only for a positive one."
            );
        }

        var (d, z) = (problem.Dimension.High, end.KineticAtOrigin(problem.Model));

        // By φ at the origin U″ = V, U⁗ = 3V′, U⁽⁶⁾ = 15V″ and U⁽⁸⁾ = 105V‴. The flow's ρ is in units of v_d.
        var measure = UnitScale.Of(Units.Usual, d).Rho;
        var quartic = 3 * v1;
        Couplings =
        [
            quartic / (measure * z * z * Math.Pow(v / z, (4 - d) / 2)),
            15 * v2 * v / (quartic * quartic),
            105 * v3 * v * v / (quartic * quartic * quartic),
        ];
        var noise = Math.Max(LeastNoise, NoiseShare * accuracy.StepTolerance) * v;
        Noise =
        [
            Math.Abs(Couplings[0] / v1) * noise * amplification[1],
            15 * v / (quartic * quartic) * noise * amplification[2],
            Math.Abs(105 * v * v / (quartic * quartic * quartic)) * noise * amplification[3],
        ];
        slope = 2 * quartic / v;
    }

    /// <summary>g₄, r₆ and r₈.</summary>
    public double[] Couplings { get; }

    /// <summary>What each of those would lose to the noise that the steps leave in V.</summary>
    public double[] Noise { get; }

    /// <summary>The z at the end of the grid.</summary>
    public double Reach => Math.Sqrt(slope * end.Profile.Extent);

    public double ScalingFunction(double z) => z * end.Profile.At(end.Profile.Names[0], z * z / slope) / end.V0;

    private static SolveException Lost(Trajectory path)
    {
        const string Advice = "Try another regulator or alpha.";
        return path.Breakdown?.ToException(
            Invariant($"at t = {path.Time:0.0#} on the way from the fixed point"),
            Advice
        )
            ?? new(Failure.NoConvergence, $"The flow from the fixed point does not reach a massive phase. {Advice}");
    }

    /// <summary>The fixed point, moved along the temperature's eigenfunction so that V(0) rises.</summary>
    private static Profile Displaced(GridSolution fixedPoint, double distance)
    {
        var (point, mode) = (fixedPoint.Profile, fixedPoint.ThermalMode.Function!.Re);

        // Near four dimensions the potential is weak, and so is what it takes to leave it.
        var size = Math.Min(1, Profile.InnerSize(point.Values[0]));
        var factor = distance * size * Math.Sign(mode.Values[0][0].High);
        DoubleDouble[][] values =
        [
            .. point.Values.Zip(mode.Values, (own, change) => own.Zip(change, (a, b) => a + (factor * b)).ToArray()),
        ];
        return point.With(point.Extent, values);
    }

    /// <summary>
    /// The first three derivatives of V at the origin, from a polynomial of some degree through its first stretch, and
    /// the factors by which they amplify noise.
    /// </summary>
    private static (double[] Values, double[] Amplification) Derivatives(Profile profile, int degree)
    {
        const int Orders = 3;
        var (source, potential) = (profile.Mesh<Real64>(), Real.Narrow<Real64>(profile.Values[0]));
        var range = FitRange * potential[0].Leading / (6 * Math.Abs(source.Slope(potential, 0).Leading));
        var mesh = new Mesh<Real64>(GridKind.Chebyshev, Math.Min(range, profile.Extent / 2), degree);
        var spectral = new SpectralDerivatives<Real64>(Backend<Real64>.For(0), mesh, Orders, new(degree, Orders));
        var samples = Array.ConvertAll(mesh.Points, rho => source.Interpolate(potential, rho) - potential[0]);
        var (values, amplification) = (new double[Orders + 1], new double[Orders + 1]);
        for (var order = 1; order <= Orders; order++)
        {
            var weights = Array.ConvertAll(spectral.Weights(0, order).ToArray(), weight =>
                weight * spectral.Scales[order]
            );
            spectral.ToGradientByValues(weights, 1);
            values[order] = weights.Zip(samples, (weight, sample) => (weight * sample).Leading).Sum();
            amplification[order] = Math.Sqrt(weights.Average(weight => (weight * weight).Leading));
        }

        return (values, amplification);
    }
}
