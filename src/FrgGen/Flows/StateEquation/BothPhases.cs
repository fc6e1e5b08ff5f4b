using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrgGen.Flows;

/// <summary>
/// The amplitude ratios and the scaling function at one accuracy, from the flows that leave a fixed point for its two phases.
/// Their distance from it is the unit of |t|. Z is held at the minimum for as long as there is one, since the ordered flow
/// loses the origin.
/// </summary>
internal sealed class BothPhases
{
    // f_G is analytic within |z| < 1.6, so a polynomial through this many points within |z| < 1 holds eight digits. As many
    // nodes serve for its integral over the field.
    private const int Nodes = 18;

    private readonly FinalPotential symmetric;
    private readonly FinalPotential ordered;
    private readonly double beta;
    private readonly double delta;

    // The amplitude B of the magnetization, and the field at which the critical isotherm reaches it.
    private readonly double unitOfM;
    private readonly double unitOfH;

    public BothPhases(RoughFixedPoint point, double rate, FlowAccuracy accuracy, WindowRule rule)
    {
        var problem = point.Problem with { Progress = null, RhoEta = 1 };
        var (focus, scales, d) = (
            new Focus { Mass = double.PositiveInfinity },
            new FlowScales(problem),
            problem.Dimension.High
        );
        var manifold = new UnstableManifold(problem, point, rate, accuracy, focus);
        var critical = manifold.FixedPoint;
        (beta, delta) = (
            scales.Field.At(critical.Eta) / (2 * manifold.Rate),
            (2 * d / scales.Field.At(critical.Eta)) - 1
        );
        (symmetric, ordered, Alpha) = (new(scales), new(scales), 2 - (d / manifold.Rate));

        // On the critical isotherm H = D M^δ. The weakest field that is reported must leave its physical point heavy.
        var end = Math.Sqrt(2 * critical.End);
        double CriticalField(double m) => critical.V(critical.End) * end * Math.Pow(m / end, delta);
        var goldstones = new GoldstoneModes(problem, isAnisotropic: false);
        bool HasFaded(Snapshot now, double m) =>
            (
                goldstones.Count == 0
                    ? now.RadialMass(now.Rho0)
                    : scales.ExternalField(CriticalField(m) * FieldAt(EquationOfState.Places[^1]), now)
                        / Math.Sqrt(2 * now.Rho0)
            )
            > scales.Pole * Math.Pow(accuracy.Error, -2 / (d + 2));
        var flow = new WatchedFlow(problem, accuracy, rule, manifold.Start(-1), goldstones, focus);
        var below = Order(flow, HasFaded);
        var above = new MassivePhase(problem, manifold.Start(+1), accuracy, focus, symmetric.Add);
        var magnetization = below[Measurable.Magnetization]!.Value;
        (unitOfM, unitOfH) = (magnetization.Value, CriticalField(magnetization.Value));

        // The flow's ρ and U are in units of v_d. Only the extrapolations of the ordered phase have errors of their own.
        var measure = UnitScale.Of(Units.Usual, d).Rho;
        var (square, ofM) = (unitOfM * unitOfM, magnetization.Error / unitOfM);
        static ValueWithError Within(double value, double share) => new(value, Math.Abs(value) * share);
        ValueWithError? Ratio(Measurable quantity, Func<double, double> ratio) =>
            below[quantity] is { } known ? Within(ratio(known.Value), known.Error / known.Value) : null;
        Ratios = new()
        {
            ["R_chi"] = Within(above.Susceptibility * unitOfH / unitOfM, delta * ofM),
            ["R4"] = Within(above.Quartic * above.Susceptibility * square, 2 * ofM),
            ["Qc"] = Within(measure * square * Math.Pow(above.Length, d) / above.Susceptibility, 2 * ofM),
            ["U0"] = new(FreeEnergy(+1) / FreeEnergy(-1), 0),
            ["U2"] = Ratio(Measurable.Susceptibility, own => above.Susceptibility / own),
            ["U_xi"] = Ratio(Measurable.CorrelationLength, own => above.Length / own),
            ["R_Y"] = Ratio(Measurable.Stiffness, own => measure * own * Math.Pow(above.Length, d - 2)),
        };
        ErrorOfUnit = delta * ofM;
        Peak = Within(FindPeak(), ErrorOfUnit);
    }

    /// <summary>The exponent of the specific heat.</summary>
    public double Alpha { get; }

    /// <summary>By their keys. Those that the ordered phase lacks are null.</summary>
    public Dictionary<string, ValueWithError?> Ratios { get; }

    /// <summary>z_p.</summary>
    public ValueWithError Peak { get; }

    /// <summary>The relative error that the extrapolation of B leaves in the unit of the field.</summary>
    public double ErrorOfUnit { get; }

    /// <summary>f_G and f_χ, where M = h^(1/δ) f_G(z), ∂M/∂h = h^(1/δ − 1) f_χ(z) and z = t/h^(1/βδ).</summary>
    public (double Magnetization, double Susceptibility) Scaling(double z)
    {
        if (z == 0)
        {
            return (1, 1 / delta);
        }

        var h = FieldAt(z);
        var (magnetization, susceptibility) = (z > 0 ? symmetric : ordered).In(h * unitOfH);
        var scale = unitOfM * Math.Pow(h, 1 / delta);
        return (magnetization / scale, susceptibility * unitOfH * h / scale);
    }

    /// <summary>The z at which f_χ is largest, from a polynomial through its values around the largest one.</summary>
    private double FindPeak()
    {
        var near = EquationOfState.Places.MaxBy(z => Scaling(z).Susceptibility);
        var polynomial = Through(z => Scaling(near + (z / 2)).Susceptibility, Nodes / 2).Differentiate();
        return near + (Interval.Bisect(-1, 1, z => polynomial.Evaluate(z) > 0).Holds / 2);
    }

    private static Polynomial Through(Func<double, double> function, int count)
    {
        double[] nodes = [.. Enumerable.Range(0, count).Select(i => Math.Cos(Math.PI * (i + 0.5) / count))];
        return Polynomial.Fit(nodes, Array.ConvertAll(nodes, node => function(node)), count - 1);
    }

    /// <summary>The h that has some z at |t| = 1.</summary>
    private double FieldAt(double z) => Math.Pow(Math.Abs(z), -beta * delta);

    /// <summary>Follows the ordered flow until its state is measured, and has faded for its magnetization.</summary>
    private PhysicalState Order(WatchedFlow flow, Func<Snapshot, double, bool> hasFaded)
    {
        ordered.Add(flow.Last);
        flow.Whole.Stepped = ordered.Add;
        bool IsDone() =>
            flow.IsMeasured(flow.Whole.Accuracy.Error)
            && (flow.State[Measurable.Magnetization] is not { } known || hasFaded(flow.Last, known.Value));
        var time = 0.0;
        while (time < FlowStart.Longest && !IsDone() && flow.Watch(time, FlowStart.Longest))
        {
            time += PhaseDetector.Interval;
        }

        return
            flow.State[Measurable.Magnetization] is { } last
            && hasFaded(flow.Last, last.Value)
            && flow.Phase == Phase.Ordered
            ? flow.State
            : throw new SolveException(
                Failure.NoConvergence,
                Invariant(
                    $"{flow.Path.Breakdown?.Cause ?? "The magnetization has not settled"} at t = {flow.Last.Time:0.0} on the way from the fixed point into the ordered phase."
                )
            );
    }

    /// <summary>
    /// The singular free energy at t = ±1 and no field. It is ∫ M dh up to h = 1, less that of the series M = Σ aₙ tⁿ h^(1/δ − n/βδ)
    /// term by term. The free energy has no other part that is singular in t.
    /// </summary>
    private double FreeEnergy(int sign)
    {
        var series = Through(z => Scaling(z).Magnetization, Nodes).Coefficients;
        var atUnitField = series.Select((term, n) => -beta * delta * term * Math.Pow(sign, n) / (2 - Alpha - n)).Sum();

        // With Goldstone modes M rises like h^((d − 2)/2), which the fourth root of h makes smooth enough.
        double Integrand(double root) =>
            4
            * Math.Pow(root, 3)
            * (sign > 0 ? symmetric : ordered).In(Math.Pow(root, 4) * unitOfH).Magnetization
            / unitOfM;
        return atUnitField + GaussLegendreRule.Integrate(Integrand, 0, 1, Nodes);
    }
}
