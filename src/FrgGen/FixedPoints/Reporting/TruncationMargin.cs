namespace FrgGen.FixedPoints;

/// <summary>
/// How far the operators that a truncation leaves out can move an eigenvalue. They first enter at two loops, as η does, so
/// η is their measure. docs/background/truncation.md gives the values on which the factors were calibrated.
/// </summary>
internal static class TruncationMargin
{
    // No known eigenvalue of a point that has the right number of relevant directions is further off, down to d = 2.
    private const double Largest = 0.5;

    // The anomalous dimension of an operator grows with its number of fields, and the error with this power of it.
    private const double RankPower = 2.5;

    // η is largest at about this N. An anisotropic point is as strongly coupled, however many fields it has.
    private const double StrongestN = 4;

    // No order has all of two loops, and so a fold is misplaced in d by a share of ε: by up to 0.38 for the frustrated magnet.
    private const double FoldShift = 0.4;

    // The margin in units of η: for the LPA and LPA′, at second order, and from fourth order on.
    private static readonly double[] ByOrder = [8, 0.8, 0.2];

    /// <summary>The margin of the eigenvalues of a point, or of those of its operators of some rank.</summary>
    public static double Of(FixedPointProblem problem, Profile point, int rank = 0)
    {
        if (!problem.Model.Traits.HasCanonicalDimensions)
        {
            return 0;
        }

        var order = OrderOf(problem);
        var eta = Math.Max(TwoLoopEta(problem, point), order > 0 ? Math.Abs(point.Eta.High) : 0);
        var margin = problem.Model.Traits.OrdersShareError
            ? 2 * FermionError.OfEigenvalue(point.Eta.High, point.Etas.Skip(1).Sum(other => other.High))
            : ByOrder[Math.Min(order / 2, ByOrder.Length - 1)] * eta;
        return Math.Min(Largest, margin) * OfRank(rank);
    }

    /// <summary>The error of the operators of some rank, over that of the symmetric ones.</summary>
    public static double OfRank(int rank) => rank > 0 ? Math.Pow(rank / 4.0, RankPower) : 1;

    /// <summary>The same error as a shift in d. That is its measure near a fold, where an eigenvalue goes like a square root.</summary>
    public static double InDimension(FixedPointProblem problem) =>
        Math.Min(FoldShift * Epsilon(problem), OrderOf(problem) > 0 ? 0.1 : 0.2);

    /// <summary>
    /// The share of the field's dimension d − 2 + η that a model without η lacks. Near two dimensions the Goldstone modes
    /// limit it, since η tends to (d − 2)/(N − 2) there.
    /// </summary>
    public static double NeglectedEta(FixedPointProblem problem, Profile point) =>
        problem.HasEta
            ? 0
            : Math.Min(
                TwoLoopEta(problem, point) / (problem.Dimension.High - 2),
                1 / Math.Max(0, problem.Model.Traits.GoldstoneModes.At(problem.N.High) - 1)
            );

    /// <summary>The order in derivatives, with the LPA′ counted as the LPA, and an incomplete order as the one below.</summary>
    private static int OrderOf(FixedPointProblem problem) =>
        problem is { IsBeyondLpa: true, HasEta: true }
            ? Math.Max(
                0,
                problem.Model.Functions.Where(function => !problem.IsFrozen(function)).Max(function => function.Order)
                    - (problem.Model.Traits.LacksOperators ? 2 : 0)
            )
            : 0;

    /// <summary>The dimension of the coupling that makes the point: 4 − d for φ⁴.</summary>
    private static double Epsilon(FixedPointProblem problem) =>
        2 * (problem.UpperCriticalDimension - problem.Dimension.High) / (problem.UpperCriticalDimension - 2);

    private static double TwoLoopEta(FixedPointProblem problem, Profile point)
    {
        var isAnisotropic = Anisotropy.IsIsotropic(problem.Model, point) == false;
        var n = isAnisotropic ? StrongestN : problem.Model.Traits.Fields.At(problem.N.High);
        return Math.Abs(n + 2) / 2 * Math.Pow(Epsilon(problem) / (n + 8), 2);
    }
}
