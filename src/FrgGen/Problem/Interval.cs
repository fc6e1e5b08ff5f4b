namespace FrgGen.Problem;

/// <summary>For a property that holds or does not, or for more digits than a double has. Other roots are MathNet's job.</summary>
internal static class Interval
{
    /// <summary>Halves an interval, at whose first end a property holds and at whose second it does not.</summary>
    /// <param name="holds">The first end.</param>
    /// <param name="fails">The second.</param>
    /// <param name="property">The property.</param>
    /// <param name="isNarrow">Whether two ends are near enough. By default they go on to the last digit.</param>
    public static (T Holds, T Fails) Bisect<T>(
        T holds,
        T fails,
        Func<T, bool> property,
        Func<T, T, bool>? isNarrow = null
    )
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        for (
            var middle = (holds + fails) / 2;
            isNarrow?.Invoke(holds, fails) != true && LiesBetween(middle);
            middle = (holds + fails) / 2
        )
        {
            (holds, fails) = property(middle) ? (middle, fails) : (holds, middle);
        }

        return (holds, fails);

        bool LiesBetween(T x) => Math.Min(Real.Abs(x - holds), Real.Abs(x - fails)) > T.Epsilon * Real.Abs(x) / 2;
    }

    public static (double Holds, double Fails) Bisect(
        double holds,
        double fails,
        Func<double, bool> property,
        Func<double, double, bool>? isNarrow = null
    )
    {
        var ends = Bisect<Real64>(
            holds,
            fails,
            x => property(x.Leading),
            (a, b) => isNarrow?.Invoke(a.Leading, b.Leading) == true
        );
        return (ends.Holds.Leading, ends.Fails.Leading);
    }
}
