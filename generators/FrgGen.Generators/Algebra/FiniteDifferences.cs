namespace FrgGen.Generators.Algebra;

internal static class FiniteDifferences
{
    /// <summary>
    /// The weights for a derivative at one of the points 0, 1, …, width − 1: the derivatives there of Lagrange's
    /// polynomials.
    /// </summary>
    public static Rational[] Weights(int width, int position, int derivative) =>
        [
            .. Enumerable
                .Range(0, width)
                .Select(j =>
                {
                    // The Taylor coefficients at the position of Π (x − k), and Π (j − k), over k ≠ j.
                    var taylor = new long[derivative + 1];
                    taylor[0] = 1;
                    long denominator = 1;
                    foreach (var k in Enumerable.Range(0, width).Where(k => k != j))
                    {
                        for (var power = derivative; power >= 0; power--)
                        {
                            taylor[power] = (taylor[power] * (position - k)) + (power > 0 ? taylor[power - 1] : 0);
                        }

                        denominator *= j - k;
                    }

                    return new Rational(
                        taylor[derivative] * Combinatorics.Falling(derivative, derivative),
                        denominator
                    );
                }),
        ];
}
