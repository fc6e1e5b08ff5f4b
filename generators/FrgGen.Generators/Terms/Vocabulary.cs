using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>The names that a term can use.</summary>
internal sealed class Vocabulary(FieldContent content, IEnumerable<string> functions, string? potential = null)
{
    public FieldContent Content => content;

    /// <summary>The name of the fermions, if there are any.</summary>
    public string? Fermion { get; init; }

    public List<string> Functions { get; } = [.. functions.Select(Lexer.Canonical)];

    /// <summary>The definitions that were read so far, multiplied out.</summary>
    public Dictionary<string, List<Product>> Definitions { get; } = [];

    /// <summary>The field that a token names, with the index that follows it or null. Null if it names none.</summary>
    public (int Kind, string? Index)? FieldOf(Token token)
    {
        var parts = token.Kind == TokenKind.Phi ? ["phi", token.Text] : token.Text.Split(['_'], 2);
        var kind = content
            .Fields.ToList()
            .FindIndex(field => Lexer.Canonical(field.Name).Replace("φ", "phi") == parts[0]);
        return kind < 0 ? null : (kind, parts.Length > 1 && parts[1].Length > 0 ? parts[1] : null);
    }

    public FaultException Unknown(Token token)
    {
        var name = token.Kind == TokenKind.Phi ? "phi" : token.Text;
        var fields = content.Fields.Select(field => field.Name + (field.IsVector ? "_a" : ""));
        string[] spinors = Fermion is null ? [] : [Fermion, Fermion + "bar", "gamma_m", "tau_a"];
        var advice =
            name == potential ? "The potential is part of every ansatz and does not appear in a term."
            : Fermion is null && Spinor.Named(name, "psi") is { Kind: Spinor.Psi or Spinor.PsiBar }
                ? "For fermions, add [Fermion(\"psi\")]."
            : Spelling.Suggest(name, [.. Functions, .. Definitions.Keys, .. fields, .. spinors, "rho", "d_m"]);
        return new(
            Rule.UnknownName,
            $"'{name}' is not a declared "
                + $"function{(content.IsDeclared ? ", field or earlier definition" : "")}. {advice}",
            token.Range
        );
    }
}
