using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>What a multiplied-out summand must be, as part of a term, a definition or the background.</summary>
internal static class ProductCheck
{
    public static void OfTerm(Product product, FieldContent content, TextRange whole)
    {
        Indices(product);
        if (product.HasSpinors)
        {
            Spinor.Check(product, whole);
        }
        else if (product.Fields.Count % 2 != 0)
        {
            throw new FaultException(
                Rule.BrokenSymmetry,
                content.IsDeclared
                    ? "The term is odd in the fields. "
                        + "Functions of rho need the symmetry that changes the sign of all fields together."
                    : "The term is odd in phi, which breaks the symmetry phi → -phi. Multiply it by phi.",
                whole
            );
        }

        if (product is { Order: 0, HasSpinors: false } && !content.IsDeclared)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "The term holds no derivative, so it is part of the potential, which [Potential] already declares.",
                whole
            );
        }

        if (product is { Order: 0, Function: null })
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "A term with no derivative needs a function in front of it, since its coefficient flows.",
                whole
            );
        }
    }

    public static void OfDefinition(Product product, TextRange whole)
    {
        Indices(product);
        if (product.Function is not null)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "A definition is an expression in the fields. Put the function in front of it in the term.",
                whole
            );
        }
    }

    public static void OfBackground(Product product, TextRange whole)
    {
        if (
            product is not { Function: null, RhoPower: 0, Order: 0, Fields.Count: 1 }
            || (product.Fields[0].Component is { } index && !IsNumber(index))
        )
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "The background is a sum of fields with numbers in front, such as x + y, or u_1 + v_2 for "
                    + "components of vectors.",
                whole
            );
        }
    }

    private static bool IsNumber(IndexUse index) => index.Name.All(character => character is >= '0' and <= '9');

    private static void Indices(Product product)
    {
        var spatial = new HashSet<IndexUse>(
            product.Fields.SelectMany(field => field.Kind == Spinor.Gamma ? field.Indices : field.Derivatives)
        );
        foreach (var uses in product.Indices)
        {
            if (uses.Count() > 2)
            {
                throw ProductAlgebra.Overused(uses);
            }

            if (uses.Count() == 1)
            {
                throw new FaultException(
                    Rule.Index,
                    "This index is not contracted. Use it a second time, or square the factor.",
                    uses.First().Range
                );
            }

            if (spatial.Contains(uses.First()) != spatial.Contains(uses.Last()))
            {
                throw new FaultException(
                    Rule.Index,
                    "This index joins a derivative to a component of the field. Use different letters for the two.",
                    uses.Last().Range
                );
            }
        }
    }
}
