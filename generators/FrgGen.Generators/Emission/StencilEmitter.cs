using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Emission;

/// <summary>
/// Prints the finite-difference stencils, unrolled, as whole numbers over one denominator: exact in every precision.
/// </summary>
internal static class StencilEmitter
{
    private const string Parameters = "Sys::ReadOnlySpan<T> f, Sys::Span<T> d";
    private static readonly int[] Widths = [3, 5, 7, 9, 11, 13];

    public static string Emit(ClassShape shape, int derivatives)
    {
        var stencils = Widths
            .SelectMany(width => Enumerable.Range(0, (width / 2) + 1).Select(position => (width, position)))
            .ToList();
        var code = new CodeWriter(shape);
        code.Open("private sealed partial class FrgGenKernel<T>");
        code.Line(
            "// Points7At0 differentiates at the first of seven points with unit spacing, Points7At3 at the "
                + "middle one; d[0] is the first derivative."
        );
        code.Line("// The right border is the mirror image of the left.");
        code.Open(
            "public override void Differentiate(Sys::ReadOnlySpan<T> values, int position, "
                + "Sys::Span<T> derivatives)"
        );
        code.Open("switch (values.Length, position)");
        stencils.ForEach(stencil =>
            code.Line(
                $"case ({stencil.width}, {stencil.position}): "
                    + $"Points{stencil.width}At{stencil.position}(values, derivatives); break;"
            )
        );
        code.Line("default: throw new Sys::ArgumentOutOfRangeException(nameof(position));");
        code.Close();
        code.Close();
        foreach (var (width, position) in stencils)
        {
            code.Line();
            code.Open($"private static void Points{width}At{position}({Parameters})");
            for (var order = 1; order <= Math.Min(derivatives, width - 1); order++)
            {
                code.Wrapped(
                    $"d[{order - 1}] = {Combination(FiniteDifferences.Weights(width, position, order))};",
                    "    "
                );
            }

            code.Close();
        }

        return code.Finish();
    }

    private static string Combination(Rational[] weights)
    {
        var denominator = Rational.Content(weights).Denominator;
        var sum = string.Concat(
            weights.Select(
                (weight, j) =>
                {
                    var whole = (weight * denominator).Abs.Numerator;
                    return weight.IsZero
                        ? ""
                        : $" {(weight.Sign < 0 ? '-' : '+')} {(whole.IsOne ? "" : Literals.Of(whole) + " * ")}f[{j}]";
                }
            )
        );
        sum = (sum[1] == '-' ? "-" : "") + sum.Substring(3);
        return denominator.IsOne ? sum : $"({sum}) / {Literals.Of(denominator)}";
    }
}
