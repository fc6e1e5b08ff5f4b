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
    public static string Attributes(string name, Symmetry symmetry, int order) =>
        Attributes(name, symmetry, order, null);

    /// <summary>The same with fermions of some name, in whose terms the order then counts the derivatives.</summary>
    /// <exception cref="ArgumentException">The order cannot be derived.</exception>
    public static string Attributes(string name, Symmetry symmetry, int order, string? fermion)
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
            Fermion = fermion,
        };
        var isStrict = order > full.HighestOrder;
        var projection = isStrict && symmetry == Symmetry.ON ? ProjectionKind.EdgeProbes : ProjectionKind.Default;
        var ansatz = WriteOut(full with { Strict = isStrict, Projection = projection });

        string Line(string term, int index) =>
            index < ansatz.Functions.Count
                ? $"[Function(\"{ansatz.Functions[index].Name}\"{(ansatz.Functions[index].Normalized ? ", Normalized = true" : "")}), "
                    + $"Term(\"{term}\")]"
                : $"[Term(\"{term}\")]";
        return string.Join('\n', [.. Head(ansatz), .. ansatz.Terms.Select(Line)]);
    }

    /// <summary>A model file that declares an ansatz of Z2 or O(N) once more, for the sake of its ranks or its dynamics.</summary>
    internal static string Source(AnsatzDeclaration ansatz)
    {
        static string Function(FunctionDeclaration function) =>
            $"[Function({Quoted(function.Name)}{(function.Normalized ? ", Normalized = true" : "")}"
            + $"{(function.Uniform ? ", Uniform = true" : "")})]";
        string[] lines =
        [
            .. Head(ansatz),
            ansatz.Derivatives is { } order ? $"[Derivatives({order})]" : "",
            .. ansatz.Definitions.Select(entry => $"[Define({Quoted(entry.Name)}, {Quoted(entry.Text)})]"),
            .. ansatz.Functions.Select(Function),
            .. ansatz.Terms.Select(term => $"[Term({Quoted(term)})]"),
            ansatz.Ranks ? "[Ranks]" : "",
            ansatz.Dynamics ? "[Dynamics]" : "",
            "public partial class Extended;",
        ];
        return string.Join('\n', lines);
    }

    private static string[] Head(AnsatzDeclaration ansatz)
    {
        var products = ansatz.Strict ? ", Products = VertexProducts.Strict" : "";
        var projection =
            ansatz.Projection == ProjectionKind.Default ? "" : $", Projection = VertexProjection.{ansatz.Projection}";
        return
        [
            $"[Ansatz(Symmetry.{ansatz.Content.Symmetry}, Name = {Quoted(ansatz.Name)}{products}{projection})]",
            .. ansatz.Fermion is { } fermion ? [$"[Fermion({Quoted(fermion)})]"] : Array.Empty<string>(),
            $"[Potential({Quoted(ansatz.Potential!)})]",
        ];
    }

    private static string Quoted(string text) =>
        Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(text, quote: true);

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
