namespace FrgGen.Flows;

/// <summary>
/// The flows that leave a fixed point along the temperature, on a flow's own grid. To second order in their distance δ, which
/// grows like e^(t/ν), they are F* + δ e + δ² w. Then δ is the scaling field, and ±δ are equally far from the transition.
/// </summary>
internal sealed class UnstableManifold
{
    // Newton's method and the inverse iteration converge in three to five rounds, and a tail of 2¹⁰ times the first extent takes
    // about twenty grids.
    private const int MaxRounds = 40;

    private readonly MovingGridSystem system;
    private readonly Real64[] fixedPoint;
    private readonly Real64[] first;
    private readonly Real64[] second;

    /// <param name="problem">The equations of the flows. They may hold Z at another point than the fixed point's do.</param>
    /// <param name="point">The fixed point, on a short grid.</param>
    /// <param name="rate">Roughly 1/ν.</param>
    /// <param name="accuracy">The resolution.</param>
    /// <param name="focus">The fields that matter.</param>
    public UnstableManifold(
        FixedPointProblem problem,
        RoughFixedPoint point,
        double rate,
        FlowAccuracy accuracy,
        Focus focus
    )
    {
        var (resolved, x) = Resolve(point.Problem with { Progress = null }, point.Profile, accuracy, focus);
        system = MovingGridSystem.On(problem, resolved.Grid.Mesh, resolved.Loop, holdsOrigin: true);
        var survey = FaceDrift(system, fixedPoint = x, accuracy, focus);
        system.Linearize(0, x);
        var jacobian = new StoredJacobian(system);
        jacobian.Update();
        StageMatrix Shifted(double shift) =>
            new StageMatrix(
                system,
                jacobian,
                new[,]
                {
                    { shift },
                }
            )
                is var matrix
            && matrix.Factor(1)
                ? matrix
                : throw Lost(Failure.SingularMatrix);

        // Inverse iteration. The temperature raises V(0), and e has the size of V there.
        var nearRate = Shifted(rate);
        first = [.. x.Select((_, i) => (Real64)(system.Grid.Layout.FunctionOf(i) == 0 ? survey.SizeOfV : 0))];
        for (
            var (round, before) = (0, double.NaN);
            round < MaxRounds && !(Math.Abs(Rate - before) < accuracy.Error);
            round++
        )
        {
            Real64[] next = [.. first.Select((value, i) => system.Flows[i] ? value : 0)];
            nearRate.Solve([next]);
            (before, Rate) = (Rate, rate + (first[0] / next[0]).Leading);
            first = Array.ConvertAll(next, value => value * (survey.SizeOfV / next[0]));
        }

        // What this leaves out is of the size δ³, which is the error aimed at. The second order obeys (J − 2E/ν) w = −F″(e, e)/2.
        var distance = Math.Cbrt(accuracy.Error);
        first = Array.ConvertAll(first, value => distance * value);
        second = new Real64[x.Length];
        foreach (var (sign, weight) in new[] { (-1, -0.5), (0, 1), (1, -0.5) })
        {
            Real64[] state = [.. x];
            StepPolynomial.Add(state, sign, first);
            var rates = new Real64[x.Length];
            StepPolynomial.Add(
                second,
                weight,
                system.Rates(0, state, rates, withPartials: false) is { } failure ? throw Lost(failure) : rates
            );
        }

        Shifted(2 * Rate).Solve([second]);
    }

    /// <summary>1/ν.</summary>
    public double Rate { get; }

    public Snapshot FixedPoint => system.Snap(0, fixedPoint, 0);

    /// <summary>
    /// The start of the flow into the symmetric phase (+1) or the ordered one (−1). Its log Z is the integral of η − η* over all
    /// earlier times, so that both flows have the fixed point's units.
    /// </summary>
    public Snapshot Start(int sign)
    {
        Real64[] state = [.. fixedPoint];
        StepPolynomial.Add(state, sign, first);
        StepPolynomial.Add(state, 1, second);
        var logZ = system.Grid.Layout is { Normalized: not [], FirstEta: var eta }
            ? ((sign * first[eta]) + (second[eta] / 2)).Leading / Rate
            : 0;
        return system.Snap(0, state, logZ);
    }

    private static SolveException Lost(Failure failure) =>
        new(failure, "The fixed point could not be continued to large fields. Try another regulator or alpha.");

    /// <summary>Solves for the fixed point on grids that are ever longer and finer, until one is what a flow would choose.</summary>
    private static (MovingGridSystem, Real64[]) Resolve(
        FixedPointProblem problem,
        Profile guess,
        FlowAccuracy accuracy,
        Focus focus
    )
    {
        var (scales, stencil) = (new FlowScales(problem), FlowAccuracy.Stencil(problem));
        var mesh = GridPoints.Geometric(guess.Extent / 2, guess.Extent, stencil);
        var loop = accuracy.Loop(problem);
        for (var round = 0; round < MaxRounds; round++)
        {
            var system = MovingGridSystem.On(problem, mesh, loop, holdsOrigin: true);
            var x = system.Grid.Unknowns(guess, problem.Model);
            FaceDrift(system, x, accuracy, focus);
            if (Newton<Real64>.Solve(system, x, new NewtonLimits(accuracy.Error / 100)) is { } failure)
            {
                throw Lost(failure);
            }

            var survey = FaceDrift(system, x, accuracy, focus);
            var roughness = GridPoints.Roughness(system, x, survey.Weights(x), accuracy.Error);
            var isLong = survey.Fading(mesh.Count - 1) > new GridEnds(system, scales, survey, focus, accuracy).Wanted;
            var wanted = accuracy.Loop(problem, survey.SmallestGap * scales.Pole);
            if (isLong && roughness.Max() < 1 && loop == wanted)
            {
                return Newton<Real64>.Solve(system, x, new NewtonLimits(accuracy.Error / 100)) is null
                    ? (system, x)
                    : throw Lost(Failure.NoConvergence);
            }

            // A further point with no error of its own extends the grid, as thinly as the grading allows.
            (guess, loop) = (survey.Now.Profile, wanted);
            double[] distances = [.. survey.Distances, .. isLong ? [] : new[] { 2 * mesh.Extent }];
            Array.Resize(ref roughness, distances.Length);
            mesh = GridPoints.Adapted(distances, roughness, (0, distances.Length - 1), scales.Rho, stencil);
        }

        throw Lost(Failure.NoConvergence);
    }

    private static FieldSurvey FaceDrift(MovingGridSystem system, Real64[] x, FlowAccuracy accuracy, Focus focus)
    {
        var scales = new FlowScales(system.Problem);
        var survey = system.Linearize(0, x) is { } failure
            ? throw Lost(failure)
            : new FieldSurvey(system, scales, system.Snap(0, x, 0), focus, accuracy);
        new GridEnds(system, scales, survey, focus, accuracy).FaceDrift();
        return survey;
    }
}
