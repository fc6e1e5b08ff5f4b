namespace FrgGen.Analyses;

/// <summary>Judges from ν and η whether successive orders still converge.</summary>
internal static class SeriesConvergence
{
    // A step between orders above this share of the one before it is no convergence to speak of.
    private const double SlowRatio = 0.5;

    /// <summary>How many of the orders to use, with a remark where the series has stopped converging.</summary>
    public static (int Count, Remark? Remark) OrdersToUse(
        List<TruncationOrder> truncations,
        List<OrderValues> nu,
        List<OrderValues> eta
    )
    {
        // ω is left out: its orders can agree by accident, and then the next step is large although the series is
        // sound.
        (string Name, double Ratio) Slowest(int count) =>
            new[] { (Name: "nu", Series: nu), (Name: "eta", Series: eta) }
                .Select(entry => (entry.Name, Ratio: TruncationError.StepRatio(entry.Series[..count]) ?? 0))
                .MaxBy(entry => entry.Ratio);

        for (var count = 3; count <= truncations.Count; count++)
        {
            var (truncation, (name, ratio)) = (truncations[count - 1], Slowest(count));
            if (truncation.Order > TruncationError.LastFastOrder && ratio > 1)
            {
                var stopped = Note(
                    "series-stopped",
                    $"The series has stopped converging: {truncation.Name} moves {name} {ratio:0.0} times as "
                        + $"far as the order before it did. The estimate is that of {truncations[count - 2].Name}."
                );
                return (count - 1, stopped);
            }
        }

        if (truncations[^1].Order > TruncationError.LastFastOrder)
        {
            const string Late =
                "After fourth order the series stops converging by a factor of four per order, so the bars "
                + "stay near those of the order below.";
            return (truncations.Count, Note("late-order", Late));
        }

        var (slowest, lastRatio) = Slowest(truncations.Count);
        var slow = Doubt(
            "slow-series",
            $"The series has stopped converging: {truncations[^1].Name} moves {slowest} {lastRatio:0.0} "
                + $"times as far as the order before it did. The bars assume a quarter, and may be too small."
        );
        return (truncations.Count, lastRatio > SlowRatio ? slow : null);
    }
}
