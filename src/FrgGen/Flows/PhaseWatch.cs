using FrgGen.Physics;
using FrgGen.Stepping;

namespace FrgGen.Flows;

/// <summary>
/// Watches a flow at equal intervals, tells its phase, and extrapolates its mass or its minimum to k → 0.
/// </summary>
internal sealed class PhaseWatch(FixedPointProblem problem)
{
    public const double Interval = 0.1;

    // The intervals over which a trend is taken.
    private const int Stride = 2;

    // A potential that rises everywhere, and this steeply at the origin, is in the symmetric phase.
    private const double PlainMass = 0.05;

    // In the ordered phase the minimum grows with the field's dimension. At this share of it the phase is plain.
    private const double PlainGrowth = 0.5;

    private const double Settled = 1e-8;

    private readonly List<Snapshot> recent = [];
    private readonly List<double> masses = [];
    private readonly List<double> minima = [];

    public Phase Phase { get; private set; }

    /// <summary>The time since which the phase has been plain.</summary>
    public double PlainSince { get; private set; }

    /// <summary>The mass or the magnetization, as the phase has it. Null until it can be extrapolated.</summary>
    public ValueWithError? Limit { get; private set; }

    public void Add(Snapshot snapshot)
    {
        masses.Add(snapshot.V0 * Math.Exp(-2 * snapshot.Time) / snapshot.KineticAtOrigin(problem.Model));
        minima.Add(2 * snapshot.Rho0 * Math.Exp(((2 - problem.Dimension.High) * snapshot.Time) - snapshot.LogZ));
        recent.Add(snapshot);
        recent.RemoveRange(0, Math.Max(0, recent.Count - Stride - 1));
        var phase = recent.Count <= Stride ? Phase.Undecided : Judge(recent[0], snapshot);
        var square = phase switch
        {
            Phase.Symmetric => Limits.Of(masses, Stride),
            Phase.Ordered => LimitOfMinimum(),
            _ => null,
        };
        ValueWithError? limit =
            square is { } known && known.Value > 2 * known.Error
                ? new(Math.Sqrt(known.Value), Math.Sqrt(known.Value) - Math.Sqrt(known.Value - known.Error))
                : null;

        // Once a mass has settled, its further steps are noise.
        var hasSettled =
            phase == Phase.Symmetric && Limit?.Error < Settled * Limit?.Value && !(limit?.Error < Limit?.Error);
        (Phase, PlainSince, Limit) = (phase, phase == Phase ? PlainSince : snapshot.Time, hasSettled ? Limit : limit);
    }

    /// <summary>
    /// Goldstone modes go on pulling the minimum in like k^(d−2), however fast it seems to settle while the radial mode
    /// decouples. So the error also covers the distance to the limit at that rate.
    /// </summary>
    private ValueWithError? LimitOfMinimum()
    {
        const double SlowestRate = 0.05;
        const double Safety = 1.5;
        var limit = Limits.Of(minima, Stride);
        if (limit is not { } known || (problem.Model.Symmetry is Symmetry.Z2 or Symmetry.ON && problem.N == 1))
        {
            return limit;
        }

        var rate = Math.Max(SlowestRate, problem.Dimension.High - 2);
        var slowLimit = minima[^1] + ((minima[^1] - minima[^(Stride + 1)]) / (Math.Exp(rate * Stride * Interval) - 1));
        return known with { Error = known.Error + (Safety * Math.Abs(slowLimit - known.Value)) };
    }

    private Phase Judge(Snapshot before, Snapshot now)
    {
        if (now.IsMassive && now.V0 > PlainMass && (now.V0 > before.V0 || Phase == Phase.Symmetric))
        {
            return Phase.Symmetric;
        }

        var dimension = ((problem.Dimension.High - 2) * (now.Time - before.Time)) + now.LogZ - before.LogZ;
        return before.Rho0 > 0 && dimension > 0 && Math.Log(now.Rho0 / before.Rho0) > PlainGrowth * dimension
            ? Phase.Ordered
            : Phase.Undecided;
    }
}
