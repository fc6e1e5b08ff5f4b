using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Ansatz;

/// <summary>Checks that an ansatz has a kinetic term that sets the scale of the field.</summary>
internal static class Normalization
{
    public static void Check(Truncation truncation)
    {
        var kinetic = truncation
            .Couplings.ToList()
            .FindIndex(coupling => coupling.Operator.Order == 2 && coupling.Fields == 2);
        if (kinetic < 0)
        {
            var term = $"(d_m {(truncation.HasComponents ? "phi_a" : "phi")})^2";
            throw new FaultException(
                Rule.Normalization,
                $"The ansatz has no kinetic term. "
                    + $"Add [Term(\"1/2 * {term}\")], or Z/2 * {term} with a normalized function Z."
            );
        }

        var coupling = truncation.Couplings[kinetic];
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
}
