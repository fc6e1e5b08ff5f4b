namespace FrgGen.FlowEquation;

/// <summary>A linear condition Σ weight × unknown = 0 that takes the place of one unknown's flow.</summary>
/// <param name="Index">That unknown.</param>
/// <param name="Terms">The unknowns in the sum, with their weights.</param>
/// <param name="Gradient">
/// The weights of that unknown's function by its coordinates, where they must not be derived from the terms and their
/// rounding.
/// </param>
internal sealed record Condition<T>(int Index, (int Unknown, T Weight)[] Terms, T[]? Gradient = null)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    public T Value(ReadOnlySpan<T> x)
    {
        T sum = 0;
        foreach (var (unknown, weight) in Terms)
        {
            sum += weight * x[unknown];
        }

        return sum;
    }
}

/// <summary>
/// The conditions at the two ends of a grid. Below, h is its spacing, L its extent, w the width of its stencils, and S′ the slope
/// of the <see cref="BoundaryErrorExponent"/> at its end.
/// </summary>
internal static class Conditions<T>
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // A lower derivative would bend the solution at the end, and a higher one is lost in rounding.
    private const int LowestClosure = 4;
    private const int HighestClosure = 12;

    /// <summary>Regularity, such as Zσ(0) = Zπ(0).</summary>
    public static IEnumerable<Condition<T>> AtOrigin(UnknownLayout layout)
    {
        for (var g = 0; g < layout.OnGrid.Length; g++)
        {
            if (layout.Functions[layout.OnGrid[g]].OriginCondition is { Count: > 0 } weights)
            {
                var terms = new (int, T)[layout.OnGrid.Length];
                for (var other = 0; other < terms.Length; other++)
                {
                    terms[other] = (other, weights[layout.OnGrid[other]]);
                }

                yield return new(g, terms);
            }
        }
    }

    /// <summary>
    /// One-sided stencils exclude the growing solution only by its last difference, (h S′)ʷ, which on a very fine grid
    /// is below rounding. A difference of lower order in place of the flow at the last point is far better conditioned,
    /// and as well hidden by e^(−S).
    /// </summary>
    public static IEnumerable<Condition<T>> AtUniformEnd(UnknownLayout layout)
    {
        var weights = new T[LowestClosure + 1];
        for (int j = 0, binomial = 1; j <= LowestClosure; binomial = -binomial * (LowestClosure - j) / (j + 1), j++)
        {
            weights[j] = binomial;
        }

        return layout
            .OnGrid.Where(f => layout.Functions[f].Derivatives >= 2)
            .Select(f => new Condition<T>(
                layout.Index(layout.Points - 1, f),
                [.. weights.Select((weight, j) => (layout.Index(layout.Points - weights.Length + j, f), weight))],
                weights
            ));
    }

    /// <summary>
    /// With no boundary condition, only the finite degree of the polynomial excludes the solution that grows like e^S.
    /// Its Chebyshev coefficients fall like exp(−j²/(L S′)), so a fine grid resolves it, and the equations become
    /// singular. Then the k-th derivative is set to zero in place of the flow at the last point. That admits the
    /// growing solution with a size of k!/(L S′)ᵏ at the end.
    /// </summary>
    public static IEnumerable<Condition<T>> AtEnd(
        UnknownLayout layout,
        SpectralDerivatives<T> derivatives,
        PointFlow<T> flow
    )
    {
        var last = layout.Points - 1;

        // The boundary layer must stay below the solution's own last coefficients, about e^(−j/2), and below half the digits.
        var resolved = Math.Min((last / 2.0) - 2, -0.45 * Math.Log(T.Epsilon));
        foreach (var f in layout.OnGrid.Where(f => layout.Functions[f].Derivatives >= 2))
        {
            var diffusion = flow.Partial(f, flow.Variable(f, 2))[last].Leading;
            var steepness = -flow.Rho[last].Leading * flow.Partial(f, flow.Variable(f, 1))[last].Leading / diffusion;
            if (
                (diffusion > 0 || layout.Functions[f].Constrained)
                && steepness > 1
                && last > HighestClosure
                && last * last > resolved * steepness
            )
            {
                var byCoefficients = derivatives.EndDerivative(ClosureOrder(last, steepness, T.Epsilon));
                var byValues = byCoefficients.AsSpan().ToArray();
                derivatives.ToGradientByValues(byValues, 1);
                var entries = new (int, T)[byValues.Length];
                for (var i = 0; i < entries.Length; i++)
                {
                    entries[i] = (layout.Index(i, f), byValues[i]);
                }

                yield return new(layout.Index(last, f), entries, byCoefficients);
            }
        }
    }

    /// <summary>
    /// A higher k admits less of the growing solution, but multiplies the last coefficients by (n²/(L S′))ᵏ/(2k − 1)!!,
    /// which must stay small.
    /// </summary>
    private static int ClosureOrder(int degree, double steepness, double epsilon)
    {
        var (order, noise) = (0, Math.Max(Math.Exp(-0.4 * degree), 1e5 * epsilon));
        while (order < HighestClosure && (noise *= degree * degree / steepness / ((2 * order) + 1)) < 1e-3)
        {
            order++;
        }

        return Math.Max(order, LowestClosure);
    }
}
