using FrgGen.Generators.Algebra;
using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>A number times whole powers of named values, which spells its own name, as in minus_rho_dVSq.</summary>
/// <param name="Factor">The number.</param>
/// <param name="Powers">The values, in the order in which they were made.</param>
/// <param name="HasRole">Whether one of the values is named by its role, which makes a long name.</param>
internal sealed record Monomial(Rational Factor, (int Id, string Name, int Exponent)[] Powers, bool HasRole)
{
    public static Monomial Of(Rational number) => new(number, [], HasRole: false);

    public static Monomial Of(Node value, string name, bool isRole) => new(1, [(value.Id, name, 1)], isRole);

    /// <summary>The product with another monomial, or for the exponent −1 the quotient.</summary>
    public Monomial Times(Monomial other, int exponent = 1) =>
        new(
            exponent > 0 ? Factor * other.Factor : Factor / other.Factor,
            [
                .. from power in Powers.Concat(
                    other.Powers.Select(own => (own.Id, own.Name, Exponent: exponent * own.Exponent))
                )
                group power.Exponent by (power.Id, power.Name) into same
                where same.Sum() != 0
                orderby same.Key.Id
                select (same.Key.Id, same.Key.Name, same.Sum()),
            ],
            HasRole || other.HasRole
        );

    public override string ToString()
    {
        var (above, below, size) = (Product(1), Product(-1), Factor.Abs);
        var number = Literals.Of(size.Numerator) + (size.IsInteger ? "" : "over" + Literals.Of(size.Denominator));
        var text =
            above.Length == 0 ? number
            : size == 1 ? above
            : size == 2 ? "twice_" + above
            : size == new Rational(1, 2) ? "half_" + above
            : $"{above}_times{number}";
        return (Factor.Sign < 0 ? "minus_" : "") + text + (below.Length == 0 ? "" : "_over_" + below);
    }

    private string Product(int sign)
    {
        var factors = Powers
            .Where(power => Math.Sign(power.Exponent) == sign)
            .Select(power => LoopWords.Power(power.Name, Math.Abs(power.Exponent)))
            .ToList();
        return string.Join(factors.Exists(factor => factor.Contains('_')) ? "_times_" : "_", factors);
    }
}
