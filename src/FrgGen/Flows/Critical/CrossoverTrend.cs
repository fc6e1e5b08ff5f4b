namespace FrgGen.Flows;

/// <summary>
/// Tells whether the anisotropy or the Yukawa coupling of a critical flow has stopped growing. Settled exponents do not show
/// that: with a weak one the flow lingers at the O(N) fixed point, even where it is bound to leave it.
/// </summary>
internal sealed class CrossoverTrend(FlowDefinition model)
{
    // A term that grows more slowly than this in t is at rest. The slowest known crossover, the cubic one at N = 3, has
    // a rate of about 0.01.
    private const double RestingRate = 1e-4;

    // A term that is below this share of the largest so far is rounding.
    private const double Rounding = 1e-9;

    private readonly FunctionDefinition[] watched =
    [
        .. model.ExpansionTerms,
        .. model.Functions.Where((_, f) => f == model.Traits.YukawaCoupling),
    ];

    private readonly List<double[]> sizes = [];
    private double largest;

    /// <summary>The windows in two units of t.</summary>
    private static int Stride => 2 * SteeredFlow.Stride;

    public bool HasStoppedGrowing =>
        watched.Length == 0
        || (
            sizes.Count > Stride
            && sizes[^1]
                .Zip(sizes[^(Stride + 1)])
                .All(size =>
                    size.First <= Rounding * largest
                    || size.First < size.Second * Math.Exp(RestingRate * Stride * SteeredFlow.Window)
                )
        );

    /// <summary>Takes each term at the minimum, with that as its unit of ρ.</summary>
    public void Add(Snapshot snapshot)
    {
        var rho = Math.Min(snapshot.Rho0, snapshot.Profile.Extent);
        double Size(FunctionDefinition term) =>
            Math.Abs(snapshot.Profile.At(term.Name, rho)) * Math.Pow(Math.Max(1, rho), (term.Fields / 2) - 1);
        sizes.Add(Array.ConvertAll(watched, Size));
        largest = sizes[^1].Append(largest).Max();
    }
}
