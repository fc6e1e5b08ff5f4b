using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Finds the combination of probes in whose tree-level value one coupling stands alone, free of all others and all
/// derivatives.
/// </summary>
internal sealed class Projection(Truncation truncation, CancellationToken cancellation)
{
    private readonly Dictionary<(Structure, int Order), List<(Probe Probe, Rational[] Row)>> spanning = [];

    /// <summary>
    /// Prefers a single structure with the operator's own number of fields. Operators such as (∂∂ρ)² spread over
    /// several; these are read from all structures with at least that many fields, which needs no division by ρ.
    /// </summary>
    public List<(Rational Weight, Probe Probe)> Of(int index)
    {
        var coupling = truncation.Couplings[index];
        var order = coupling.Operator.Order;
        var regular = Structure
            .All(truncation.HasComponents, order)
            .Where(structure => structure.Fields >= coupling.Fields)
            .ToList();
        foreach (
            var structures in regular
                .Where(structure => structure.Fields == coupling.Fields)
                .Select(structure => new List<Structure> { structure })
                .Append(regular)
        )
        {
            var space = new RowSpace(truncation.Couplings.Count * Jet.Orders);
            var probes = new List<Probe>();
            foreach (
                var (probe, _) in structures
                    .SelectMany(structure => Spanning(structure, order))
                    .Where(entry => space.Add(entry.Row))
            )
            {
                probes.Add(probe);
                if (space.Isolate(new Jet(index, 0).Symbol) is { } weights)
                {
                    return
                    [
                        .. weights
                            .Zip(probes, (weight, used) => (Weight: weight / coupling.Operator.Scale, used))
                            .Where(entry => !entry.Weight.IsZero),
                    ];
                }
            }
        }

        throw new FaultException(
            Rule.Dependent,
            $"No combination of vertices isolates '{coupling.Name}'.",
            coupling.Site
        );
    }

    /// <summary>The first sparse probes of a structure that reach the rank of generic ones.</summary>
    private List<(Probe Probe, Rational[] Row)> Spanning(Structure structure, int order)
    {
        IEnumerable<(Probe, Rational[])> Independent(IEnumerable<Momentum[]> trials)
        {
            var space = new RowSpace(truncation.Couplings.Count * Jet.Orders);
            foreach (var momenta in trials)
            {
                cancellation.ThrowIfCancellationRequested();
                var probe = new Probe(structure, momenta, truncation.HasComponents);
                var row = probe.TreeLevel(truncation.Couplings, order);
                if (space.Add(row))
                {
                    yield return (probe, row);
                }
            }
        }

        if (!spanning.TryGetValue((structure, order), out var probes))
        {
            var rank = Independent(TrialMomenta.Generic(structure.Legs).Take(2 * truncation.Couplings.Count)).Count();
            spanning[(structure, order)] = probes = [
                .. Independent(TrialMomenta.Sparse(structure.Legs, order, !truncation.HasComponents)).Take(rank),
            ];
        }

        return probes;
    }
}
