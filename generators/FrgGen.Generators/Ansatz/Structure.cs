namespace FrgGen.Generators.Ansatz;

/// <summary>
/// A tensor structure of the vertex with so many legs: the last few carry a φ each, and the others are paired by δs.
/// </summary>
internal readonly record struct Structure(int Legs, int Phis)
{
    /// <summary>The number of fields of an operator that shows up in this structure with no power of ρ.</summary>
    public int Fields => Legs + Phis;

    public static IEnumerable<Structure> All(bool hasComponents, int order) =>
        from legs in Enumerable.Range(1, Math.Max(order, 1))
        where legs > 1 || order == 0
        from phis in Enumerable.Range(0, legs + 1)
        where (legs - phis) % 2 == 0 && (hasComponents || phis < 2)
        orderby legs + phis, legs
        select new Structure(legs, phis);

    /// <summary>The partner of each leg, as in an <see cref="Invariant"/>.</summary>
    public IEnumerable<int> Partners(bool hasComponents)
    {
        var paired = Legs - Phis;
        return Enumerable.Range(0, Legs).Select(leg => !hasComponents ? leg : leg < paired ? leg ^ 1 : Invariant.Bare);
    }
}
