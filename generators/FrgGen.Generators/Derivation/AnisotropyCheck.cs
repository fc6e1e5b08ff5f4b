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

    private const string SecondKineticTerm =
        "Fields with different masses need a kinetic term each, which cannot be declared: there is one eta, so all "
        + "fields share one.";

    private const string ByHand = "write the flow by hand, with an anomalous dimension for each field.";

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
                .Select(gap => check.Incomplete(gap.Order, gap.Legs))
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

    /// <summary>The fault of a coupling whose flow has a negative power of φ.</summary>
    public static FaultException NotClosed(Truncation truncation, Coupling coupling, int power)
    {
        var (fields, order) = (coupling.Fields + power, coupling.Operator.Order);
        var named = OperatorCandidates.WithoutRho(coupling.Operator, -power / 2, truncation.Content);
        var advice =
            (fields, order) == (2, 2) ? $"{SecondKineticTerm} Remove the term of '{coupling.Name}', or {ByHand}"
            : named is not null
                ? $"Declare '{named}' in place of the operator of '{coupling.Name}', which is that times a power of rho."
            : truncation.IncompleteOrders.Contains(order) ? "Add the one that the warning FRG009 asks for."
            : "Add it, or check that all terms have the same symmetry.";
        return new(
            Rule.NotClosed,
            $"The flow of '{coupling.Name}' is singular at rho = 0: the loops generate an operator with {fields} "
                + $"fields and {order} derivatives that the ansatz lacks. {advice}",
            coupling.Site
        );
    }

    private Fault Incomplete(int order, int legs)
    {
        var missing = OperatorCandidates.Products(truncation, order).FirstOrDefault(product => IsNew(product, legs));
        var advice =
            (order, legs) == (2, 2) && HasSecondMass() ? $"{SecondKineticTerm} Accept that, or {ByHand}"
            : missing is not null ? $"Add '{missing.Name}', with a function of its own."
            : "Add that operator.";
        return new(
            Rule.Incomplete,
            $"The terms with {(order == 0 ? "no derivative" : "two derivatives")} are incomplete: the "
                + $"symmetry allows a further operator that starts with {legs} fluctuations about the "
                + $"background. The result depends on the vertices from which the flows are read"
                + $"{(order == 0 ? "" : ", which for the kinetic term are those of the Goldstone modes, if there are any")}. "
                + advice
        );
    }

    private bool HasSecondMass() =>
        truncation.Couplings.Skip(1).Any(coupling => coupling is { Fields: 2, Operator.Order: 0 });

    /// <summary>Whether an operator's vertices with up to so many legs are independent of those of the terms.</summary>
    private bool IsNew(Coupling candidate, int legs)
    {
        var order = candidate.Operator.Order;
        List<Coupling> alike = [.. truncation.Couplings.Skip(1).Where(own => own.Operator.Order == order), candidate];
        var rows = new RowSpace(alike.Count);
        foreach (var probe in Enumerable.Range(2, legs - 1).SelectMany(count => Probes(order, count)))
        {
            var row = probe.TreeLevel(space, alike);
            rows.Add([.. alike.Select((_, c) => WithoutScale(row, alike, c))]);
        }

        return rows.Isolate(alike.Count - 1) is not null;
    }

    /// <summary>Whether an operator with no derivative would give some direction a mass, and keep the background.</summary>
    private bool GivesMass(Coupling candidate)
    {
        var trial = truncation with
        {
            Couplings = [.. truncation.Couplings, candidate with { Kind = CouplingKind.Function }],
        };
        try
        {
            return Massive(trial, ChannelFinder.SpaceOf(trial)).Count > 0;
        }
        catch (FaultException)
        {
            return false;
        }
    }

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
            var starting = rows.Count(row =>
                leading.Add(own.ConvertAll(c => WithoutScale(row, truncation.Couplings, c)))
            );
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
    private Rational WithoutScale(Rational[] row, IReadOnlyList<Coupling> couplings, int coupling)
    {
        var (rho, power) = (1 / space.PhiSquaredInRho, -couplings[coupling].Fields / 2);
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
        var root = OperatorCandidates.Roots(involved[0].Operator, truncation.Content).FirstOrDefault(GivesMass);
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
                    + $"lacks: add the term with no derivative that is quadratic about the background"
                    + (root is null ? "." : $", '{root.Name}'."),
                site
            );
    }
}
