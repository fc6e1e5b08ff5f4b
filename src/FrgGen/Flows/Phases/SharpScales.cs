namespace FrgGen.Flows;

/// <summary>
/// Finds the times at which a rate changes abruptly, as it does where k crosses a cold Fermi surface. Steps and looks at the flow are
/// far wider than that, and would pass over it.
/// </summary>
internal static class SharpScales
{
    // The spacing of the search, and how far it goes. The tails of a Fermi function show at this spacing for T > 2e-5 k.
    private const double Spacing = 1e-3;
    private const double Reach = 25;

    /// <param name="rate">The rate at some time ahead, in units in which it is of order one.</param>
    /// <returns>How far ahead the rate bends ten times more than it does one look before or after.</returns>
    public static IEnumerable<double> Of(Func<double, double> rate)
    {
        var values = Enumerable
            .Range(0, (int)(Reach / Spacing))
            .Select(i => rate(i * Spacing))
            .TakeWhile(double.IsFinite)
            .ToList();
        double Bend(int i) =>
            i < 1 || i > values.Count - 2 ? 0 : Math.Abs(values[i - 1] - (2 * values[i]) + values[i + 1]);
        var look = (int)(PhaseDetector.Interval / Spacing);
        return from i in Enumerable.Range(2, Math.Max(0, values.Count - 4))
            where Bend(i) > 100 * FlowAccuracy.Rounding * (1 + Math.Abs(values[i]))
            where
                Bend(i) > Bend(i - 1)
                && Bend(i) >= Bend(i + 1)
                && Bend(i) > 10 * Math.Min(Bend(Math.Max(1, i - look)), Bend(Math.Min(values.Count - 2, i + look)))
            select i * Spacing;
    }
}
