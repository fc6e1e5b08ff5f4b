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
            if (truncation.Unknowns[i].Normalized != (i == kinetic))
            {
                var message =
                    i == kinetic
                        ? $"Nothing fixes the scale of the field. "
                            + $"Set Normalized = true on '{coupling.Name}', which defines eta."
                        : $"'{truncation.Unknowns[i].Name}' cannot be normalized: "
                            + $"exactly one function is, the coefficient of the kinetic term.";
                throw new FaultException(Rule.Normalization, message, new Site(SiteKind.Function, i - 1));
            }
        }

        if (coupling.Operator.Summands[0].Factor.Sign < 0)
        {
            throw new FaultException(Rule.Normalization, "The kinetic term must be positive.", coupling.Site);
        }
    }

    private static string Square(FieldDeclaration field) => $"(d_m {field.Name}{(field.IsVector ? "_a" : "")})^2";
}
