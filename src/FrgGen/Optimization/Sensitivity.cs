using FrgGen.Physics;

namespace FrgGen.Optimization;

/// <summary>
/// The principle of minimal sensitivity: follows a fixed point in α, and finds where each exponent is stationary.
/// </summary>
internal static class Sensitivity
{
    private const string Stage = "Following alpha";

    // The share of the work that goes into the samples, before the extrema are refined.
    private const double SamplingShare = 0.8;

    /// <summary>The range of α, once it is known to suit the model.</summary>
    public static (double From, double To) Range(
        FixedPointProblem problem,
        SolveOptions options,
        SensitivityOptions search
    )
    {
        if (!problem.Model.HasLoops)
        {
            throw new ArgumentException($"{problem.Model.Name} has no loop integral, and so does not depend on alpha.");
        }

        var (from, to) = search.AlphaRange
            ?? (0.15 * problem.Regulator.NaturalAlpha, 10 * problem.Regulator.NaturalAlpha);
        if (!(from > 0 && to >= 1.1 * from))
        {
            throw new ArgumentException("The range of alpha needs 0 < FROM, and TO at least a tenth above FROM.");
        }

        OptionCheck.Check(problem.Model, options with { Alpha = from }, problem.Regulator);
        OptionCheck.Check(problem.Model, options with { Alpha = to }, problem.Regulator);
        return (from, to);
    }

    public static SensitivityResult Find(FixedPointProblem problem, SolveOptions options, SensitivityOptions search)
    {
        void Report(double fraction) => problem.Progress?.Report(new(Stage, fraction));
        var branch = new AlphaBranch(
            problem with
            {
                Progress = null,
            },
            options,
            Range(problem, options, search),
            share => Report(SamplingShare * share)
        );
        var quantities = new List<AlphaDependence>();
        foreach (var (index, name) in branch.Names.Index())
        {
            // Of several, the principal point is the one nearest to that of ν, and for ν the one nearest to the
            // regulator's natural α.
            var anchor = quantities.FirstOrDefault()?.Principal?.Alpha ?? branch.StartingAlpha;
            List<StationaryPoint> extrema =
            [
                .. new ExtremumSearch(branch, index).All().OrderBy(point => Math.Abs(Math.Log(point.Alpha / anchor))),
            ];
            quantities.Add(
                new AlphaDependence(name)
                {
                    Samples = [.. branch.Samples.Select(sample => (sample.Alpha, sample.Values[index]))],
                    Extrema = extrema,
                    Principal = extrema.FirstOrDefault(),
                }
            );
            Report(SamplingShare + ((1 - SamplingShare) * quantities.Count / branch.Names.Count));
        }

        // Higher orders often end inside the wide default range. That is news only if nothing was found before.
        var isQuiet = search.AlphaRange is null && quantities[0].Principal is not null;
        return new(problem.Model, problem.Describe(options))
        {
            Quantities = quantities,
            Warnings = isQuiet ? [] : branch.Ends,
        };
    }
}
