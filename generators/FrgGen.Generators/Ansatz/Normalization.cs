using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>Checks that an ansatz has a kinetic term that sets the scale of the field.</summary>
internal static class Normalization
{
    /// <summary>
    /// A field that is left out of the kinetic term would show only later, as the fault of whichever term mixes it with
    /// the others.
    /// </summary>
    public static void CheckEveryFieldPropagates(Truncation truncation)
    {
        var kinetic = truncation
            .Couplings.Where(coupling => coupling.Operator.Order == 2 && coupling.Fields == 2)
            .ToList();
        var summands = kinetic.SelectMany(coupling => coupling.Operator.ByParts().Summands);
        var squared = summands
            .Select(summand => summand.Invariant.Vertices)
            .Where(vertices => vertices.All(vertex => vertex.Kind == vertices[0].Kind))
            .Select(vertices => vertices[0].Kind);
        var missing = Enumerable.Range(0, truncation.Content.Fields.Count).Except(squared).ToList();
        if (kinetic.Count > 0 && missing.Count > 0)
        {
            var fields = missing.ConvertAll(kind => truncation.Content.Fields[kind]);
            throw new FaultException(
                Rule.Normalization,
                $"The kinetic term lacks the field {string.Join(" and the field ", fields.Select(field => $"'{field.Name}'"))}. "
                    + $"Add {string.Join(" + ", fields.Select(Square))} to it: all fields share one kinetic term.",
                new Site(SiteKind.Field, missing[0])
            );
        }
    }

    public static void Check(Truncation truncation)
    {
        var kinetic = truncation
            .Couplings.ToList()
            .FindIndex(coupling => coupling.Operator.Order == 2 && coupling.Fields == 2);
        if (kinetic < 0)
        {
            var squares = truncation.Content.Fields.Select(Square).ToList();
            var term = squares.Count == 1 ? squares[0] : $"({string.Join(" + ", squares)})";
            throw new FaultException(
                Rule.Normalization,
                $"The ansatz has no kinetic term. "
                    + $"Add [Term(\"1/2 * {term}\")], or Z/2 * {term} with a normalized function Z."
            );
        }

        var coupling = truncation.Couplings[kinetic];
        if (
            truncation
                .Couplings.Skip(kinetic + 1)
                .FirstOrDefault(other => other.Operator.Order == 2 && other.Fields == 2) is
            { } second
        )
        {
            throw new FaultException(
                Rule.Normalization,
                "There is one eta, so all fields share one kinetic term with one coefficient. This is a second one.",
                second.Site
            );
        }

        for (var i = 1; i < truncation.Unknowns.Count; i++)
        {
            var isKinetic = i == kinetic || truncation.Couplings[i].IsFermionKinetic;
            if (truncation.Unknowns[i].Normalized != isKinetic)
            {
                var message = isKinetic
                    ? $"Nothing fixes the scale of the field. "
                        + $"Set Normalized = true on '{truncation.Unknowns[i].Name}', which defines {truncation.Unknowns[i].EtaName}."
                    : $"'{truncation.Unknowns[i].Name}' cannot be normalized: "
                        + $"exactly one function is, the coefficient of the kinetic term{(truncation.HasFermions ? ", for the bosons and for the fermions each" : "")}.";
                throw new FaultException(Rule.Normalization, message, new Site(SiteKind.Function, i - 1));
            }
        }

        if (coupling.Operator.Summands[0].Factor.Sign < 0)
        {
            throw new FaultException(Rule.Normalization, "The kinetic term must be positive.", coupling.Site);
        }
    }

    /// <summary>Declared fermions must propagate, and couple to the bosons.</summary>
    public static void CheckFermions(AnsatzDeclaration declaration, List<Coupling> couplings)
    {
        if (declaration.Fermion is null)
        {
            return;
        }

        var basis = FermionBasis.Of(declaration.Content).ToList();
        var kinetic = couplings.FindAll(coupling => coupling.IsFermionKinetic);
        if (kinetic.Count != 1)
        {
            throw kinetic.Count == 0
                ? new FaultException(
                    Rule.Normalization,
                    $"The fermions have no kinetic term. Add Zf * {basis[1].Operator}, with a normalized function Zf.",
                    new Site(SiteKind.Fermion)
                )
                : new FaultException(
                    Rule.Normalization,
                    "The fermions have one kinetic term. This is a second one.",
                    kinetic[1].Site
                );
        }

        if (!couplings.Exists(coupling => coupling is { IsFermionic: true, Operator.Order: 0 }))
        {
            throw new FaultException(
                Rule.InvalidDeclaration,
                $"The fermions have no Yukawa term, and so would not couple. Add H * {basis[0].Operator}, with a function H.",
                new Site(SiteKind.Fermion)
            );
        }
    }

    private static string Square(FieldDeclaration field) => $"(d_m {field.Name}{(field.IsVector ? "_a" : "")})^2";
}
