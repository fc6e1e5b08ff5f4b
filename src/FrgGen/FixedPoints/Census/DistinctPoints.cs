using System.Collections.ObjectModel;

namespace FrgGen.FixedPoints;

/// <summary>Fixed points of one problem, no two of which are the same.</summary>
internal sealed class DistinctPoints() : ReadOnlyCollection<RoughFixedPoint>(new List<RoughFixedPoint>())
{
    // Two rough solutions for one point differ by less than the first share. Two that differ by less than the second
    // and have the same number of relevant directions are one as well: points that are about to cross differ in that.
    private const double Same = 1e-4;
    private const double Close = 5e-3;

    /// <summary>Both must have their own numbers of relevant directions.</summary>
    public static bool AreSame(RoughFixedPoint a, RoughFixedPoint b) =>
        a.IsIsotropic == b.IsIsotropic
        && (a.IsIsotropic || Distance(a, b) < (a.Problem.Relevant == b.Problem.Relevant ? Close : Same));

    /// <summary>
    /// The largest difference of the potentials' mass and quartic terms, at the origin and a little way out, beside
    /// the size of V.
    /// </summary>
    public static double Distance(RoughFixedPoint a, RoughFixedPoint b)
    {
        var rho = Math.Min(a.Profile.Extent, b.Profile.Extent) / 3;
        var differences =
            from function in a.Problem.Model.Functions
            where function is { Order: 0, Fields: <= 4 }
            from place in (double[])[0, rho]
            let difference = a.Profile.At(function.Name, place) - b.Profile.At(function.Name, place)
            select Math.Abs(difference) * (function.Fields == 4 ? rho : 1);
        return differences.Max() / Profile.InnerSize(a.Profile.Values[0]);
    }

    public bool Holds(RoughFixedPoint point) => Items.Any(known => AreSame(known, point));

    /// <summary>False if the point is null or known.</summary>
    public bool Add(RoughFixedPoint? point)
    {
        if (point is null || Holds(point))
        {
            return false;
        }

        Items.Add(point);
        return true;
    }
}
