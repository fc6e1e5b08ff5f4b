namespace FrgGen.Flows;

/// <summary>
/// What happens at each field of a grid, at one time. To first order a change of V drifts and diffuses along ρ. That tells
/// which fields can still affect those in focus, and which have stopped fluctuating.
/// </summary>
internal sealed class FieldSurvey
{
    // However strong the drift, the stencils carry an error upstream. It falls by about this exponent from point to point.
    private const double DecayPerPoint = 0.7;

    private readonly MovingGridSystem system;
    private readonly FlowScales scales;
    private readonly GridMotion motion;
    private readonly double[] gaps;
    private readonly double[] importance;
    private readonly double[] inputs;
    private readonly double[] inputsInField;

    /// <param name="system">The equations, which have just been linearized at the state.</param>
    /// <param name="scales">The scales of the model.</param>
    /// <param name="now">The state.</param>
    /// <param name="focus">The fields that matter.</param>
    /// <param name="accuracy">The digits that those need. Hidden fields keep half of them.</param>
    public FieldSurvey(MovingGridSystem system, FlowScales scales, Snapshot now, Focus focus, FlowAccuracy accuracy)
    {
        (this.system, this.scales, motion, Now) = (system, scales, system.Motion.At(now.Time), now);
        var (flow, count) = (system.Flow, system.Grid.Mesh.Count);
        Distances = Array.ConvertAll(system.Grid.Mesh.Points, point => motion.Stretch * point.Leading);
        (V, gaps) = (Doubles(system.Potential), Doubles(flow.Gap));
        Slopes = Derivatives(0) > 0 ? Doubles(flow.Input(flow.Variable(0, 1))) : new double[count];
        Drifts = [.. Enumerable.Range(0, count).Select(i => Drift(0, i))];
        Diffusions =
            Derivatives(0) > 1
                ? Array.ConvertAll(Doubles(flow.Partial(0, flow.Variable(0, 2))), own =>
                    own * motion.Stretch * motion.Stretch
                )
                : new double[count];

        var field = scales.ExternalField(focus.Field, now);
        Minimum = Follow(Math.Max(now.Rho0, now.Offset), field: 0);
        Outermost = field == 0 ? Minimum : Follow(now.Wells(field) is [.., var last] ? last.Rho : now.End, field);
        Minimum = focus.Window == Centre.StateInField ? Outermost : Minimum;
        var reach = Math.Max(1, system.Problem.RhoEta.High) * Outermost.Distance;
        var heavy = focus.Mass * Math.Max(scales.Pole, V[0]);
        LastInFocus = Math.Max(
            0,
            Math.Max(Array.FindLastIndex(Distances, own => own <= reach), Array.FindLastIndex(V, own => own < heavy))
        );
        (Hiding, importance) = (new double[count], new double[count]);
        var firstInFocus = focus.IsWindow ? Array.FindIndex(Distances, own => own >= Minimum.Distance) : 0;
        Array.Fill(importance, 1);
        Hide(LastInFocus, +1, Math.Sqrt(accuracy.Error));
        Hide(firstInFocus, -1, Math.Sqrt(accuracy.Error));
        var shaped = Math.Min(now.End, now.Offset + Minimum.Distance + scales.Rho);
        SizeOfV = Math.Clamp(Math.Abs(V[0]) + Math.Abs(now.V(shaped)), 1e-200, scales.Pole);
        double[] InputsAt(double distance) =>
            [
                .. Enumerable
                    .Range(0, flow.Variables)
                    .Select(variable =>
                        system.Grid.Mesh.Interpolate(flow.Input(variable), distance / motion.Stretch).Leading
                    ),
            ];
        inputs = InputsAt(Minimum.Distance);
        inputsInField = field == 0 ? inputs : InputsAt(Outermost.Distance);
    }

    public Snapshot Now { get; }

    /// <summary>The distance of each point from the first.</summary>
    public double[] Distances { get; }

    public double[] V { get; }

    /// <summary>V′ at each point.</summary>
    public double[] Slopes { get; }

    /// <summary>The outward speed in ρ with which a change of V is carried.</summary>
    public double[] Drifts { get; }

    /// <summary>The coefficient of V″ in the rate of V.</summary>
    public double[] Diffusions { get; }

    /// <summary>S, where e^(−S) is how much a change at a point matters to the fields in focus.</summary>
    public double[] Hiding { get; }

    /// <summary>The outermost minimum of U, or the origin. In a window it is the centre of that.</summary>
    public (double Distance, double Speed) Minimum { get; }

    /// <summary>That of U − Hφ.</summary>
    public (double Distance, double Speed) Outermost { get; }

    public int LastInFocus { get; }

    /// <summary>The size of V where the loops shape it. A weak potential sets its own scale.</summary>
    public double SizeOfV { get; }

    public double SmallestGap => Enumerable.Range(0, V.Length).Min(Gap);

    /// <summary>A derivative of a function at the minimum.</summary>
    public double AtMinimum(int function, int order) => inputs[system.Flow.Variable(function, order)];

    /// <summary>A derivative of a function at the state in the external field.</summary>
    public double InField(int function, int order) => inputsInField[system.Flow.Variable(function, order)];

    /// <summary>The S of a point inside some place, if only that place were in focus.</summary>
    public double HidingInside(int point, (double Distance, double Speed) place) =>
        Enumerable
            .Range(point, V.Length - point)
            .TakeWhile(i => Distances[i] < place.Distance)
            .Sum(i => Exponent(i, -1, place.Speed));

    /// <summary>∂²U/∂φ² at a point.</summary>
    public double RadialMass(int point) => V[point] + (2 * (Now.Offset + Distances[point]) * Slopes[point]);

    /// <summary>
    /// The logarithm of how much the loops have faded at a field. Beside V they fall like 1/(ρ V²). Once the origin is massive, V
    /// counts in units of V(0), so that the grid goes on holding the shape of the potential.
    /// </summary>
    public static double Fading(FlowScales scales, double distance, double v, double atOrigin) =>
        Math.Log(distance / scales.Rho) + (2 * Math.Log(1 + (Math.Max(0, v) / Math.Max(scales.Pole, atOrigin))));

    public double Fading(int point) => Fading(scales, Distances[point], V[point], V[0]);

    /// <summary>The smallest inverse propagator, in units of that of a massless field. A hand-written flow has only V to go by.</summary>
    public double Gap(int point) =>
        double.IsFinite(gaps[point]) ? gaps[point] / scales.Pole : 1 + (V[point] / scales.Pole);

    /// <summary>The slowest drift of any function at a point, counted in some direction.</summary>
    public double SlowestDrift(int point, int direction) =>
        direction
        * system
            .Grid.Layout.OnGrid.Where(f => !system.Grid.Layout.Functions[f].Constrained && !system.IsFrozen(f))
            .Select(f => direction * Drift(f, point))
            .DefaultIfEmpty()
            .Min();

    /// <summary>∂ₜ log V′ at the moving minimum.</summary>
    public double Steepening()
    {
        var mesh = system.Grid.Mesh;
        Real64[] comoving =
        [
            .. Doubles(system.Flow.Rate(0))
                .Select((rate, i) => rate + ((Minimum.Speed - motion.SpeedAt(Distances[i])) * Slopes[i])),
        ];
        var at = Minimum.Distance / motion.Stretch;
        return (mesh.Slope(comoving, at) / mesh.Slope(system.Potential, at)).Leading;
    }

    /// <summary>
    /// For each unknown, the inverse of the size against which its error counts: its own, or at least that natural to its
    /// function. Near a pole V gets more digits, by the root of its distance from that.
    /// </summary>
    public double[] Weights(Real64[] x)
    {
        var layout = system.Grid.Layout;
        var weights = new double[x.Length];
        for (var i = 0; i < x.Length; i++)
        {
            var (f, point) = (layout.FunctionOf(i), i < layout.GridSize ? i / layout.OnGrid.Length : LastInFocus);
            var natural =
                f == 0
                    ? SizeOfV
                    : Math.Pow(Now.Offset + Distances[point] + scales.Rho, 1 - (layout.Functions[f].Fields / 2));
            var nearness = f == 0 && double.IsFinite(gaps[point]) ? Math.Sqrt(Math.Min(1, Gap(point))) : 1;
            weights[i] = importance[point] / (nearness * (natural + Real.Abs(x[i])));
        }

        return weights;
    }

    private static double[] Doubles(Span<Real64> values) => Array.ConvertAll(values.ToArray(), value => value.Leading);

    private int Derivatives(int function) => system.Grid.Layout.Functions[function].Derivatives;

    private double Drift(int function, int point) =>
        Derivatives(function) == 0
            ? 0
            : motion.SpeedAt(Distances[point])
                - (motion.Stretch * system.Flow.Partial(function, system.Flow.Variable(function, 1))[point].Leading);

    /// <summary>A place at which V √(2ρ) equals the field, and the speed that keeps it so.</summary>
    private (double Distance, double Speed) Follow(double rho, double field)
    {
        var (mesh, distance) = (system.Grid.Mesh, rho - Now.Offset);
        if (rho == 0 || Derivatives(0) == 0)
        {
            return (distance, 0);
        }

        double At(Span<Real64> row) => mesh.Interpolate(row, distance / motion.Stretch).Leading;
        var (v, slope) = (field / Math.Sqrt(2 * rho), At(system.Flow.Input(system.Flow.Variable(0, 1))));
        var rateAtRest = At(system.Flow.Rate(0)) - (motion.SpeedAt(distance) * slope);
        var growth = scales.Mass.At(Now.Eta) + (scales.Field.At(Now.Eta) / 2);
        return (distance, ((growth * v) - rateAtRest) / (slope + (v / (2 * rho))));
    }

    /// <summary>
    /// How much S grows over the cell that ends at a point, going away from the focus. Within one unit of t, a change reaches
    /// back against the drift u over a length 1/κ, where D κ² = u κ + 1.
    /// </summary>
    private double Exponent(int point, int direction, double speedOfFocus)
    {
        var drift = direction * (Drifts[point] - Math.Max(0, speedOfFocus));
        var diffusion = Math.Max(0, Math.Max(Diffusions[point], Diffusions[point - direction]));
        return 2
            * Math.Abs(Distances[point] - Distances[point - direction])
            / (Math.Sqrt((drift * drift) + (4 * diffusion)) - drift);
    }

    private void Hide(int from, int direction, double leastImportance)
    {
        for (var i = from + direction; i >= 0 && i < V.Length; i += direction)
        {
            var exponent = Exponent(i, direction, direction > 0 ? Outermost.Speed : Minimum.Speed);
            Hiding[i] = Hiding[i - direction] + exponent;
            importance[i] = Math.Max(
                leastImportance,
                importance[i - direction] * Math.Exp(-Math.Min(DecayPerPoint, exponent))
            );
        }
    }
}
