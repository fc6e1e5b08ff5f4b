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

    /// <summary>
    /// The other point of a point's pair: the branch is followed up in d, round its fold, and down again. Null if it has
    /// no such fold.
    /// </summary>
    public static Branch? PartnerOf(RoughFixedPoint point, double stride) =>
        SolveException.OrNull(() =>
        {
            var way = new Continuation(point, ParameterAxis.Dimension, stride);
            if (point.Problem.Dimension.High >= NearFour || way.TryMoveTo(NearFour) is not null)
            {
                return null;
            }

            // The branch has a tangent in d again only some way past its fold.
            way.Turn();
            var start = way.TryMoveTo(((7 * way.Current.Problem.Dimension) + point.Problem.Dimension) / 8);
            return start is null ? null : new Branch(start.Recounted(), ParameterAxis.Dimension, point.Problem);
        });

    /// <summary>
    /// Looks beside the isotropic point in the higher dimensions, where a pair is younger and nearer, and follows each
    /// point that it finds there down to the wanted dimension.
    /// </summary>
    public static IEnumerable<Branch> FromHigherDimensions(RoughFixedPoint isotropic)
    {
        var goal = isotropic.Problem;
        var way = new Continuation(isotropic, ParameterAxis.Dimension);
        for (var d = goal.Dimension.High + Spacing; d < NearFour; d += Spacing)
        {
            if (SolveException.OrNull(() => way.MoveTo(d)) is not { } higher)
            {
                yield break;
            }

            foreach (var neighbour in SourceHomotopy.Of(higher).Where(point => !point.IsSaddle && !point.IsIsotropic))
            {
                if (SolveException.OrNull(neighbour.Recounted) is { } start)
                {
                    yield return new Branch(start, ParameterAxis.Dimension, goal);
                }
            }
        }
    }
}
