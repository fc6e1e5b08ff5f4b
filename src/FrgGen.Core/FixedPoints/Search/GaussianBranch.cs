namespace FrgGen.FixedPoints;

/// <summary>
/// Finds a fixed point just below its upper critical dimension, where it branches off the Gaussian one. There V is a
/// small multiple of the Gaussian eigenfunction that has just turned relevant, a Laguerre polynomial, and second-order
/// perturbation theory gives the multiple.
/// </summary>
internal static class GaussianBranch
{
    // The projection gives only a guess, for which two digits are enough.
    private const int Samples = 32;

    /// <summary>
    /// The potential alone, in a dimension from the problem's own up. Null if the flow has no such branch.
    /// </summary>
    public static RoughFixedPoint? Start(FixedPointProblem problem)
    {
        var critical = problem.GaussianDimension;
        if (!PotentialFlow.Applies(problem.Model) || problem.Dimension.High >= critical)
        {
            return null;
        }

        // The polynomial's eigenvalue 2 − k (d − 2) starts at 0.4/k, and goes down while Newton's method fails.
        for (var distance = 0.4 / (problem.Relevant * problem.Relevant); distance > 1e-4; distance /= 3)
        {
            var dimension = critical - distance > problem.Dimension.High ? critical - distance : problem.Dimension;
            var near = problem with { Dimension = dimension, RhoEta = 0 };
            if (
                Guess(near) is { } guess
                && new RoughFixedPoint(near, guess).FreeUpTo(0).Converge(out _) is { } found
                && Resembles(found.Profile, guess)
            )
            {
                return found.Regrid();
            }
        }

        return null;
    }

    public static bool Resembles(Profile found, Profile guess)
    {
        var (overlap, norm) = (0.0, 0.0);
        for (var i = 0; i < guess.Intervals / 2; i++)
        {
            var guessed = guess.Values[0][i].High;
            overlap += found.Values[0][i].High * guessed;
            norm += guessed * guessed;
        }

        return overlap / norm is > 0.4 and < 2.5;
    }

    private static Profile? Guess(FixedPointProblem problem)
    {
        // Around V = 0 the rate is c V + (a − b ρ) V′ + D ρ V″. In z = b ρ/D its eigenfunctions are Lₖ^(a/D − 1)(z).
        var flow = new PotentialFlow(problem, 5, Samples);
        var (origin, one) = (flow.At(0, 0, 0, 0), flow.At(1, 0, 0, 0));
        var (drift, k) = (origin.BySlope - one.BySlope, problem.Relevant);
        var (unit, index, eigenvalue) = (
            one.ByCurvature / drift,
            (origin.BySlope / one.ByCurvature) - 1,
            origin.ByV - (k * drift)
        );
        if (!(unit > 0 && index > -1.001 && eigenvalue > 0 && Math.Abs(origin.Value) + Math.Abs(one.Value) < 1e-12))
        {
            return null;
        }

        // Project the rate of a small multiple on the polynomial, with Laguerre's weight z^index e^(−z) and the
        // midpoint rule in √z.
        var centre = Math.Sqrt(index + 1 + k);
        var (from, to) = (Math.Max(0, centre - 3 - k), centre + 3 + k);
        double[] roots = [.. Enumerable.Range(0, Samples).Select(i => from + ((to - from) * (i + 0.5) / Samples))];
        var small = 1e-5 / roots.Max(root => Math.Abs(Laguerre(k, index, root * root)));
        for (var i = 0; i < Samples; i++)
        {
            var z = roots[i] * roots[i];
            flow.Set(
                i,
                unit * z,
                small * Laguerre(k, index, z),
                -small * Laguerre(k - 1, index + 1, z) / unit,
                small * Laguerre(k - 2, index + 2, z) / (unit * unit)
            );
        }

        flow.Evaluate();
        var (linear, quadratic) = (0.0, 0.0);
        for (var i = 0; i < Samples; i++)
        {
            var z = roots[i] * roots[i];
            var polynomial = Laguerre(k, index, z);
            var weight =
                polynomial * Math.Exp((((2 * index) + 1) * Math.Log(roots[i] / centre)) - z + (centre * centre));
            linear += weight * eigenvalue * polynomial;
            quadratic += weight * (flow[i].Value - (small * eigenvalue * polynomial)) / (small * small);
        }

        var extent = unit * Math.Max(1.3 * (index + 1), index + 4 + (3 * k) + (5 * centre));
        var potential = new Dictionary<string, Func<double, double>>
        {
            [problem.Model.Functions[0].Name] = rho => -linear / quadratic * Laguerre(k, index, rho / unit),
        };
        return double.IsFinite(linear / quadratic) ? Profile.Sample(extent, 0, potential) : null;
    }

    private static double Laguerre(int degree, double index, double z)
    {
        var (previous, value) = (0.0, 1.0);
        for (var n = 0; n < degree; n++)
        {
            (previous, value) = (value, ((((2 * n) + 1 + index - z) * value) - ((n + index) * previous)) / (n + 1));
        }

        return degree < 0 ? 0 : value;
    }
}
