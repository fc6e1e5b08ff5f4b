using FrgGen.Search;

namespace FrgGen.Optimization;

/// <summary>Finds the extrema over α of one quantity of a branch.</summary>
internal sealed class ExtremumSearch(AlphaBranch branch, int quantity)
{
    // The spacing in log α of the three converged solves around an extremum.
    private const double FineSpacing = 0.02;
    private const int MostRounds = 4;

    public IEnumerable<StationaryPoint> All()
    {
        var samples = branch.Samples;
        for (var i = 1; i + 1 < samples.Count; i++)
        {
            var riseBefore = samples[i].Values[quantity] - samples[i - 1].Values[quantity];
            var riseAfter = samples[i + 1].Values[quantity] - samples[i].Values[quantity];
            var spacing = Math.Log(samples[i + 1].Alpha) - Math.Log(samples[i].Alpha);
            var curvature = (riseAfter - riseBefore) / (spacing * spacing);

            // An exponent that does not depend on α, such as η in the LPA, has only noise.
            if (riseBefore > 0 == riseAfter > 0 || !(Math.Abs(curvature) > 30 * AlphaBranch.SampleTolerance))
            {
                continue;
            }

            var vertex = Math.Log(samples[i].Alpha) - ((riseBefore + riseAfter) / (2 * spacing * curvature));
            if (Refine(samples[i].Point, vertex, curvature) is { } point)
            {
                yield return point;
            }
        }
    }

    /// <summary>
    /// Moves a parabola through three converged solves to the extremum. Where two eigenvalues cross, ω has a kink and
    /// no stationary point: there the curvature grows as the spacing shrinks, or vanishes beside the kink.
    /// </summary>
    private StationaryPoint? Refine(RoughFixedPoint near, double logAlpha, double expectedCurvature)
    {
        var continuation = new Continuation(near, ParameterAxis.Alpha);
        Estimate At(int steps) =>
            branch.Converged(continuation.MoveTo(Math.Exp(logAlpha + (steps * FineSpacing))))[quantity];
        for (var round = 0; round < MostRounds; round++)
        {
            var (left, middle, right) = (At(-1), At(0), At(1));

            // These three are in units of the fine spacing.
            var slope = (right.Value - left.Value) / 2;
            var bend = right.Value - (2 * middle.Value) + left.Value;
            var offset = -slope / bend;

            var isSmooth = bend / (FineSpacing * FineSpacing * expectedCurvature) is > 0.25 and < 4;
            if (!isSmooth || Math.Abs(offset) * FineSpacing > AlphaBranch.Spacing)
            {
                return null;
            }

            logAlpha += offset * FineSpacing;
            if (Math.Abs(offset) < 1)
            {
                // The cubic term that the parabola lacks is smaller than its own by about the spacing.
                var cubic = Math.Abs(bend) * FineSpacing * (Math.Abs(offset) + FineSpacing);
                var error = (2 * Math.Max(left.Error, Math.Max(middle.Error, right.Error))) + cubic;
                return new(
                    Math.Exp(logAlpha),
                    middle.Value + (slope * offset / 2),
                    error,
                    bend > 0 ? StationaryKind.Minimum : StationaryKind.Maximum
                );
            }
        }

        return null;
    }
}
