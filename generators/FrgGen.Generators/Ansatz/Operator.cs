using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Ansatz;

/// <summary>A sum of invariants: all that one function multiplies.</summary>
internal sealed class Operator
{
    public Operator(IEnumerable<(Rational Factor, Invariant Invariant)> summands)
    {
        Summands =
        [
            .. summands
                .GroupBy(summand => summand.Invariant, summand => summand.Factor)
                .Select(group => (Factor: group.Aggregate((a, b) => a + b), group.Key))
                .Where(summand => !summand.Factor.IsZero),
        ];
        Scale = Rational.Content(Summands.Select(summand => summand.Factor));
        WholeSummands = [.. Summands.Select(summand => ((summand.Factor / Scale).Numerator, summand.Invariant))];
    }

    /// <summary>The operator of the potential.</summary>
    public static Operator Identity { get; } = new([(1, Invariant.One)]);

    public IReadOnlyList<(Rational Factor, Invariant Invariant)> Summands { get; }

    /// <summary>The common factor. Vertices leave it out, which keeps their coefficients whole.</summary>
    public Rational Scale { get; }

    /// <summary>The summands without the common factor.</summary>
    public (BigInteger Factor, Invariant Invariant)[] WholeSummands { get; }

    public int Order => Summands[0].Invariant.Order;

    public int Fields => Summands[0].Invariant.Fields;

    /// <summary>The part that diverges at ρ = 0.</summary>
    public Operator Pole => new(Summands.Where(summand => summand.Invariant.PhiSquared < 0));

    public static Operator From(IEnumerable<Product> products, FieldContent content) =>
        new(
            products.Select(product =>
            {
                var (factor, invariant) = Invariant.From(product, content);
                return (factor * product.Coefficient, invariant);
            })
        );

    public Operator Plus(Rational factor, Operator other) =>
        new([.. Summands, .. other.Summands.Select(summand => (factor * summand.Factor, summand.Invariant))]);

    public Operator TimesRho() =>
        new(
            Summands.Select(summand =>
                (summand.Factor / 2, summand.Invariant with { PhiSquared = summand.Invariant.PhiSquared + 1 })
            )
        );

    /// <summary>Writes φ ∂²ⁿφ as (−1)ⁿ (∂ⁿφ)², which is the same under a constant coefficient.</summary>
    public Operator ByParts() =>
        new(
            Summands.Select(summand =>
                summand.Invariant is { Vertices.Count: 1, Fields: 2, PhiSquared: 0, Links.Count: var n } invariant
                && invariant.Vertices[0] is var own
                    ? (
                        n % 2 == 0 ? summand.Factor : -summand.Factor,
                        Graphs.Canonical(
                            Invariant.One with
                            {
                                Links = Enumerable.Repeat((0, 1), n).ToEquatable(),
                                Vertices = new(
                                    own.HasBarePartner
                                        ? [new(own.Kind, 1), new(own.BareKind, 0)]
                                        : [own, new GraphVertex(invariant.Loose[0].First, 1)]
                                ),
                            }
                        )
                    )
                    : summand
            )
        );

    /// <summary>The number by which the other operator must be multiplied to give this one, if there is one.</summary>
    public Rational? RatioTo(Operator other)
    {
        var ratio =
            Summands.FirstOrDefault(summand => summand.Invariant == other.Summands[0].Invariant).Factor
            / other.Summands[0].Factor;
        return !ratio.IsZero && Plus(-ratio, other).Summands.Count == 0 ? ratio : null;
    }

    /// <summary>The operator in the term language, without its common factor.</summary>
    public string Text(FieldContent content)
    {
        var text = string.Join(
            " + ",
            Summands.Select(summand =>
            {
                var power = summand.Invariant.PhiSquared;
                var factor = summand.Factor / Scale * ((Rational)2).Pow(power);
                return (factor == 1 ? "" : $"{factor} * ")
                    + (
                        power == 0 ? ""
                        : power == 1 ? "rho * "
                        : $"rho^{(Rational)power} * "
                    )
                    + summand.Invariant.Text(content);
            })
        );
        return text.Replace("+ -", "- ");
    }
}
