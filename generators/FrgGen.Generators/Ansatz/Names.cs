using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>The rules for the names of functions.</summary>
internal static class Names
{
    public static void Check(IReadOnlyList<(string Name, Site Site)> names)
    {
        var seen = new HashSet<string>();
        foreach (var (name, site) in names)
        {
            if (name.Length > Limits.NameLength || seen.Count == Limits.Functions)
            {
                throw new FaultException(
                    Rule.Limit,
                    $"A model may have {Limits.Functions} functions at most, with names of up to "
                        + $"{Limits.NameLength} characters.",
                    site
                );
            }

            if (!IsName(name))
            {
                var advice =
                    name.IndexOfAny(['\uFFFD', '?']) >= 0
                        ? "A character was lost because the file was saved in a legacy code page. "
                            + "Save it as UTF-8 and retype the name."
                        : "Use a letter followed by letters, digits or '_', other than phi, rho, phi_… and d_….";
                throw new FaultException(Rule.InvalidDeclaration, $"'{name}' cannot name a function. {advice}", site);
            }

            if (!seen.Add(Lexer.Canonical(name)))
            {
                throw new FaultException(Rule.InvalidDeclaration, $"'{name}' is declared twice.", site);
            }
        }
    }

    private static bool IsName(string name)
    {
        try
        {
            var token = Lexer.Read(name)[0];
            return token.Kind == TokenKind.Name && token.Text.Length == name.Length;
        }
        catch (FaultException)
        {
            return false;
        }
    }
}
