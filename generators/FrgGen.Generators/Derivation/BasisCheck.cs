using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Tests the operators of one order by the rank of their tree-level vertices, in which total derivatives vanish.
/// </summary>
internal sealed class BasisCheck
{
    private readonly List<Coupling> couplings;
    private readonly FieldContent content;
    private readonly int declared;
    private readonly List<(int Fields, Rational[] Row)> rows = [];

    private BasisCheck(Truncation truncation, int order, bool ofFermions, CancellationToken cancellation)
    {
        couplings =
        [
            .. truncation.Couplings.Where(coupling =>
                coupling.Operator.Order == order && coupling.IsFermionic == ofFermions
            ),
        ];
        (declared, content) = (couplings.Count, truncation.Content);
        couplings.AddRange(ofFermions ? StandardBasis.OfFermions(content, order) : StandardBasis.Of(content, order));
        var space = ChannelFinder.SpaceOf(truncation);
        var probes = ofFermions
            ? FermionProbes.Of(content, space, order)
            : from structure in Structure.All(content, order)
            from graph in Graphs.On(content, structure, order / 2)
            select (structure.Fields, Probe.OfEdges(space, graph));
        foreach (var (fields, probe) in probes)
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add((fields, probe.TreeLevel(space, couplings)));
        }
    }

    /// <summary>Refuses dependent operators, and appends those that each order lacks.</summary>
    public static Truncation Complete(Truncation truncation, List<Fault> faults, CancellationToken cancellation)
    {
        if (truncation.Content.IsDeclared)
        {
            return AnisotropyCheck.Complete(truncation, faults, cancellation);
        }

        var missing = new List<Coupling>();
        truncation = truncation.HasFermions ? FermionCheck.Hermitian(truncation) : truncation;
        var fermionOrder = truncation.Couplings.Max(coupling => coupling.IsFermionic ? coupling.Operator.Order : -1);
        var orders = Enumerable
            .Range(1, truncation.Order / 2)
            .Select(half => (Order: 2 * half, OfFermions: false))
            .Concat(Enumerable.Range(0, fermionOrder + 1).Select(order => (order, true)));
        foreach (var (order, ofFermions) in orders)
        {
            var lacking = new BasisCheck(truncation, order, ofFermions, cancellation).Missing();
            missing.AddRange(lacking);

            // The LPA and LPA′ leave operators out by definition.
            if (
                lacking.Count > 0
                && truncation.Couplings.Any(coupling =>
                    coupling.Kind == CouplingKind.Function
                    && coupling.IsFermionic == ofFermions
                    && coupling.Operator.Order >= order
                )
            )
            {
                faults.Add(
                    new Fault(
                        Rule.Incomplete,
                        $"Order {order}{(ofFermions ? " of the fermions" : "")} is incomplete: it lacks "
                            + $"{string.Join(" and ", lacking.Select(coupling => $"'{coupling.Name}'"))}. "
                            + $"The flow is projected as if {(lacking.Count == 1 ? "this were" : "these were")} "
                            + $"present with coefficient zero."
                    )
                );
            }
        }

        return truncation with
        {
            Couplings = [.. truncation.Couplings, .. missing],
        };
    }

    private List<Coupling> Missing()
    {
        // Only where the declared operators are dependent are they added one by one, to find the first that is.
        List<int> own = [.. Enumerable.Range(0, Math.Max(0, declared - 1))];
        var ownSpan = Span(own, 0);
        var kept = own.TrueForAll(c => ownSpan.Isolate(c * Jet.Orders) is not null) ? own : [];
        var basisSize = couplings.Count - declared;
        for (var c = kept.Count; c < declared || (c < couplings.Count && kept.Count < basisSize); c++)
        {
            if (
                c >= declared
                && kept.Exists(other => couplings[other].Operator.RatioTo(couplings[c].Operator) is not null)
            )
            {
                continue;
            }

            List<int> trial = [.. kept, c];
            var space = Span(trial, 0);
            var blurred = Enumerable.Range(0, trial.Count).Where(i => space.Isolate(i * Jet.Orders) is null).ToList();
            if (blurred.Count > 0 && c < declared)
            {
                throw Dependence(trial, space.NullVector(blurred.Last() * Jet.Orders));
            }

            if (blurred.Count == 0 && (c < declared || FirstSingular(trial) is null))
            {
                kept = trial;
            }

            if (c == declared - 1 && FirstSingular(kept) is { } singular)
            {
                throw new FaultException(
                    Rule.Singular,
                    $"The flow of '{singular.Name}' would be singular at rho = 0: up to total derivatives "
                        + $"and other terms, its operator is rho times a simpler one. Declare that one.",
                    singular.Site
                );
            }
        }

        return [.. kept.Where(c => c >= declared).Select(c => couplings[c])];
    }

    /// <summary>
    /// A coupling that can be isolated only from structures with fewer fields than its own has a flow divided by ρ.
    /// </summary>
    private Coupling? FirstSingular(List<int> subset) =>
        subset
            .Select((c, position) => (Coupling: couplings[c], Column: position * Jet.Orders))
            .Where(entry => entry.Coupling.Kind != CouplingKind.Fixed)
            .GroupBy(entry => entry.Coupling.Fields)
            .SelectMany(group =>
                Span(subset, group.Key) is var space ? group.Where(entry => space.Isolate(entry.Column) is null) : []
            )
            .Select(entry => entry.Coupling)
            .FirstOrDefault();

    private RowSpace Span(List<int> subset, int fields)
    {
        var space = new RowSpace(subset.Count * Jet.Orders);
        foreach (var (_, row) in rows.Where(entry => entry.Fields >= fields))
        {
            space.Add([.. subset.SelectMany(c => new ArraySegment<Rational>(row, c * Jet.Orders, Jet.Orders))]);
        }

        return space;
    }

    private FaultException Dependence(List<int> subset, Rational[] relation)
    {
        var involved = subset
            .Select((c, i) => (Coupling: couplings[c], Weight: relation[i * Jet.Orders]))
            .Where(entry => !entry.Weight.IsZero)
            .ToList();
        if (involved.Count == 1)
        {
            return new FaultException(
                Rule.Dependent,
                $"Up to total derivatives, '{involved[0].Coupling.Name}' enters only together with "
                    + $"derivatives by rho, so no flow equation gives it alone. Integrate "
                    + $"[{involved[0].Coupling.Operator.Text(content)}] by parts, and declare the result, as "
                    + $"(d_m phi)^2 in place "
                    + $"of phi * d_m d_m phi.",
                involved[0].Coupling.Site
            );
        }

        var fields = involved.Max(entry => entry.Coupling.Fields);
        int RhoPower(Coupling coupling) => (fields - coupling.Fields) / 2;
        Rational[] weights = [.. involved.Select(entry => entry.Weight * ((Rational)2).Pow(RhoPower(entry.Coupling)))];
        var unit = Rational.Content(weights) * weights[0].Sign;
        var sum = string.Join(
                " + ",
                involved.Select(
                    (entry, i) =>
                        $"{weights[i] / unit}{(RhoPower(entry.Coupling) > 0 ? $" rho^{RhoPower(entry.Coupling)}" : "")} "
                        + $"[{entry.Coupling.Operator.Text(content)}]"
                )
            )
            .Replace("+ -", "- ");
        return new FaultException(
            Rule.Dependent,
            $"The operators of {string.Join(" and ", involved.Select(entry => $"'{entry.Coupling.Name}'"))} "
                + $"are dependent: {sum} = 0, up to total derivatives and terms in the derivative of the "
                + $"coefficient. Remove one of them.",
            couplings[subset[subset.Count - 1]].Site
        );
    }
}
