using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Projects the flows of one order of a declared symmetry. The groups of <see cref="DirectionProbes"/> are taken in
/// turn, and each fixes by least squares what the earlier ones have left open. That is the same in every orthogonal
/// basis of the fields.
/// </summary>
internal sealed class DirectionProjection
{
    private readonly Truncation truncation;
    private readonly FieldSpace space;
    private readonly CancellationToken cancellation;
    private readonly RowSpace rows;

    // For each accepted row, the sum of probes whose tree-level value it is.
    private readonly List<(Rational Weight, Probe Probe)[]> readings = [];

    // They are computed only as far as they are needed, since there can be thousands of probes.
    private readonly IEnumerator<(Rational Weight, Probe Probe)[]> further;

    public DirectionProjection(Truncation truncation, FieldSpace space, int order, CancellationToken cancellation)
    {
        (this.truncation, this.space, this.cancellation) = (truncation, space, cancellation);
        rows = new RowSpace(truncation.Couplings.Count * Jet.Orders);
        further = Readings(order).GetEnumerator();
    }

    /// <summary>The probes in whose sum a coupling stands alone, if there are any.</summary>
    public List<(Rational Weight, Probe Probe)>? Of(int index)
    {
        Rational[]? weights;
        while ((weights = rows.Isolate(new Jet(index, 0).Symbol)) is null)
        {
            if (!further.MoveNext())
            {
                return null;
            }

            readings.Add(further.Current);
        }

        var scale = truncation.Couplings[index].Operator.Scale;
        return
        [
            .. from entry in readings.SelectMany(
                (sum, i) => sum.Select(part => (Weight: weights[i] * part.Weight, part.Probe))
            )
            group entry.Weight by entry.Probe into same
            let weight = same.Aggregate((a, b) => a + b)
            where !weight.IsZero
            select (weight / scale, same.Key),
        ];
    }

    /// <summary>
    /// In a complete order all probes of a group agree, so the first ones do, which saves most of the loops. That test
    /// cannot see modes that share a propagator and differ in their loops, so two legs are always fitted.
    /// </summary>
    private IEnumerable<(Rational Weight, Probe Probe)[]> Readings(int order)
    {
        var probes = new DirectionProbes(truncation, space);
        return from legs in Enumerable.Range(1, Limits.Order)
            where legs >= order
            from alike in probes.Of(order, legs)
            from reading in legs == 2 || truncation.IncompleteOrders.Contains(order) ? Fitted(alike) : OneByOne(alike)
            where rows.Add(reading.Row)
            select reading.Sum;
    }

    private IEnumerable<((Rational Weight, Probe Probe)[] Sum, Rational[] Row)> OneByOne(
        IEnumerable<(Probe Probe, Rational Share)> alike
    ) => alike.Select(entry => (new[] { ((Rational)1, entry.Probe) }, TreeLevel(entry.Probe)));

    /// <summary>The normal equations: one sum of the probes for each jet that is still open.</summary>
    private IEnumerable<((Rational Weight, Probe Probe)[] Sum, Rational[] Row)> Fitted(
        IEnumerable<(Probe Probe, Rational Share)> alike
    )
    {
        var probes = (
            from entry in alike
            let row = TreeLevel(entry.Probe)
            select (entry.Probe, entry.Share, Row: row, Open: rows.Remainder(row))
        ).ToList();
        var jets = Enumerable.Range(0, truncation.Couplings.Count * Jet.Orders).ToList();
        foreach (var open in jets.Where(jet => probes.Exists(entry => !entry.Open[jet].IsZero)))
        {
            var parts = probes
                .Where(entry => !entry.Open[open].IsZero)
                .Select(entry => (Weight: entry.Share * entry.Open[open], entry.Probe, entry.Row))
                .ToList();
            yield return (
                [.. parts.Select(part => (part.Weight, part.Probe))],
                [
                    .. jets.Select(jet =>
                        parts.Aggregate((Rational)0, (sum, part) => sum + (part.Weight * part.Row[jet]))
                    ),
                ]
            );
        }
    }

    private Rational[] TreeLevel(Probe probe)
    {
        cancellation.ThrowIfCancellationRequested();
        return probe.TreeLevel(space, truncation.Couplings);
    }
}
