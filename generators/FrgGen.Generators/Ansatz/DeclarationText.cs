using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>Checks the names of an ansatz, and parses its strings.</summary>
internal static class DeclarationText
{
    public static void CheckNames(AnsatzDeclaration declaration)
    {
        if (declaration.Potential is null)
        {
            throw new FaultException(Rule.InvalidDeclaration, "An ansatz needs a potential. Add [Potential(\"U\")].");
        }

        if (declaration.Terms.Count > Limits.Terms)
        {
            throw new FaultException(
                Rule.Limit,
                $"An ansatz may have {Limits.Terms} terms at most.",
                new Site(SiteKind.Term, Limits.Terms)
            );
        }

        CheckFields(declaration.Content);
        CheckFermions(declaration);
        var fields = declaration
            .Content.Fields.Select((field, i) => (field.Name, Site: new Site(SiteKind.Field, i)))
            .Where(field => field.Name is not ("phi" or "φ"));
        string[] ofFermions = declaration.Fermion is { } psi
            ? [psi, psi + "bar", Truncation.FermionComponents, Unknown.FermionEta, "rF", "RdotF", "Fv0", "Fs0"]
            : [];
        Names.Check([
            .. ofFermions.Select(name => (name, new Site(SiteKind.Fermion))),
            (declaration.Potential, new Site(SiteKind.Potential)),
            .. declaration.Functions.Select((function, f) => (function.Name, new Site(SiteKind.Function, f))),
            .. fields,
            .. declaration.Definitions.Select((definition, i) => (definition.Name, new Site(SiteKind.Define, i))),
        ]);
    }

    /// <summary>The summands of all terms. Null if any term is wrong; each wrong term adds its fault.</summary>
    public static List<(Product Product, Site Site)>? Terms(AnsatzDeclaration declaration, List<Fault> faults)
    {
        var vocabulary = new Vocabulary(
            declaration.Content,
            declaration.Functions.Select(function => function.Name),
            declaration.Potential
        )
        {
            Fermion = declaration.Fermion is { } fermion ? Lexer.Canonical(fermion) : null,
        };
        for (var i = 0; i < declaration.Definitions.Count; i++)
        {
            var (name, text) = declaration.Definitions[i];
            vocabulary.Definitions[Lexer.Canonical(name)] = At(new Site(SiteKind.DefinedText, i), () =>
                TermParser.ParseDefinition(text, vocabulary)
            );
        }

        var summands = new List<(Product, Site)>();
        var known = faults.Count;
        for (var t = 0; t < declaration.Terms.Count; t++)
        {
            try
            {
                var (site, text) = (new Site(SiteKind.Term, t), declaration.Terms[t]);
                summands.AddRange(
                    At(site, () => TermParser.Parse(text, vocabulary)).Select(product => (product, site))
                );
            }
            catch (FaultException exception)
            {
                faults.Add(exception.Fault);
            }
        }

        return faults.Count == known ? summands : null;
    }

    /// <summary>The background in whole numbers with no common factor.</summary>
    public static List<(int Kind, int Component, long Value)> Background(FieldContent content)
    {
        var site = new Site(SiteKind.Background);
        var summands = At(site, () => TermParser.ParseBackground(content.Background!, new Vocabulary(content, [])))
            .GroupBy(
                product => (product.Fields[0].Kind, Index: product.Fields[0].Component?.Name.TrimStart('0')),
                product => product.Coefficient
            )
            .Select(same => (same.Key.Kind, same.Key.Index, Value: same.Aggregate((a, b) => a + b)))
            .Where(summand => !summand.Value.IsZero)
            .ToList();
        if (summands.Count == 0)
        {
            throw new FaultException(Rule.InvalidDeclaration, "The background is zero, and so has no direction.", site);
        }

        var indices = summands.Select(summand => summand.Index).OfType<string>().Distinct().ToList();
        var unit = Rational.Content(summands.Select(summand => summand.Value));
        return summands.ConvertAll(summand =>
            (
                summand.Kind,
                summand.Index is null ? 0 : indices.IndexOf(summand.Index),
                (long)(summand.Value / unit).Numerator
            )
        );
    }

    private static void CheckFermions(AnsatzDeclaration declaration)
    {
        var refusal =
            declaration.Fermion is null ? null
            : declaration.Content.IsDeclared ? "Fermions are derived with Symmetry.Z2 and Symmetry.ON."
            : declaration.Strict
                ? "Fermions are derived with full products of vertices. Remove Products = VertexProducts.Strict."
            : declaration.Ranks
                ? "Ranks are derived for bosons only, since the fermions' operators of rank L are not known."
            : null;
        if (refusal is not null)
        {
            throw new FaultException(Rule.InvalidDeclaration, refusal, new Site(SiteKind.Fermion));
        }
    }

    private static void CheckFields(FieldContent content)
    {
        if (content.Fields.Count == 0 || content.Background is null)
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                "Symmetry.Declared needs its fields and a background, as in [Field(\"x\"), Field(\"y\"), "
                    + "Background(\"x + y\")]."
            );
        }

        if (content.Fields.Count > Limits.DeclaredFields)
        {
            throw new FaultException(
                Rule.Limit,
                $"An ansatz may have {Limits.DeclaredFields} fields at most.",
                new Site(SiteKind.Field, Limits.DeclaredFields)
            );
        }

        var names = content.Fields.Select(field => field.Name).ToList();
        for (var i = 0; i < names.Count; i++)
        {
            if (names[i].Contains('_') || names[i] == "d" || names.IndexOf(names[i]) < i)
            {
                throw new FaultException(
                    Rule.InvalidDeclaration,
                    $"'{names[i]}' cannot name a field. Each has its own name, which holds no '_' and is not d.",
                    new Site(SiteKind.Field, i)
                );
            }
        }
    }

    /// <summary>The parser knows the characters at fault, but not which attribute holds them.</summary>
    private static List<Product> At(Site site, Func<List<Product>> parse)
    {
        try
        {
            return parse();
        }
        catch (FaultException exception)
        {
            throw new FaultException(exception.Fault with { Site = site with { Range = exception.Fault.Site.Range } });
        }
    }
}
