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

    /// <summary>Follows each point that is found in a higher dimension, beside a known one, down to that one's.</summary>
    public static IEnumerable<Branch> Beside(RoughFixedPoint known) =>
        from point in InHigherDimensions(known)
        let start = SolveException.OrNull(point.Recounted)
        where start is not null
        select new Branch(start, ParameterAxis.Dimension, known.Problem);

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

            foreach (var neighbour in SourceHomotopy.Of(higher).Where(point => !point.IsSaddle && !point.IsIsotropic))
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
