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
        var rough = axis.Get(atFold.Problem).High;
        double? Finer()
        {
            var exacter = before with { ExtraLoopDigits = 4 };
            if ((exacter.WithMorePoints() ?? exacter.Converge(out _))?.Regrid() is not { } finer)
            {
                return null;
            }

            var continuation = new Continuation(finer, axis);
            return continuation.TryMoveTo(beyond) is null ? axis.Get(continuation.Current.Problem).High : null;
        }

        // The rough solutions have about five digits, and their folds one or two fewer.
        var asFound = new ValueWithError(rough, 1e-3 * (1 + Math.Abs(rough)));
        try
        {
            return Finer() is { } fine ? new(fine, Math.Abs(fine - rough) + (1e-6 * (1 + Math.Abs(fine)))) : asFound;
        }
        catch (SolveException)
        {
            return asFound;
        }
    }
}
