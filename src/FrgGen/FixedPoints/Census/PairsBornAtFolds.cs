namespace FrgGen.FixedPoints;

/// <summary>
/// Finds pairs of fixed points that appear at a fold somewhere between four dimensions and the wanted one. No zero of the
/// one-loop flow leads to them.
/// </summary>
internal static class PairsBornAtFolds
{
    // A new pair stays within reach of the source homotopy for a range of about 0.2 in d.
    private const double Spacing = 0.15;

    // Above this dimension the one-loop flow tells all points.
    private const double NearFour = 3.8;

    // Below this one the points of continuous symmetries grow too steep to start from.
    private const double NearTwo = 2.4;

    /// <summary>Follows each point that is found in a higher dimension, beside a known one, down to that one's.</summary>
    public static IEnumerable<Branch> Beside(RoughFixedPoint known) =>
        from point in InHigherDimensions(known)
        let start = SolveException.OrNull(point.Recounted)
        where start is not null
        select new Branch(start, ParameterAxis.Dimension, known.Problem);

    /// <summary>
    /// Follows each stable point that is found in a lower dimension, beside a known one, up to that one's. Just below its
    /// fold a pair is too narrow to be found directly.
    /// </summary>
    public static IEnumerable<Branch> FromBelow(RoughFixedPoint known)
    {
        var below = known.Problem.Dimension.High - Spacing;
        var lower =
            below > NearTwo
                ? SolveException.OrNull(() => new Continuation(known, ParameterAxis.Dimension).MoveTo(below))
                : null;
        return from point in lower is null ? [] : SourceHomotopy.Of(lower)
            where !point.IsIsotropic && !point.IsSaddle
            let start = SolveException.OrNull(point.Recounted)
            where start?.Problem.Relevant == known.Problem.Model.Traits.Masses
            select new Branch(start, ParameterAxis.Dimension, known.Problem);
    }

    /// <summary>
    /// A point that meets a fold in d at large N may not do so at the wanted N, or do so elsewhere. This changes N a little
    /// above that fold, and only then goes on in d. Null if the point does not reach the wanted N there.
    /// </summary>
    public static Branch? AboveFold(Branch atLargeN, FixedPointProblem goal)
    {
        var above = goal with { Dimension = Math.Min(NearFour, atLargeN.LastReached.Problem.Dimension.High + Spacing) };
        return
            new Branch(atLargeN.Start, ParameterAxis.Dimension, above).End is { } large
            && new Branch(large, ParameterAxis.Components, above).End is { } start
            ? new Branch(start, ParameterAxis.Dimension, goal)
            : null;
    }

    /// <summary>The neighbours of a point on its way up in d, and its partner if that way ends at a fold.</summary>
    private static IEnumerable<RoughFixedPoint> InHigherDimensions(RoughFixedPoint known)
    {
        var (way, lowest) = (new Continuation(known, ParameterAxis.Dimension), known.Problem.Dimension);
        for (var d = lowest.High + Spacing; d < NearFour; d += Spacing)
        {
            if (SolveException.OrNull(() => way.MoveTo(d)) is not { } higher)
            {
                if (way.IsAtFold && SolveException.OrNull(() => RoundFold(way, lowest)) is { } partner)
                {
                    yield return partner;
                }

                yield break;
            }

            // An expansion about a saddle has solutions of its own. One counts only as a partner that is missing.
            bool Counts(RoughFixedPoint point) => !point.IsIsotropic && !(known.IsIsotropic && point.IsSaddle);
            foreach (var neighbour in SourceHomotopy.Of(higher).Where(Counts))
            {
                yield return neighbour;
            }
        }
    }

    /// <summary>A branch has a tangent in d again only some way past its fold.</summary>
    private static RoughFixedPoint RoundFold(Continuation way, DoubleDouble towards)
    {
        way.Turn();
        return way.MoveTo(((7 * way.Current.Problem.Dimension) + towards) / 8);
    }
}
