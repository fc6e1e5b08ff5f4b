namespace FrgGen.FixedPoints;

/// <summary>Finds a fold again with finer numerics. The change is its error.</summary>
internal static class FoldLocation
{
    /// <param name="atFold">The last point before the fold.</param>
    /// <param name="before">A point well before it. The finer equations have their fold a little elsewhere.</param>
    /// <param name="axis">The parameter.</param>
    /// <param name="beyond">A value of it past the fold.</param>
    public static ValueWithError Of(
        RoughFixedPoint atFold,
        RoughFixedPoint before,
        ParameterAxis axis,
        DoubleDouble beyond
    )
    {
        RoughFixedPoint? Finer()
        {
            var exacter = before with { ExtraLoopDigits = 4 };
            var way = (exacter.WithMorePoints() ?? exacter.Converge(out _))?.Regrid() is { } finer
                ? new Continuation(finer, axis)
                : null;
            return way?.TryMoveTo(beyond) is null ? way?.Current : null;
        }

        // The rough solutions have about five digits, and their folds one or two fewer.
        var rough = axis.Get(atFold.Problem).High;
        return SolveException.OrNull(Finer) is { } found && axis.Get(found.Problem).High is var fine
            ? new(fine, Math.Abs(fine - rough) + (1e-6 * (1 + Math.Abs(fine))))
            : new(rough, 1e-3 * (1 + Math.Abs(rough)));
    }
}
