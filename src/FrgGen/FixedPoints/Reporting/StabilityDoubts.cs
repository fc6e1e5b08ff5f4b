namespace FrgGen.FixedPoints;

/// <summary>Doubts a verdict on stability where the truncation's error could reverse it.</summary>
internal static class StabilityDoubts
{
    private const string Code = "stability-undecided";

    /// <summary>Those eigenvalues that are too small for their sign to be safe.</summary>
    /// <param name="problem">The equations.</param>
    /// <param name="run">A solve with the kinds of its eigenvalues.</param>
    /// <param name="drift">How α moves them, if that has been measured.</param>
    public static IEnumerable<Remark> OfSigns(FixedPointProblem problem, GridSolution run, AlphaDrift? drift = null)
    {
        foreach (var (index, spectrum) in run.Spectra.Index())
        {
            var rank = index == 0 ? 0 : run.Observables.OfType<SectorEigenvalue>().Single().Rank;
            var calibrated = TruncationMargin.Of(problem, run.Profile, rank);
            var unsafeSigns =
                from mode in Deciding(spectrum)
                where !ReferenceEquals(mode, run.ThermalMode)
                let margin = calibrated + (drift?.Uncertainty(index, mode) ?? 0)
                where Math.Abs(mode.Value.Re.High) < margin
                select (Value: mode.Value.Re.High, Margin: margin);
            foreach (var (value, margin) in unsafeSigns.OrderBy(sign => Math.Abs(sign.Value)).Take(1))
            {
                var (whose, question) =
                    rank == 0
                        ? ("", "how many relevant directions this point has, or whether it is stable")
                        : (Invariant($" of rank {rank}"), "whether that operator is relevant");
                yield return Doubt(
                    Code,
                    $"The eigenvalue {value:G2}{whose} is smaller than the {margin:G2} by which this truncation can be off. "
                        + $"So it does not decide {question}. A higher order may."
                );
            }
        }
    }

    /// <summary>A stable point that is about to meet another need not exist at a higher order.</summary>
    public static IEnumerable<Remark> OfNearFold(RoughFixedPoint located)
    {
        var problem = located.Problem;
        if (!problem.Model.BranchesMayCross || problem.Relevant != problem.Model.Traits.Masses || located.IsIsotropic)
        {
            yield break;
        }

        var shift = TruncationMargin.InDimension(problem);
        foreach (var target in new[] { problem.Dimension + shift, problem.Dimension - shift })
        {
            var way = new Continuation(located, ParameterAxis.Dimension);
            if (SolveException.OrNull(() => way.MoveTo(target)) is null && way.IsAtFold)
            {
                yield return Doubt(
                    Code,
                    $"This stable point meets another and vanishes at d = {way.Current.Problem.Dimension.High:0.00}, which is within "
                        + $"this truncation's error of {shift:G1} in d. So it does not decide whether the point exists, nor the order of the transition."
                );
                yield break;
            }
        }
    }

    /// <summary>The physical modes down to the first irrelevant one. No deeper one can change its sign before that does.</summary>
    private static IEnumerable<Perturbation> Deciding(IReadOnlyList<Perturbation> spectrum)
    {
        var physical = spectrum
            .Where(mode =>
                mode.Kind is not (EigenvalueKind.Redundant or EigenvalueKind.Transverse) && !mode.LooksSpurious
            )
            .ToList();
        return physical.Take(physical.Count(mode => mode.Value.Re.High > 0) + 1);
    }
}
