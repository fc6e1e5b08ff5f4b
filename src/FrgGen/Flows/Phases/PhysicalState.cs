namespace FrgGen.Flows;

/// <summary>What a flow can give at k → 0.</summary>
internal enum Measurable
{
    Mass,
    Magnetization,
    Susceptibility,
    CorrelationLength,
    Stiffness,
}

/// <summary>Reads the state at the lowest point of U − Hφ, in the units of Λ, and extrapolates it to k → 0.</summary>
/// <param name="problem">The equations.</param>
/// <param name="scales">Their scales.</param>
/// <param name="goldstones">The flow's massless modes.</param>
/// <param name="field">The external field, or 0.</param>
internal sealed class PhysicalState(
    FixedPointProblem problem,
    FlowScales scales,
    GoldstoneModes goldstones,
    double field
)
{
    // For each quantity, the power of it that is extrapolated at each look, and the best limit of that so far.
    private readonly Dictionary<Measurable, List<double>> series = [];
    private readonly Dictionary<Measurable, (ValueWithError Limit, double Distance)> best = [];

    /// <summary>The largest relative error of the quantities that this state has. Infinite while one has no limit. The stiffness is not waited for:
    /// it settles with the magnetization, unless the truncation keeps η from vanishing.</summary>
    public double LargestError =>
        series
            .Keys.Except([Measurable.Stiffness])
            .Select(quantity => this[quantity] is { } known ? known.Error / known.Value : double.PositiveInfinity)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();

    /// <summary>Null if the state has no such quantity, or it cannot be extrapolated yet.</summary>
    public ValueWithError? this[Measurable quantity]
    {
        get
        {
            if (!best.TryGetValue(quantity, out var entry) || !(entry.Limit.Value > 2 * entry.Limit.Error))
            {
                return null;
            }

            var root = 1 / Power(quantity);
            var value = Math.Pow(entry.Limit.Value, root);
            return new(value, Math.Abs(value - Math.Pow(entry.Limit.Value - entry.Limit.Error, root)));
        }
    }

    /// <summary>Forgets the looks so far, which were at another well or in another phase.</summary>
    public void Clear()
    {
        series.Clear();
        best.Clear();
    }

    /// <param name="now">The flow, one interval after the last look.</param>
    /// <param name="rho">The lowest point.</param>
    /// <param name="noise">The relative error of one step of the flow.</param>
    /// <param name="unseenChange">A relative error that the series do not show.</param>
    public void Add(Snapshot now, double rho, double noise, double unseenChange)
    {
        foreach (var (quantity, value) in Read(now, rho))
        {
            var values = series.TryGetValue(quantity, out var earlier) ? earlier : series[quantity] = [];
            values.Add(value);

            // In a field only a constant Z has that tail, since it is read at the minimum of U.
            var hasTail =
                field == 0
                    ? rho > 0 && quantity is Measurable.Magnetization or Measurable.Stiffness
                    : quantity == Measurable.CorrelationLength
                        && !problem.IsBeyondLpa
                        && problem.HasEta
                        && now.Rho0 > 0
                        && scales.Field.Canonical > 0;
            var limit = hasTail ? WithGoldstoneTail(values, noise, now) : Limits.Of(values, noise);
            limit = limit is { } own ? own with { Error = own.Error + (unseenChange * Math.Abs(own.Value)) } : null;

            // The later steps of a series that has settled are noise. So a better limit is kept until the series contradicts it.
            var isKept =
                best.TryGetValue(quantity, out var kept)
                && !(limit?.Error < kept.Limit.Error)
                && Math.Abs((limit?.Value ?? value) - kept.Limit.Value)
                    <= kept.Limit.Error + (limit is null ? kept.Distance : 0) + (noise * Math.Abs(value));
            if (!isKept)
            {
                best.Remove(quantity);
            }

            if (!isKept && limit is { } known)
            {
                best[quantity] = (known, Math.Abs(value - known.Value));
            }
        }
    }

    /// <summary>The power of each quantity in which the loops' corrections are linear.</summary>
    private double Power(Measurable quantity) =>
        quantity switch
        {
            Measurable.Mass => scales.Mass.Canonical,
            Measurable.Magnetization => 2,
            Measurable.Susceptibility => -1,
            Measurable.CorrelationLength => -scales.Mass.Canonical,
            _ => 1,
        };

    private IEnumerable<(Measurable, double)> Read(Snapshot now, double rho)
    {
        var model = problem.Model;
        var (perMass, hasMasslessFermions) = (
            Math.Exp(-scales.Mass.Canonical * now.Time),
            rho == 0 && FermionLoop.IsCoupled(model, now.Profile)
        );

        // A V without dimension is no mass, and gives no length.
        var hasMass = !hasMasslessFermions && scales.Mass.Canonical > 0;
        if (rho == 0 && hasMass)
        {
            yield return (Measurable.Mass, perMass * now.LightestMass(model));
        }

        if (rho > 0)
        {
            yield return (Measurable.Magnetization, 2 * rho / scales.Field.UnitAt(now));
        }

        if (rho > 0 && field == 0 && goldstones.Count != 0)
        {
            // Goldstone modes make the longitudinal susceptibility diverge.
            yield return (
                Measurable.Stiffness,
                now.Kinetic(model, rho, isRadial: false) * 2 * rho * Math.Exp(-scales.Field.Canonical * now.Time)
            );
            yield break;
        }

        yield return (Measurable.Susceptibility, now.RadialMass(rho) / scales.Mass.UnitAt(now));
        if (hasMass)
        {
            yield return (Measurable.CorrelationLength, perMass * now.RadialMass(rho) / now.Kinetic(model, rho));
        }
    }

    /// <summary>
    /// Goldstone modes go on pulling the minimum in like k^(d−2), however fast it seems to settle while the radial mode
    /// decouples. So the error also covers the distance to the limit at that rate, and for d ≤ 2 there is no limit. The light modes
    /// of a weak anisotropy count as such.
    /// </summary>
    private ValueWithError? WithGoldstoneTail(List<double> values, double noise, Snapshot now)
    {
        // The tail is a series in 1/ρ₀. Before a window opens, η is a transient and says nothing of its growth.
        var (limit, rate, stride) = (
            Limits.Of(values, noise),
            scales.Field.At(now.Offset > 0 ? now.Eta : 0),
            Limits.Stride(values)
        );
        if (
            limit is not { } known
            || (goldstones.Count == 0 && (goldstones.Components == 1 || scales.Field.Canonical <= 0))
        )
        {
            return limit;
        }

        var slowLimit =
            values[^1]
            + ((values[^1] - values[^(stride + 1)]) / (Math.Exp(rate * stride * PhaseDetector.Interval) - 1));
        return scales.Field.Canonical > 0
            ? known with
            {
                Error = known.Error + (2 * Math.Abs(slowLimit - known.Value)),
            }
            : null;
    }
}
