namespace FrgGen.FixedPoints;

/// <summary>
/// The fixed-point equations with a parameter's coordinate as one more unknown, and one more equation: corrections are
/// perpendicular to the tangent. That system stays regular at a fold.
/// </summary>
internal sealed class ArclengthSystem : INonlinearSystem<Real64>
{
    // The step of the forward difference by the parameter. It leaves six digits, of which a tangent needs three.
    private const double ParameterStep = 1e-6;

    // A correction may be this share of its step, which lets a branch turn by 20 degrees in one step. A change of
    // grid moves a rough solution by up to the second number.
    private const double LargestBend = 0.2;
    private const double GridNoise = 1e-3;

    private readonly RoughFixedPoint origin;
    private readonly ParameterAxis axis;
    private readonly Discretization<Real64> grid;
    private readonly Real64[] byParameter;
    private readonly double[] metric;
    private FlowSystem<Real64>? factored;

    public ArclengthSystem(RoughFixedPoint origin, ParameterAxis axis)
    {
        (this.origin, this.axis) = (origin, axis);
        grid = new Discretization<Real64>(origin.Problem, origin.Resolution);
        Start = Unknowns(origin);
        (byParameter, metric, Tangent) = (new Real64[Size], new double[Size + 1], new double[Size + 1]);

        // V is measured against its own size, which keeps a step from crossing over to the Gaussian fixed point when V
        // is small. So are the anisotropies of the potential, which alone tell neighbouring points apart.

        var amplitude = 1e-12 + Profile.InnerSize(origin.Profile.Values[0]);

        // The artefacts of a grid's end change with every new grid, so lengths leave them out.
        var outer = grid.Mesh.FirstOuterPoint * grid.Layout.OnGrid.Length;
        for (var i = 0; i < Size; i++)
        {
            var f = grid.Layout.FunctionOf(i);
            var isOfPotential = f == 0 || origin.Problem.Model.Traits.ExpansionTerms.Contains(f);
            var size = Real.Abs(Start[i]) + ((isOfPotential ? amplitude : 1) / grid.Layout.Scales[i]);
            var inner = i < outer || i >= grid.Layout.GridSize;
            metric[i] = inner ? 1 / (size * size * grid.Layout.Points) : 0;
        }

        metric[Size] = 1;
    }

    /// <summary>The origin's unknowns, followed by its coordinate.</summary>
    public Real64[] Start { get; }

    /// <summary>The unit tangent at the origin, once <see cref="Aim"/> has found it.</summary>
    public double[] Tangent { get; }

    /// <summary>The change of that coordinate along the unit tangent. It changes sign at a fold.</summary>
    public double ParameterSlope => Tangent[Size];

    private int Size => grid.Layout.Size;

    /// <summary>
    /// Points the tangent away from the previous point, or without one in the given direction of the parameter.
    /// </summary>
    public bool Aim(RoughFixedPoint? previous, int direction)
    {
        if (Evaluate(Start, new Real64[Size + 1], linearize: true) is not null)
        {
            return false;
        }

        double[] tangent = [.. Array.ConvertAll(byParameter, value => -value.Leading), 1];
        var sign = previous is null
            ? direction
            : Math.CopySign(1, Inner(tangent, Difference(Start, Unknowns(previous))));
        var length = Math.Sqrt(Inner(tangent, tangent));
        Array.ConvertAll(tangent, value => sign * value / length).CopyTo(Tangent, 0);
        return double.IsFinite(length);
    }

    public Real64[] Predict(double distance)
    {
        var predicted = new Real64[Start.Length];
        for (var i = 0; i < predicted.Length; i++)
        {
            predicted[i] = Start[i] + (distance * Tangent[i]);
        }

        return predicted;
    }

    /// <summary>The unknowns on the branch at some distance along the tangent, or null if they do not converge.</summary>
    public Real64[]? Correct(double distance)
    {
        var unknowns = Predict(distance);

        // A step needs fewer digits than a rough solution has, unless another branch may pass within those.
        var tolerance = origin.Problem.Model.BranchesMayCross ? origin.Tolerance : 100 * origin.Tolerance;
        var limits = new NewtonLimits(tolerance, MaxJacobians: 5, MinDamping: 0.5);
        return Newton<Real64>.Solve(this, unknowns, limits) is null ? unknowns : null;
    }

    /// <summary>
    /// Whether a solution is near the prediction for some distance. A long correction may have reached another branch,
    /// or cut across a pair of folds.
    /// </summary>
    public bool IsNearPrediction(RoughFixedPoint solution, double distance)
    {
        var correction = Difference(Unknowns(solution), Predict(distance));
        return Math.Sqrt(Inner(correction, correction)) <= (LargestBend * distance) + GridNoise;
    }

    /// <summary>The cosine of the angle between the tangent and the chord to another point.</summary>
    public double CosineTo(RoughFixedPoint point)
    {
        var chord = Difference(Unknowns(point), Start);
        return Inner(Tangent, chord) / Math.Sqrt(Inner(chord, chord));
    }

    private Real64[] Unknowns(RoughFixedPoint point) =>
        [.. grid.Unknowns(point.Profile, point.Problem.Model), axis.CoordinateOf(point.Problem)];

    public RoughFixedPoint ToRoughPoint(Real64[] z) =>
        origin with
        {
            Problem = ProblemAt(z[Size].Leading),
            Profile = grid.ToProfile(z),
        };

    public Failure? Evaluate(Real64[] x, Real64[] residual, bool linearize)
    {
        residual[Size] = 0;
        var system = SystemAt(x[Size].Leading);
        var failure = system.Residual(x, residual, linearize);
        if (failure is not null || !linearize)
        {
            return failure;
        }

        failure = SystemAt(x[Size].Leading + ParameterStep).Residual(x, byParameter, withPartials: false);
        if (failure is not null || !system.Linearization.Factor(0, forNewton: true))
        {
            return failure ?? Failure.SingularMatrix;
        }

        for (var i = 0; i < Size; i++)
        {
            byParameter[i] = (byParameter[i] - residual[i]) / ParameterStep;
        }

        (factored = system).Solve(byParameter);
        return null;
    }

    public void Solve(Real64[] values)
    {
        factored!.Solve(values);
        var (above, below) = (0.0, Tangent[Size]);
        for (var i = 0; i < Size; i++)
        {
            above -= metric[i] * Tangent[i] * values[i].Leading;
            below -= metric[i] * Tangent[i] * byParameter[i].Leading;
        }

        values[Size] = above / below;
        for (var i = 0; i < Size; i++)
        {
            values[i] -= values[Size] * byParameter[i];
        }
    }

    public double Norm(Real64[] step, Real64[] x) => Math.Max(factored!.Norm(step, x), Real.Abs(step[Size]));

    private static double[] Difference(Real64[] a, Real64[] b)
    {
        var difference = new double[a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            difference[i] = (a[i] - b[i]).Leading;
        }

        return difference;
    }

    private double Inner(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < metric.Length; i++)
        {
            sum += metric[i] * a[i] * b[i];
        }

        return sum;
    }

    // A wild Newton step must not ask for a quadrature in a dimension that is not a number.
    private FixedPointProblem ProblemAt(double coordinate)
    {
        var own = Start[Size].Leading;
        var tamed = double.IsFinite(coordinate) ? Math.Clamp(coordinate, own - 1, own + 1) : own;
        return axis.Set(origin.Problem, axis.FromCoordinate(tamed));
    }

    private FlowSystem<Real64> SystemAt(double coordinate) => new(ProblemAt(coordinate), grid, origin.Resolution.Loop);
}
