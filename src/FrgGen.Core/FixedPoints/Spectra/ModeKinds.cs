namespace FrgGen.FixedPoints;

/// <summary>
/// Tells what each eigenvalue of one fixed point stands for. docs/developers/numerics.md gives the evidence for the
/// thresholds.
/// </summary>
internal sealed class ModeKinds<T>(FlowSystem<T> system)
    where T : unmanaged, IReal<T>, IArithmetic<T>
{
    // The mismatch with a redefinition below which a real mode is one, and above which it is none.
    private const double Redundant = 0.16;
    private const double Essential = 0.35;

    // The same for a complex pair. Between the two it is made of one of each.
    private const double RedundantPair = 0.08;
    private const double EssentialPair = 0.5;

    // The radial share below which a mode is transverse. It is zero, except that strict products from fourth order on
    // leak a transverse mode into the radial functions, by up to the second number.
    private const double Transverse = 0.1;
    private const double LargestLeak = 0.7;

    private readonly FixedPointProblem problem = system.Problem;
    private RedefinitionTest<T>? test;

    private bool Leaks =>
        problem.Model.Products == VertexProducts.Strict
        && problem.Model.Functions.Any(function => function.Order > 2 && !problem.IsFrozen(function));

    public EigenvalueKind? Of(Eigenpair mode)
    {
        var redefinitions = problem.Model.Traits.Redefinitions;
        if (redefinitions == Redefinitions.None)
        {
            return null;
        }

        if (!problem.IsBeyondLpa)
        {
            // A redefinition makes the kinetic term a function of the field, which such an ansatz does not hold.
            return EigenvalueKind.Essential;
        }

        if (problem.Model.Propagators.Count == 0 || mode.Vector is not { } vector)
        {
            return null;
        }

        test ??= new RedefinitionTest<T>(new SamplesAroundMinimum<T>(system));
        if (redefinitions == Redefinitions.ByDimension)
        {
            return ByDimension(mode, test.RadialShare(vector));
        }

        var mismatch = test.RadialMismatch(vector);
        if (problem.Model.Symmetry == Symmetry.ON && problem.N != 1)
        {
            mismatch = Math.Max(mismatch, test.TransverseMismatch(vector));
        }
        else if (problem.Model.Symmetry == Symmetry.ON)
        {
            switch (test.RadialShare(vector))
            {
                case < Transverse:
                    return EigenvalueKind.Transverse;
                case < LargestLeak when Leaks:
                    return null;
            }
        }

        // The test knows only redefinitions along the background. Those across it start no higher than φ³ does at the
        // Gaussian point.
        var kind = OfMismatch(mode, mismatch);
        var mayLieAcross =
            redefinitions == Redefinitions.AlongBackground && mode.Value.Re.High < 2 - problem.Dimension.High;
        return mayLieAcross && kind != EigenvalueKind.Redundant ? null : kind;
    }

    /// <summary>The kind of a mode that is so far from a redefinition.</summary>
    public static EigenvalueKind? OfMismatch(Eigenpair mode, double mismatch) =>
        mode.Value.Im == 0 ? OfRealMode(mismatch) : OfPair(mismatch);

    /// <summary>
    /// Redefinitions of the fermions are not tested. The first ones, φ → φ + φ³ and ψ → ψ + φ²ψ, have the eigenvalue
    /// −(d − 2 + η) at the Gaussian point, so only a mode that is well above that counts as essential.
    /// </summary>
    private EigenvalueKind? ByDimension(Eigenpair mode, double radialShare)
    {
        const double WellAbove = 0.9;
        var firstRedefinition = 2 - problem.Dimension.High - system.Flow.Input(PointFlow<T>.Eta)[0].Leading;
        return problem.Model.Symmetry == Symmetry.ON && problem.N == 1 && radialShare < Transverse
                ? EigenvalueKind.Transverse
            : mode.Value.Re.High > WellAbove * firstRedefinition ? EigenvalueKind.Essential
            : null;
    }

    private static EigenvalueKind? OfRealMode(double mismatch) =>
        mismatch switch
        {
            < Redundant => EigenvalueKind.Redundant,
            > Essential => EigenvalueKind.Essential,
            _ => null,
        };

    private static EigenvalueKind? OfPair(double mismatch) =>
        mismatch switch
        {
            < RedundantPair => EigenvalueKind.Redundant,
            > EssentialPair => EigenvalueKind.Essential,
            double.NaN => null,
            _ => EigenvalueKind.Mixed,
        };
}
