using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Tests the operators of a declared symmetry, for which no complete basis is known, by their distance from the
/// background: the number of legs with which each first shows. An order is complete at some distance if its vertices
/// there hold no more independent tensors than there are operators that start there. Otherwise some function could be
/// read in two ways.
/// </summary>
internal sealed class AnisotropyCheck
{
    // The directions in general position, of each of two sorts. They must outnumber the invariants at one distance.
    private const int Generic = 14;

    private readonly Truncation truncation;
    private readonly FieldSpace space;
    private readonly CancellationToken cancellation;
    private uint seed = 1;

    private AnisotropyCheck(Truncation truncation, CancellationToken cancellation)
    {
        (this.truncation, this.cancellation) = (truncation, cancellation);
        var basis = ChannelFinder.SpaceOf(truncation);
        IEnumerable<Direction> Mixtures(List<int> directions) =>
            Enumerable
                .Range(0, Generic)
                .Select(_ => Direction.Sum(directions.ConvertAll(direction => (Next(), basis.Directions[direction]))));
        space = basis.With([.. Mixtures(Massive(truncation, basis)), .. Mixtures([.. basis.Representatives])]);
    }

    /// <summary>
    /// Refuses dependent operators, and warns of an incomplete order. If the terms leave the radial mode no kinetic
    /// function of its own, it appends (∂ρ)², which every symmetry allows, just as O(N) does.
    /// </summary>
    public static Truncation Complete(Truncation truncation, List<Fault> warnings, CancellationToken cancellation)
    {
        var check = new AnisotropyCheck(truncation, cancellation);
        int[] orders = [0, Limits.DeclaredOrder];
        var gaps = orders
            .Select(order => (Order: order, Legs: check.FirstGap(order)))
            .Where(gap => gap.Legs > 0)
            .ToList();

        // The LPA and LPA′ leave kinetic terms out by definition.
        warnings.AddRange(
            gaps.Where(gap =>
                    gap.Order == 0 || truncation.Unknowns.Any(unknown => unknown is { Order: 2, Uniform: false })
                )
                .Select(gap => Incomplete(gap.Order, gap.Legs))
        );
        var radial = StandardBasis.RadialKinetic(truncation.Content);
        var isMissing = truncation.Unknowns.Any(unknown => unknown.Order == 2) && check.StartsAnew(radial);
        return truncation with
        {
            Couplings = isMissing ? [.. truncation.Couplings, radial] : truncation.Couplings,
            IncompleteOrders = [.. gaps.Select(gap => gap.Order)],
        };
    }

    /// <summary>
    /// The directions in which a term with no derivative curves the potential. The others are radial, or turn the
    /// background.
    /// </summary>
    public static List<int> Massive(Truncation truncation, FieldSpace space) =>
        [
            .. space.Representatives.Where(direction =>
                ChannelFinder
                    .Inverse(truncation, space, direction)
                    .Select(term => Jet.Of(term.Symbol).Coupling)
                    .Any(c => c > 0 && truncation.Couplings[c].Operator.Order == 0)
            ),
        ];

    private static Fault Incomplete(int order, int legs) =>
        new(
            Rule.Incomplete,
            $"The terms with {(order == 0 ? "no derivative" : "two derivatives")} are incomplete: the "
                + $"symmetry allows a further operator that starts with {legs} fluctuations about the "
                + $"background. The result depends on the vertices from which the flows are read"
                + $"{(order == 0 ? "" : ", which for the kinetic term are those of the Goldstone modes, if there are any")}. "
                + $"Add that operator."
        );

    private long Next()
    {
        seed = unchecked((seed * 1664525) + 1013904223);
        return (long)((seed >> 16) % 7) - 3;
    }

    /// <summary>The fewest legs with which a missing operator shows, or 0 if none does.</summary>
    private int FirstGap(int order)
    {
        var own = Enumerable
            .Range(1, truncation.Couplings.Count - 1)
            .Where(c => truncation.Couplings[c].Operator.Order == order)
            .ToList();
        var leading = new RowSpace(own.Count);
        var (found, firstGap) = (0, 0);
        for (var legs = 2; found < own.Count; legs++)
        {
            if (legs > Limits.Order)
            {
                throw Dependence(own, leading);
            }

            var rows = Probes(order, legs).Select(probe => probe.TreeLevel(space, truncation.Couplings)).ToList();
            var starting = rows.Count(row => leading.Add(own.ConvertAll(c => WithoutScale(row, c))));
            var tensors = new RowSpace(rows[0].Length);
            var channels =
                order == 2 && legs == 2
                    ? space.Representatives.Select(direction => space.Directions[direction].Channel).Distinct().Count()
                    : 0;
            firstGap = firstGap == 0 && Math.Max(channels, rows.Count(tensors.Add)) > starting ? legs : firstGap;
            found += starting;
        }

        return firstGap;
    }

    /// <summary>Whether a kinetic operator's vertex with two legs is independent of those of the terms.</summary>
    private bool StartsAnew(Coupling candidate)
    {
        List<Coupling> kinetic = [.. truncation.Couplings.Where(coupling => coupling.Operator.Order == 2), candidate];
        var rows = new RowSpace(kinetic.Count);
        foreach (var direction in space.Representatives)
        {
            var row = Probe.Along([direction, direction], []).TreeLevel(space, kinetic);
            rows.Add([.. kinetic.Select((_, c) => row[new Jet(c, 0).Symbol])]);
        }

        return rows.Isolate(kinetic.Count - 1) is not null;
    }

    /// <summary>
    /// The vertex of an operator over the power of ρ that takes its fields away. Between these, a relation with powers
    /// of ρ is one with numbers.
    /// </summary>
    private Rational WithoutScale(Rational[] row, int coupling)
    {
        var (rho, power) = (1 / space.PhiSquaredInRho, -truncation.Couplings[coupling].Fields / 2);
        return Enumerable
            .Range(0, Jet.Orders)
            .Aggregate((Rational)0, (sum, j) =>
                sum + (row[new Jet(coupling, j).Symbol] * Combinatorics.Falling(power, j) * rho.Pow(-j))
            );
    }

    /// <summary>Legs without momentum lie in the massive directions. The two that carry it are free.</summary>
    private IEnumerable<Probe> Probes(int order, int legs)
    {
        for (var i = 0; i < Generic * (1 + (order / 2)); i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] moving =
                order == 0 ? [] : [space.BasisSize + Generic + (i % Generic), space.BasisSize + Generic + (i / 2)];
            yield return Probe.Along(
                moving,
                Enumerable.Repeat(space.BasisSize + (3 * i % Generic), legs - moving.Length)
            );
        }
    }

    private FaultException Dependence(List<int> own, RowSpace leading)
    {
        var relation = leading.NullVector(Enumerable.Range(0, own.Count).Last(i => leading.Isolate(i) is null));
        var involved = own.Where((_, i) => !relation[i].IsZero).Select(c => truncation.Couplings[c]).ToList();
        var site = involved[involved.Count - 1].Site;
        return involved.Count > 1
            ? new(
                Rule.Dependent,
                $"The operators of "
                    + $"{string.Join(" and ", involved.Select(coupling => $"'{coupling.Name}'"))} are dependent, up "
                    + $"to powers of rho and total derivatives. Remove one of them.",
                site
            )
            : new(
                Rule.NotClosed,
                $"The operator of '{involved[0].Name}' does not show within {Limits.Order} fluctuations in "
                    + $"the directions that have a mass of their own. "
                    + $"Either it is zero, or its flow generates an anisotropy of the potential that the ansatz "
                    + $"lacks: add the term with no derivative that is quadratic about the background.",
                site
            );
    }
}
