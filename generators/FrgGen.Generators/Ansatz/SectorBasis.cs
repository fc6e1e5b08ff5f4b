using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>The place of a coupling in the sector of rank L.</summary>
/// <param name="Function">The unknown h that it holds.</param>
/// <param name="NullVertices">
/// k, the differentiated fields that are contracted with n. They leave (n·φ)^(L − k).
/// </param>
/// <param name="LegsOnPower">m, the legs that act on that power. The coupling is h times (L − k choose m).</param>
internal sealed record SectorRole(int Function, int NullVertices, int LegsOnPower);

/// <summary>
/// Adds to an ansatz its perturbations of rank L. With a null vector n, each is h(ρ)/2 times a graph whose vertices may
/// also be contracted with n, times the power of n·φ that is left. For Z2 they are the graphs that are odd in φ.
/// </summary>
internal static class SectorBasis
{
    /// <summary>Refuses an ansatz whose sector is unknown, or too large.</summary>
    public static void Check(Truncation truncation)
    {
        var site = new Site(SiteKind.Ranks);
        if (truncation.Content.IsDeclared)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "Ranks are those of Z2 and O(N). A declared symmetry has no sector of rank L.",
                site
            );
        }

        if (Refusal(truncation.Content, truncation.Order) is { } refusal)
        {
            throw new FaultException(Rule.Limit, refusal, site);
        }
    }

    /// <summary>Why the sector of some order is not derived, if it is not.</summary>
    public static string? Refusal(FieldContent content, int order)
    {
        var (symmetry, highest) = content.HasVectors ? ("O(N)", Limits.ONSectorOrder) : ("Z2", Limits.SectorOrder);
        return order > highest ? $"Ranks are derived up to order {highest} for {symmetry}." : null;
    }

    /// <summary>The ansatz's own unknowns become given functions, and the perturbations follow them.</summary>
    public static Truncation Extend(Truncation ansatz)
    {
        var given = ansatz.Unknowns.Count;
        var perturbations = Enumerable
            .Range(0, (OrderOf(ansatz) / 2) + 1)
            .SelectMany(half => Basis(ansatz.Content, 2 * half))
            .Select((graph, i) => Perturbation($"h{i}", graph, given + i))
            .ToList();
        var differentiated = ansatz.Content.HasVectors
            ? perturbations.SelectMany(coupling => WithLegsOnPower(coupling, ansatz.Order + 2))
            : [];
        return ansatz with
        {
            Unknowns =
            [
                .. ansatz.Unknowns.Select(unknown => unknown with { IsGiven = true, Normalized = false }),
                .. perturbations.Select(ToUnknown),
            ],
            Couplings =
            [
                .. ansatz.Couplings.Take(given),
                .. perturbations,
                .. ansatz.Couplings.Skip(given),
                .. differentiated,
            ],
            UsesTrialMomenta = false,
        };
    }

    /// <summary>What a perturbation multiplies, in the term language with n.</summary>
    public static string Text(Coupling perturbation, FieldContent content)
    {
        var (factor, graph) = perturbation.Operator.Summands[0];
        var power = perturbation.Sector!.NullVertices is > 0 and var k ? $"(L - {k})" : "L";
        string[] parts =
        [
            factor == 1 ? "" : $"{factor}",
            graph.Text(content),
            content.HasVectors ? $"(n_p * phi_p)^{power}" : "",
        ];
        return string.Join(" * ", parts.Where(part => part.Length > 0));
    }

    /// <summary>The highest order that has a function of ρ. The LPA′ thus perturbs the potential alone.</summary>
    private static int OrderOf(Truncation ansatz) =>
        ansatz.Unknowns.Where(unknown => !unknown.Uniform).Max(unknown => unknown.Order);

    private static IEnumerable<Invariant> Basis(FieldContent content, int order)
    {
        var symmetric = order == 0 ? [Invariant.One] : Graphs.Basis(content, order);
        return content.HasVectors ? symmetric.SelectMany(WithNullPartners).Distinct() : symmetric.Select(Odd);
    }

    private static Invariant Odd(Invariant even) =>
        even with
        {
            Loose = even.Loose.Count == 0 ? new([(0, Invariant.Bare)]) : default,
        };

    /// <summary>The graph with n in place of φ at any of the vertices that have one.</summary>
    private static IEnumerable<Invariant> WithNullPartners(Invariant graph) =>
        from choice in Enumerable.Range(0, 1 << graph.Vertices.Count)
        let vertices = graph.Vertices.Select(
            (vertex, i) =>
                vertex.HasBarePartner && (choice >> i) % 2 == 1 ? vertex with { Partner = Invariant.Null } : vertex
        )
        select Graphs.Canonical(graph with { Vertices = vertices.ToEquatable() });

    private static Coupling Perturbation(string name, Invariant graph, int function) =>
        new(name, CouplingKind.Function, new Operator([(graph.Order == 0 ? 1 : new Rational(1, 2), graph)]), default)
        {
            Sector = new(function, graph.Vertices.Count(vertex => vertex.HasNullPartner), LegsOnPower: 0),
        };

    /// <summary>
    /// A coupling for each number of legs that can act on the power of n·φ, which keeps L out of the loops.
    /// </summary>
    private static IEnumerable<Coupling> WithLegsOnPower(Coupling coupling, int mostLegs)
    {
        var (factor, graph) = coupling.Operator.Summands[0];
        return Enumerable
            .Range(1, mostLegs - graph.Vertices.Count)
            .Select(legs =>
                coupling with
                {
                    Name = $"{coupling.Name}_{legs}",
                    Operator = new Operator([(factor, graph with { LegsOnPower = legs })]),
                    Sector = coupling.Sector! with { LegsOnPower = legs },
                }
            );
    }

    private static Unknown ToUnknown(Coupling coupling) =>
        new(coupling.Name, coupling.Operator.Order, coupling.Fields, Normalized: false, Uniform: false, Frozen: 0)
        {
            LeastRank = coupling.Sector!.NullVertices,
        };
}
