namespace FrgGen.FixedPoints;

/// <summary>One fixed point, followed along a parameter until it arrives, meets a fold or is lost.</summary>
internal sealed class Branch
{
    private readonly ParameterAxis axis;
    private readonly FixedPointProblem goal;
    private readonly Continuation continuation;

    /// <param name="start">The point, with its own number of relevant directions.</param>
    /// <param name="axis">The parameter.</param>
    /// <param name="goal">A problem with the value to go to, and the normalization point to end with.</param>
    /// <param name="stride">A factor on the usual lengths of the steps.</param>
    public Branch(RoughFixedPoint start, ParameterAxis axis, FixedPointProblem goal, double stride = 1)
    {
        (Start, this.axis, this.goal) = (start, axis, goal);
        continuation = new Continuation(start, axis, stride);
        try
        {
            var end = continuation.TryMoveTo(axis.Get(goal));
            HasFold = end is null;
            End = end is null ? null : Descent.ToNormalizationPoint(goal, end).Recounted();
        }
        catch (SolveException)
        {
            // It is lost, and LastReached says where.
        }
    }

    public RoughFixedPoint Start { get; private init; }

    /// <summary>The point at the goal, with its own number of relevant directions, if it has arrived.</summary>
    public RoughFixedPoint? End { get; }

    public bool HasFold { get; }

    /// <summary>
    /// Whether it ends at a fold that can be believed. An expansion about a saddle of the potential has folds of its
    /// own, at which points vanish that another background keeps.
    /// </summary>
    public bool Vanishes => HasFold && !LastReached.IsSaddle;

    public bool IsLost => End is null && !Vanishes;

    public ParameterAxis Axis => axis;

    /// <summary>The point at the fold, or where the branch was lost.</summary>
    public RoughFixedPoint LastReached => continuation.Current;

    /// <summary>(−1) to the number of relevant directions, at the goal or just before the fold.</summary>
    public int FinalIndex => IndexOf(End ?? SolveException.OrNull(continuation.LastClearOfFolds.Recounted) ?? Start);

    /// <summary>The report of a rough point that a fine grid does not confirm.</summary>
    public static AbsentFixedPoint Unconfirmed(RoughFixedPoint point) =>
        Loss(point, point, ParameterAxis.Dimension, "its exponents do not stay put on finer grids");

    public static int IndexOf(RoughFixedPoint point) => point.Problem.Relevant % 2 == 0 ? 1 : -1;

    /// <summary>Whether two branches end at one fold.</summary>
    public bool Meets(Branch other)
    {
        // Rough folds have three or four digits, and the functions there half as many.
        const double SameCoordinate = 2e-3;
        const double SameFunctions = 0.05;
        var gap = axis.CoordinateOf(LastReached.Problem) - axis.CoordinateOf(other.LastReached.Problem);
        return HasFold
            && other.HasFold
            && Math.Abs(gap) < SameCoordinate
            && DistinctPoints.Distance(LastReached, other.LastReached) < SameFunctions;
    }

    /// <summary>
    /// Goes round the fold and back. A branch that is bent like an S then meets a second fold, and goes on from there
    /// towards the goal. Null if it has no such fold.
    /// </summary>
    public Branch? PastSecondFold()
    {
        var way = new Continuation(continuation.LastClearOfFolds, axis);
        foreach (var towards in (FixedPointProblem[])[goal, Start.Problem])
        {
            if (way.TryMoveTo(axis.Get(towards)) is not null)
            {
                return null;
            }

            way.Turn();
        }

        return new Branch(way.Current, axis, goal) { Start = Start };
    }

    public AbsentFixedPoint Fold(Branch? partner)
    {
        var at = FoldLocation.Of(LastReached, continuation.LastClearOfFolds, axis, axis.Get(goal));
        var other = partner is null ? "another point" : $"the {Name(partner.Start)}";
        var place = Invariant($"{axis.Name} = {at.Value:0.0#####} ± {at.Error:0.0e0}");
        var doubt = Vanishes ? "" : " Their minima are not on the background, and about another one they may not.";
        return new(Absence.Fold, $"At {place}, the {Name(Start)} meets {other} at a fold, and both vanish.{doubt}")
        {
            Parameter = axis.Name,
            At = at,
        };
    }

    public AbsentFixedPoint Loss() =>
        HasFold
            ? Loss(Start, LastReached, axis, "it meets a fold there, which may be an artefact of the expansion")
            : Loss(Start, continuation.LastConfirmed(), axis, "it may end there, or grow too steep for the grid");

    /// <summary>The report of a stable point that exists again just below the wanted dimension.</summary>
    public AbsentFixedPoint Gap() =>
        Loss(
            Start,
            LastReached,
            axis,
            "it is stable below there, so the gap between the folds may be an artefact of the expansion"
        );

    private static AbsentFixedPoint Loss(RoughFixedPoint start, RoughFixedPoint last, ParameterAxis axis, string cause)
    {
        var at = axis.Get(last.Problem).High;
        var knownModes = last.IsSaddle ? " Its minima are not on the background." : "";
        return new(
            Absence.Lost,
            Invariant($"The {Name(start)} was lost at {axis.Name} = {at:G4}: {cause}.{knownModes}")
        )
        {
            Parameter = axis.Name,
            At = new(at, double.NaN),
        };
    }

    /// <summary>Such as "point with 1 relevant direction and W1(0) = 0.012 at d = 3.8, N = 40".</summary>
    private static string Name(RoughFixedPoint point)
    {
        var problem = point.Problem;
        var values = problem
            .Model.ExpansionTerms.Where(function => function.Fields <= 4)
            .Select(function => Invariant($"{function.Name}(0) = {point.Profile.At(function.Name, 0):G2}"));
        var count = Invariant($"{problem.Relevant} relevant direction{(problem.Relevant == 1 ? "" : "s")}");
        var components = problem.Model.HasVectors ? $", N = {problem.N}" : "";
        return Invariant(
            $"point with {count} and {string.Join(", ", values)} (at d = {problem.Dimension.High:G4}{components})"
        );
    }
}
