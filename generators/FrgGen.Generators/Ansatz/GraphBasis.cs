using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>Writes [Derivatives] out as functions and terms.</summary>
internal static class GraphBasis
{
    // The functions of fourth, sixth and eighth order are numbered after these letters.
    private const string Letters = "WXT";

    /// <summary>A declaration without [Derivatives] is returned as it is.</summary>
    public static AnsatzDeclaration WriteOut(AnsatzDeclaration declaration)
    {
        if (declaration.Derivatives is not { } order)
        {
            return declaration;
        }

        Check(declaration, order);
        if (declaration.Fermion is not null)
        {
            return WithFermions(declaration, order);
        }

        var basis = (
            from half in Enumerable.Range(1, order / 2)
            from entry in Graphs.Basis(declaration.Content, 2 * half).Select((graph, index) => (graph, index))
            select (
                Name: half == 1 ? "ZY".Substring(entry.index, 1) : $"{Letters[half - 2]}{entry.index + 1}",
                Graph: entry.graph
            )
        ).ToList();
        string[] terms =
            order == 0
                ? [$"1/2 * {Graphs.Basis(declaration.Content, 2).First().Text(declaration.Content)}"]
                : [.. basis.Select(entry => $"{entry.Name}/2 * {entry.Graph.Text(declaration.Content)}")];
        return declaration with
        {
            Functions = basis
                .Select((entry, index) => new FunctionDeclaration(entry.Name, Normalized: index == 0, Uniform: false))
                .ToEquatable(),
            Terms = terms.ToEquatable(),
        };
    }

    /// <summary>Refuses an order past the limits, with the reason.</summary>
    public static void CheckOrder(AnsatzDeclaration declaration, int order, Site site)
    {
        if (declaration.Fermion is not null && order > Limits.FermionOrder)
        {
            throw new FaultException(
                Rule.Limit,
                $"With fermions a term may hold {Limits.FermionOrder} derivatives at most. Their regulator is not smooth at "
                    + "q = 0, so the loops of higher orders diverge.",
                site
            );
        }

        if (order <= declaration.HighestOrder)
        {
            return;
        }

        var (symmetry, strict) = (
            declaration.Content.HasVectors ? "O(N)" : "Z2",
            (declaration with { Strict = true }).HighestOrder
        );
        throw new FaultException(
            Rule.Limit,
            order <= strict
                ? $"Full vertex products are derived up to order {declaration.HighestOrder} for {symmetry}. "
                    + $"Add Products = VertexProducts.Strict to [Ansatz]."
                : $"{symmetry} is derived up to order {strict}: "
                    + $"each further order has some thirty to a hundred times as many terms.",
            site
        );
    }

    /// <summary>The order counts the derivatives in the fermions' terms. The bosons are at second order.</summary>
    private static AnsatzDeclaration WithFermions(AnsatzDeclaration declaration, int order)
    {
        var bosons = WriteOut(declaration with { Fermion = null, Derivatives = 2 });
        var basis = FermionBasis.Of(declaration.Content).Where(entry => entry.Order <= order).ToList();
        var functions = basis.Select(entry => new FunctionDeclaration(
            entry.Function,
            Normalized: entry.Function == "Zf",
            Uniform: false
        ));
        var terms = basis.Select(entry => $"{entry.Function} * {entry.Operator}".Replace("psi", declaration.Fermion));
        return declaration with
        {
            Functions = bosons.Functions.Concat(functions).ToEquatable(),
            Terms = bosons.Terms.Concat(terms).ToEquatable(),
        };
    }

    private static void Check(AnsatzDeclaration declaration, int order)
    {
        var site = new Site(SiteKind.Derivatives);
        if (declaration.Content.IsDeclared)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "[Derivatives] knows the bases of Z2 and O(N). "
                    + "With Symmetry.Declared the terms are what says which symmetry is meant.",
                site
            );
        }

        if (declaration.Functions.Count + declaration.Terms.Count > 0)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "[Derivatives] stands in place of [Function] and [Term]. "
                    + "To edit the basis, write it out with 'frggen new --order'.",
                site
            );
        }

        if (declaration.Fermion is not null && order < 1)
        {
            throw new FaultException(Rule.InvalidDeclaration, "With fermions the order is 1 or 2.", site);
        }

        if (declaration.Fermion is null && (order < 0 || order % 2 != 0))
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "The order is an even number from 0 on, since derivatives are contracted in pairs.",
                site
            );
        }

        CheckOrder(declaration, order, site);
    }
}
