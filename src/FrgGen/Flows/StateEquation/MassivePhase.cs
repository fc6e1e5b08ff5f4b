namespace FrgGen.Flows;

/// <summary>The end of the flow that leaves a fixed point for the symmetric phase, at one accuracy.</summary>
internal sealed class MassivePhase
{
    // The range of z² over which V is differentiated at the origin. A wide one keeps rounding out of r₈.
    private const double FitRange = 3;

    private readonly Snapshot end;
    private readonly double slope;

    /// <param name="problem">The equations.</param>
    /// <param name="start">A state beside the fixed point.</param>
    /// <param name="accuracy">The resolution.</param>
    /// <param name="focus">The fields that matter.</param>
    /// <param name="stepped">Gets the start, and the flow after each step.</param>
    public MassivePhase(
        FixedPointProblem problem,
        Snapshot start,
        FlowAccuracy accuracy,
        Focus focus,
        Action<Snapshot>? stepped = null
    )
    {
        accuracy = accuracy with { ReadsOnlyStepEnds = true };
        var path = new Trajectory(problem, accuracy, start, focus) { Stepped = stepped };

        // The loops fade like (k/m)^(d+2), and r₈ feels them a hundred times more than the mass.
        var heavy = problem.RegulatorMass * Math.Pow(100 / accuracy.Error, 2 / (problem.Dimension.High + 2));
        end = start;
        stepped?.Invoke(start);
        while (end.V0 < heavy)
        {
            end = (end.Time < FlowStart.Longest ? path.AfterStep(FlowStart.Longest) : null) ?? throw Lost(path);
        }

        var (derivatives, amplification) = Derivatives(end.Profile, orders: 3, degree: (int)accuracy.Digits + 2);
        var (v, v1, v2, v3) = (end.V0, derivatives[1], derivatives[2], derivatives[3]);
        if (!(v1 > 0))
        {
            throw new SolveException(
                Failure.NoConvergence,
                "The flow from this fixed point ends with a quartic coupling that is not positive, as it can from a "
                    + "multicritical one. The equation of state is defined only for a positive one."
            );
        }

        var (d, z) = (problem.Dimension.High, end.Kinetic(problem.Model, 0));

        // By φ at the origin U″ = V, U⁗ = 3V′, U⁽⁶⁾ = 15V″ and U⁽⁸⁾ = 105V‴. The flow's ρ is in units of v_d.
        var measure = UnitScale.Of(Units.Usual, d).Rho;
        var quartic = 3 * v1;
        Couplings =
        [
            quartic / (measure * z * z * Math.Pow(v / z, (4 - d) / 2)),
            15 * v2 * v / (quartic * quartic),
            105 * v3 * v * v / (quartic * quartic * quartic),
        ];
        (Susceptibility, Length) = (path.Scales.Mass.UnitAt(end) / v, Math.Exp(end.Time) * Math.Sqrt(z / v));
        Quartic = quartic * path.Scales.Field.UnitAt(end) / path.Scales.Mass.UnitAt(end);

        // Most of a flow's error is smooth in ρ, and shows in the difference of two. Derivatives amplify the rest.
        var noise = accuracy.Error * v;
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

    /// <summary>1/U″ at the origin, in the units of the start.</summary>
    public double Susceptibility { get; }

    /// <summary>The second-moment correlation length, in the same units.</summary>
    public double Length { get; }

    /// <summary>U⁗ at the origin, in the same units.</summary>
    public double Quartic { get; }

    /// <summary>What each of the couplings would lose to the noise that the steps leave in V.</summary>
    public double[] Noise { get; }

    /// <summary>The z at the end of the grid.</summary>
    public double Reach => Math.Sqrt(slope * end.End);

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

    /// <summary>
    /// The first derivatives of V at the origin, from a polynomial of some degree through its first stretch, and
    /// the factors by which they amplify noise.
    /// </summary>
    private static (double[] Values, double[] Amplification) Derivatives(Profile profile, int orders, int degree)
    {
        var (source, potential) = (profile.Mesh<Real64>(), Real.Narrow<Real64>(profile.Values[0]));
        var range = FitRange * potential[0].Leading / (6 * Math.Abs(source.Slope(potential, 0).Leading));
        var mesh = new Mesh<Real64>(GridKind.Chebyshev, Math.Min(range, profile.Extent / 2), degree);
        var spectral = new SpectralDerivatives<Real64>(Backend<Real64>.For(0), mesh, orders, new(degree, orders));
        var samples = Array.ConvertAll(mesh.Points, rho => source.Interpolate(potential, rho) - potential[0]);
        var (values, amplification) = (new double[orders + 1], new double[orders + 1]);
        for (var order = 1; order <= orders; order++)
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
