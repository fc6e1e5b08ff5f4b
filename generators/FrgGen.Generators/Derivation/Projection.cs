using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Finds the combination of probes in whose tree-level value one coupling stands alone, free of all others and all
/// derivatives.
/// </summary>
internal sealed class Projection(Truncation truncation, FieldSpace space, CancellationToken cancellation)
{
    private readonly Dictionary<(Structure, int Order), List<(Probe Probe, Rational[] Row)>> spanning = [];
    private readonly Dictionary<int, DirectionProjection> byDirections = [];

    /// <summary>
    /// Prefers a single structure with the operator's own number of fields. Operators such as (∂∂ρ)² spread over
    /// several; these are read from all structures with at least that many fields, which needs no division by ρ.
    /// </summary>
    public List<(Rational Weight, Probe Probe)> Of(int index)
    {
        var coupling = truncation.Couplings[index];
        var probes =
            coupling.Sector is not null ? FromOwnGraphs(index)
            : coupling.IsFermionic ? FromFermionProbes(index)
            : truncation.Content.IsDeclared ? FromFewestLegs(index)
            : FromOneStructure(index) ?? FromAllStructures(index);
        return probes
            ?? throw new FaultException(
                Rule.Dependent,
                $"No combination of vertices isolates '{coupling.Name}'.",
                coupling.Site
            );
    }

    /// <summary>The probes of the structure with the fewest legs that isolates a coupling, if one does.</summary>
    public List<(Rational Weight, Probe Probe)>? FromOneStructure(int index) =>
        Structures(truncation.Couplings[index])
            .Where(structure => structure.Fields == truncation.Couplings[index].Fields)
            .Select(structure => Isolate(index, Spanning(structure, truncation.Couplings[index].Operator.Order)))
            .FirstOrDefault(probes => probes is not null);

    private List<(Rational Weight, Probe Probe)>? FromAllStructures(int index)
    {
        var coupling = truncation.Couplings[index];
        var structures = Structures(coupling).Where(structure => structure.Fields >= coupling.Fields);
        return Isolate(index, structures.SelectMany(structure => Spanning(structure, coupling.Operator.Order)));
    }

    private List<(Rational Weight, Probe Probe)>? FromFermionProbes(int index)
    {
        var coupling = truncation.Couplings[index];
        var probes = FermionProbes.Of(truncation.Content, space, coupling.Operator.Order);
        return Isolate(
            index,
            Independent(probes.Where(entry => entry.Fields >= coupling.Fields).Select(entry => entry.Probe))
        );
    }

    private List<(Rational Weight, Probe Probe)>? FromFewestLegs(int index)
    {
        var order = truncation.Couplings[index].Operator.Order;
        if (!byDirections.TryGetValue(order, out var projection))
        {
            byDirections[order] = projection = new DirectionProjection(truncation, space, order, cancellation);
        }

        return projection.Of(index);
    }

    /// <summary>
    /// A leg that reads a contraction with n reads a δ too, so a perturbation needs the probes of the others that have
    /// its edges.
    /// </summary>
    private List<(Rational Weight, Probe Probe)>? FromOwnGraphs(int index)
    {
        static Invariant GraphOf(Coupling coupling) => coupling.Operator.Summands[0].Invariant;
        var alike = truncation
            .Couplings.Where(coupling => coupling.Sector is { LegsOnPower: 0 })
            .Select(GraphOf)
            .Where(graph => graph.Links.Equals(GraphOf(truncation.Couplings[index]).Links));
        return Isolate(index, Independent(alike.Select(graph => Probe.OfEdges(space, graph, isPerturbation: true))));
    }

    private IEnumerable<Structure> Structures(Coupling coupling) =>
        Structure.All(truncation.Content, coupling.Operator.Order);

    private List<(Rational Weight, Probe Probe)>? Isolate(
        int index,
        IEnumerable<(Probe Probe, Rational[] Row)> candidates
    )
    {
        var multiplied = truncation.Couplings[index].Operator;
        var rows = new RowSpace(truncation.Couplings.Count * Jet.Orders);
        var probes = new List<Probe>();
        foreach (var (probe, _) in candidates.Where(entry => rows.Add(entry.Row)))
        {
            probes.Add(probe);
            if (rows.Isolate(new Jet(index, 0).Symbol) is { } weights)
            {
                return
                [
                    .. weights
                        .Zip(probes, (weight, used) => (Weight: weight / multiplied.Scale, used))
                        .Where(entry => !entry.Weight.IsZero),
                ];
            }
        }

        return null;
    }

    /// <summary>Probes of one structure, with their tree-level rows, that together tell all that it holds.</summary>
    private List<(Probe Probe, Rational[] Row)> Spanning(Structure structure, int order)
    {
        if (!spanning.TryGetValue((structure, order), out var probes))
        {
            var edges = Independent(
                    Graphs.On(truncation.Content, structure, order / 2).Select(graph => Probe.OfEdges(space, graph))
                )
                .ToList();
            spanning[(structure, order)] = probes = truncation.UsesTrialMomenta
                ? [.. Independent(Trials(structure, order)).Take(edges.Count)]
                : edges;
        }

        return probes;
    }

    private IEnumerable<Probe> Trials(Structure structure, int order)
    {
        var directions = space.DirectionsFor(structure.EmptyGraph(truncation.Content));
        return TrialMomenta
            .Sparse(structure.Legs, order, !truncation.Content.HasVectors)
            .Select(momenta => Probe.OfTrialMomenta(directions, momenta, order));
    }

    private IEnumerable<(Probe Probe, Rational[] Row)> Independent(IEnumerable<Probe> probes)
    {
        var rows = new RowSpace(truncation.Couplings.Count * Jet.Orders);
        foreach (var probe in probes)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = probe.TreeLevel(space, truncation.Couplings);
            if (rows.Add(row))
            {
                yield return (probe, row);
            }
        }
    }
}
