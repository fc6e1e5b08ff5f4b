namespace FrgGen.Analyses;

/// <summary>The places along a scan where a verdict changes, each with what the truncation leaves open about it.</summary>
internal sealed class ScanVerdicts(string parameter, int? rank)
{
    // One for each row: how far the truncation can move the eigenvalues of the rank, or else those of the point.
    private readonly List<double> margins = [];

    public void Add(RoughFixedPoint point) => margins.Add(TruncationMargin.Of(point.Problem, point.Profile, rank ?? 0));

    public IEnumerable<Remark> Of(
        FlowDefinition model,
        IReadOnlyList<ScanRow> rows,
        IReadOnlyList<ValueWithError> folds
    ) =>
        [
            .. Enumerable
                .Range(1, Math.Max(0, Math.Min(rows.Count, margins.Count) - 1))
                .Where(i => rows[i - 1].Value != rows[i].Value)
                .SelectMany(i => Between(rows[i - 1], rows[i], margins[i], model.Traits.Masses)),
            .. folds
                .Take(1)
                .Select(fold =>
                    Doubt(
                        "place-of-change",
                        $"The fold at {parameter} = {fold.Value:G4} is that of this truncation, and its error is only numerical. "
                            + $"Another order or alpha can move it far, or remove it."
                    )
                ),
        ];

    private IEnumerable<Remark> Between(ScanRow before, ScanRow after, double margin, int masses)
    {
        // Where two branches cross, the point that the scan follows hands its stability to the other.
        if ((before.Relevant == masses) != (after.Relevant == masses))
        {
            yield return Doubt(
                "stability-changes",
                $"Between {parameter} = {before.Value} and {after.Value} the fixed point "
                    + (after.Relevant == masses ? "becomes stable" : "loses its stability")
                    + ". The rows in which it is not stable describe no ordinary transition. Another order can move that place far."
            );
        }

        if (before.Y is { Value: var from } && after.Y is { Value: var to } && from > 0 != to > 0)
        {
            var shift = margin * Math.Abs((after.Value - before.Value).High / (to - from));
            yield return Doubt(
                "place-of-change",
                $"The error of the marginal {parameter} is only that of the interpolation. This truncation can be off by "
                    + $"{margin:G2} in y, and so by about {shift:G2} in {parameter}."
            );
        }
    }
}
