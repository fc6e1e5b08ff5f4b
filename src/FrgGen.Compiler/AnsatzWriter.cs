using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen;

/// <summary>Writes out what <see cref="DerivativesAttribute"/> stands for.</summary>
public static class AnsatzWriter
{
    /// <summary>
    /// The attributes of the complete ansatz of some order, term by term, as C#. It has full products of vertices where
    /// those can be derived.
    /// </summary>
    /// <exception cref="ArgumentException">The order cannot be derived.</exception>
    public static string Attributes(string name, Symmetry symmetry, int order)
    {
        if (symmetry is not (Symmetry.Z2 or Symmetry.ON))
        {
            throw new ArgumentException("A complete basis is known for Z2 and O(N).");
        }

        var full = new AnsatzDeclaration(
            name,
            new ClassShape("", default, "", ""),
            default,
            symmetry == Symmetry.ON ? FieldContent.ON : FieldContent.Z2,
            Strict: false,
            "U",
            default
        )
        {
            Derivatives = order,
        };
        var ansatz = WriteOut(full with { Strict = order > full.HighestOrder });
        var products = ansatz.Strict ? ", Products = VertexProducts.Strict" : "";
        string Line(string term, int index) =>
            index < ansatz.Functions.Count
                ? $"[Function(\"{ansatz.Functions[index].Name}\"{(index == 0 ? ", Normalized = true" : "")}), "
                    + $"Term(\"{term}\")]"
                : $"[Term(\"{term}\")]";
        var quoted = Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(name, quote: true);
        return string.Join(
            '\n',
            [
                $"[Ansatz(Symmetry.{symmetry}, Name = {quoted}{products})]",
                "[Potential(\"U\")]",
                .. ansatz.Terms.Select(Line),
            ]
        );
    }

    private static AnsatzDeclaration WriteOut(AnsatzDeclaration declaration)
    {
        try
        {
            return GraphBasis.WriteOut(declaration);
        }
        catch (FaultException exception)
        {
            throw new ArgumentException(exception.Message, exception);
        }
    }
}
