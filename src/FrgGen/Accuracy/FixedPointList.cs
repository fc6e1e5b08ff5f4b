using FrgGen.Accuracy;
using FrgGen.Physics;
using FrgGen.Search;

namespace FrgGen;

/// <summary>One of a model's fixed points.</summary>
/// <param name="Solution">The point, with its exponents.</param>
/// <param name="IsIsotropic">Whether its potential depends on ρ alone.</param>
public sealed record ListedFixedPoint(Solution Solution, bool IsIsotropic)
{
    /// <summary>The number of its relevant directions. A point with one is stable.</summary>
    public int Relevant => Solution.Options.Relevant;
}

/// <summary>The fixed points that are born below four dimensions, the most stable first.</summary>
public sealed record FixedPointList : ModelResult
{
    private FixedPointList(FlowDefinition model, SolveOptions options)
        : base(model, options) { }

    /// <summary>The points. <see cref="SolveOptions.Point"/> counts them from 1.</summary>
    public IReadOnlyList<ListedFixedPoint> Points { get; private init; } = [];

    internal static FixedPointList Find(FixedPointProblem problem, SolveOptions options)
    {
        if (problem.Model.IsHandWritten || options.Start is not null)
        {
            throw new ArgumentException(
                "The list of points is that of an ansatz, found with no start. "
                    + "For a hand-written flow, try 'frggen shoot'."
            );
        }

        problem.CheckExistence();
        List<ListedFixedPoint> points =
        [
            .. PointSearch
                .All(problem)
                .Select(point => new ListedFixedPoint(Refinement.Of(point, options), PointSearch.IsIsotropic(point))),
        ];
        string[] verdict = points.Exists(point => point.Relevant == 1)
            ? []
            : ["None of these points is stable, which suggests a first-order transition."];
        var own = points.SelectMany(
            (point, i) =>
                point
                    .Solution.Warnings.Concat(
                        point.Solution.MeetsTolerance || options.Numerics is not null
                            ? []
                            : [ErrorControl.Unmet(point.Solution).Message]
                    )
                    .Select(warning => Invariant($"Point {i + 1}: {warning}"))
        );
        return new(problem.Model, problem.Describe(options)) { Points = points, Warnings = [.. own, .. verdict] };
    }
}
