namespace FrgGen.FixedPoints;

/// <summary>
/// A fixed point on its way along a parameter. It takes pseudo-arclength steps, each to a grid of its own, and refuses those
/// that may have left its branch.
/// </summary>
/// <param name="Point">The fixed point.</param>
/// <param name="Axis">The parameter.</param>
/// <param name="Goal">The value of it at which the way ends.</param>
internal sealed record BranchPoint(RoughFixedPoint Point, ParameterAxis Axis, DoubleDouble Goal)
    : IPathPoint<BranchPoint>
{
    /// <summary>A step that fails although it is this short asks for more points.</summary>
    public const double SuspiciousStep = 0.06;

    // Where two branches cross, a step can land on the other one, whose tangent then does not point back along the
    // step. This is the cosine of 15 degrees, a little more than a step of the largest bend leaves. Steps below the
    // second number are too short to have a direction.
    private const double StraightOn = 0.966;
    private const double ShortestChord = 5e-3;

    // Whether the last step from here has converged, but not on this branch. More points would not help then.
    private bool hasStrayed;

    public double Coordinate => Axis.CoordinateOf(Point.Problem);

    public double Slope => Equations!.ParameterSlope;

    /// <summary>Those at this point, with its tangent. The last point of a way needs none.</summary>
    private ArclengthSystem? Equations { get; init; }

    /// <summary>Whether another branch could be taken for this one. A source makes an anisotropy, and so crosses none.</summary>
    private bool MayChangeBranch => Point.Problem.Model.BranchesMayCross && !Axis.BreaksSymmetry;

    /// <summary>With the tangent away from the previous point, or without one in a direction of the parameter. Null if there is none.</summary>
    public BranchPoint? Aimed(RoughFixedPoint? previous, int direction = 0)
    {
        var equations = new ArclengthSystem(Point, Axis);
        return equations.Aim(previous, direction) ? this with { Equations = equations } : null;
    }

    public BranchPoint? Advance(double distance) => Next(Corrected(distance), distance, needsTangent: true);

    public BranchPoint? Land(double distance)
    {
        // The point that a source leads to may be about to merge with this one, and then needs a start on the path.
        var guess = Axis.BreaksSymmetry ? Corrected(distance) : Equations!.ToRoughPoint(Equations.Predict(distance));
        var landed = guess is null ? null : (guess with { Problem = Axis.Set(Point.Problem, Goal) }).Converge(out _);
        return Next(landed, distance, needsTangent: MayChangeBranch);
    }

    /// <summary>Beside a fold, short steps fail for another reason.</summary>
    public BranchPoint? Improved(double distance) =>
        distance < SuspiciousStep
        && !hasStrayed
        && !Axis.BreaksSymmetry
        && Math.Abs(Slope) > PathTracker<BranchPoint>.FoldSlope
        && Point.WithMorePoints()?.Regrid() is { } finer
            ? (this with { Point = finer }).Aimed(previous: null, Math.Sign(Slope))
            : null;

    private RoughFixedPoint? Corrected(double distance) =>
        Equations!.Correct(distance) is { } unknowns ? Equations.ToRoughPoint(unknowns) : null;

    private BranchPoint? Next(RoughFixedPoint? solved, double distance, bool needsTangent)
    {
        // Where an anisotropic branch crosses the isotropic one, a step could change over.
        bool ChangesSymmetry(RoughFixedPoint other) => MayChangeBranch && other.IsIsotropic != Point.IsIsotropic;
        hasStrayed = solved is not null && (!Equations!.IsNearPrediction(solved, distance) || ChangesSymmetry(solved));
        if (hasStrayed || solved?.Regrid() is not { } point || !point.IsTrustworthy())
        {
            return null;
        }

        var next = needsTangent ? new BranchPoint(point, Axis, Goal).Aimed(Point) : new(point, Axis, Goal);
        var isBent = MayChangeBranch && distance > ShortestChord && -next?.Equations!.CosineTo(Point) < StraightOn;
        hasStrayed = isBent || ChangesSymmetry(point);
        return hasStrayed ? null : next;
    }
}
