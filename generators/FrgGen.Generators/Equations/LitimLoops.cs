using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>
/// The loops for r = (1 − y) θ(1 − y) and a kinetic term of 1. Below y = 1 every propagator is a constant G, and
/// Ṙ = 2 − η + η y. Of its derivatives only the δ in r″ is left, which meets the step in Ṙ and so counts ½.
/// </summary>
internal static class LitimLoops
{
    public const string Remark =
        "The loops are in closed form, for Litim's regulator with a prefactor of 1, which makes each propagator a constant.";

    public static bool Vanishes(LoopIntegral integral) =>
        integral.Propagators.Any(symbol => Propagator.Of(symbol).Taylor == 1);

    /// <summary>The integral as a number times some factors. It has two derivatives by y at most.</summary>
    public static (Rational Factor, IEnumerable<string> Factors) Evaluate(LoopIntegral integral, Notation notation)
    {
        string Constant(Channel channel) => notation.Propagator(new Propagator(channel, 0));

        // The δ turns the second Taylor coefficient into −G², and that of D = (Gs − Gp)/2ρ into −D (Gs + Gp).
        string[] Factors(Propagator symbol) =>
            symbol.Taylor == 0 ? [Constant(symbol.Channel)]
            : symbol.Channel != Channel.Difference ? [Constant(symbol.Channel), Constant(symbol.Channel)]
            : [Constant(symbol.Channel), $"({Constant(Channel.Radial)} + {Constant(Channel.Transverse)})"];
        var symbols = integral.Propagators.Select(Propagator.Of).ToList();
        var powers = symbols
            .SelectMany(Factors)
            .GroupBy(factor => factor)
            .Select(same => notation.Power(same.Key, same.Count()));
        if (symbols.Exists(symbol => symbol.Taylor == 2))
        {
            return (-1, powers);
        }

        // 4 ∫ q^(d−1) yᵃ Ṙ dq = 8 (n + 2 − η)/(n (n + 2)), with n = d + 2a.
        var d = notation.Symbol("d");
        var (n, next) = (
            integral.YPower == 0 ? d : $"({d} + {2 * integral.YPower})",
            $"{d} + {(2 * integral.YPower) + 2}"
        );
        var weight = notation.Fraction(
            $"{next} - {notation.Symbol("eta")}",
            true,
            notation.Times(n, $"({next})"),
            true
        );
        return (8, powers.Prepend($"({weight})"));
    }
}
