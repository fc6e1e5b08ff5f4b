using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Finds an orthogonal basis of field space that starts with the background, and in which every operator's vertex with
/// two legs is diagonal. Directions with equal propagators are a channel.
/// </summary>
internal sealed class ChannelFinder
{
    private readonly Truncation truncation;
    private readonly Direction background;
    private readonly int used;

    private ChannelFinder(Truncation truncation)
    {
        (this.truncation, background) = (truncation, new Direction(truncation.Background));
        used = new FieldSpace(truncation.Content, [background], [], []).UsedComponents;
    }

    public static FieldSpace SpaceOf(Truncation truncation) => new ChannelFinder(truncation).Find();

    /// <summary>
    /// The inverse propagator along a direction, times the common norm, as the coefficient of each jet.
    /// </summary>
    public static EquatableArray<(int Symbol, BigInteger Coefficient)> Inverse(
        Truncation truncation,
        FieldSpace space,
        int direction
    ) =>
        TwoPoint(truncation, space, direction, direction)
            .Select(term => (term.Symbol, term.Coefficient * space.LineWeight(direction)))
            .OrderBy(term => term.Symbol)
            .ToEquatable();

    /// <summary>One inverse propagator less another, without the jets that cancel.</summary>
    public static IEnumerable<(int Symbol, BigInteger Coefficient)> Difference(
        IEnumerable<(int Symbol, BigInteger Coefficient)> whole,
        IEnumerable<(int Symbol, BigInteger Coefficient)> taken
    ) =>
        whole
            .Concat(taken.Select(term => (term.Symbol, Coefficient: -term.Coefficient)))
            .GroupBy(term => term.Symbol, term => term.Coefficient)
            .Select(same => (Symbol: same.Key, Coefficient: same.Aggregate(BigInteger.Add)))
            .Where(term => !term.Coefficient.IsZero);

    private static VertexTerm[] TwoPoint(Truncation truncation, FieldSpace space, int a, int b) =>
        Vertex.InLoop(space, [new(a, default, 1), new(b, default, -1)], Expansion.ByEdges, 0, truncation.Couplings);

    private FieldSpace Find()
    {
        var fields = truncation.Content.Fields;
        var kinds = Enumerable.Range(0, fields.Count).ToList();
        List<(int, int)> coreAxes =
        [
            .. kinds.SelectMany(kind =>
                Enumerable.Range(0, fields[kind].IsVector ? used : 1).Select(component => (kind, component))
            ),
        ];
        List<(int, int)> spareAxes = [.. kinds.Where(kind => fields[kind].IsVector).Select(kind => (kind, used))];
        if (coreAxes.Count + (2 * spareAxes.Count) > Limits.Directions)
        {
            throw new FaultException(
                Rule.Limit,
                $"The scalars, and the vectors times two more than the components of the background, may "
                    + $"number {Limits.Directions} at most.",
                new Site(SiteKind.Background)
            );
        }

        CheckBackground(coreAxes);
        List<Direction> core = [background, .. Diagonalize(coreAxes, background)];
        var block = Diagonalize(spareAxes, null);

        // A channel is known by its inverse propagator.
        var space = new FieldSpace(truncation.Content, core, block);
        var inverses = space.Representatives.Select(direction => Inverse(truncation, space, direction)).ToList();
        var distinct = inverses.Distinct().ToList();
        Channel ChannelOf(int index) =>
            index == 0 ? Channel.Radial
            : truncation.Content.IsDeclared ? Channel.FirstDeclared + index - 1
            : Channel.Transverse;
        List<Direction> labelled =
        [
            .. core.Concat(block)
                .Select((direction, i) => direction with { Channel = ChannelOf(distinct.IndexOf(inverses[i])) }),
        ];
        return new FieldSpace(
            truncation.Content,
            labelled.GetRange(0, core.Count),
            labelled.GetRange(core.Count, block.Count)
        );
    }

    /// <summary>The background, and after it the axes.</summary>
    private FieldSpace SpaceOfAxes(List<(int Kind, int Component)> axes) =>
        new(truncation.Content, [background], [], axes.Select(axis => new Direction([(axis.Kind, axis.Component, 1)])));

    /// <summary>A term with no derivative must vanish on the background, and must not push the field off it.</summary>
    private void CheckBackground(List<(int Kind, int Component)> axes)
    {
        var space = SpaceOfAxes(axes);
        foreach (var coupling in truncation.Couplings.Skip(1).Where(coupling => coupling.Operator.Order == 0))
        {
            bool Vanishes(params Leg[] legs) =>
                Vertex.Of(space, legs, Expansion.ByEdges, 0, [coupling], _ => true).Length == 0;
            if (!Vanishes())
            {
                throw new FaultException(
                    Rule.NotZeroOnBackground,
                    $"The operator of '{coupling.Name}' does not vanish on the background, where the "
                        + $"potential alone must be left. "
                        + $"Subtract its value there, as a multiple of rho^{coupling.Fields / 2}.",
                    coupling.Site
                );
            }

            if (Enumerable.Range(1, axes.Count).Any(axis => !Vanishes(new Leg(axis, default))))
            {
                throw new FaultException(
                    Rule.BackgroundMoves,
                    $"The operator of '{coupling.Name}' has a slope on the background, so the field would "
                        + $"leave it. Choose a background that the symmetry of the terms leaves invariant, such as "
                        + $"an axis or a diagonal.",
                    coupling.Site
                );
            }
        }
    }

    /// <summary>
    /// Splits the span of some axes, less one direction, into the common eigenspaces of all vertices with two legs.
    /// </summary>
    private List<Direction> Diagonalize(List<(int Kind, int Component)> axes, Direction? without)
    {
        var space = SpaceOfAxes(axes);
        var along = new RationalMatrix(axes.Count, (i, j) =>
            without is null
                ? 0
                : new Rational(
                    space.Dot(FieldSpace.Radial, 1 + i) * space.Dot(FieldSpace.Radial, 1 + j),
                    space.Dot(FieldSpace.Radial, FieldSpace.Radial)
                )
        );
        List<RationalMatrix> projectors = [RationalMatrix.Identity(axes.Count) - along];
        var entries = (
            from i in Enumerable.Range(0, axes.Count)
            from j in Enumerable.Range(0, axes.Count)
            from term in TwoPoint(truncation, space, 1 + i, 1 + j)
            select (term.Symbol, Place: (i, j), term.Coefficient)
        ).GroupBy(entry => entry.Symbol);
        foreach (var jet in entries.OrderBy(jet => jet.Key))
        {
            var values = jet.ToDictionary(entry => entry.Place, entry => entry.Coefficient);
            var vertex = new RationalMatrix(axes.Count, (i, j) =>
                values.TryGetValue((i, j), out var value) ? value : BigInteger.Zero
            );

            // Two symmetric matrices commute if their product is symmetric.
            var eigenspaces = projectors.TrueForAll(projector => (projector * vertex).IsSymmetric)
                ? vertex.Eigenspaces()
                : null;
            var coupling = truncation.Couplings[Jet.Of(jet.Key).Coupling];
            projectors = eigenspaces is not null
                ?
                [
                    .. projectors
                        .SelectMany(projector => eigenspaces.Select(eigenspace => projector * eigenspace))
                        .Where(projector => !projector.IsZero),
                ]
                : throw new FaultException(
                    Rule.ChannelsMix,
                    $"The operator of '{coupling.Name}' mixes fluctuations about the background, so that no "
                        + $"fixed basis in fractions makes the propagator diagonal. "
                        + $"Choose a background with more symmetry, or check the term.",
                    coupling.Site
                );
        }

        Direction Of(long[] row) =>
            new([
                .. axes.Select((axis, i) => (axis.Kind, axis.Component, Value: row[i]))
                    .Where(entry => entry.Value != 0),
            ]);
        var kinds = without is null ? projectors : SplitByCubicVertices(projectors, space, axes.Count);
        return
        [
            .. from kind in kinds
            let rows = kind.OrthogonalRows()
            from row in rows
            select Of(row) with
            {
                Multiplicity = rows.Count,
            },
        ];
    }

    /// <summary>
    /// Modes with one propagator may still differ in their loops, as the Goldstone modes of O(N)×O(2) do. That matters
    /// where a kinetic function is read from them. The matrix Σₖₗ Vᵢₖₗ Vⱼₖₗ of each anisotropy tells such kinds apart.
    /// </summary>
    private List<RationalMatrix> SplitByCubicVertices(List<RationalMatrix> projectors, FieldSpace space, int size)
    {
        var readsKinetic = truncation.Unknowns.Any(unknown => unknown.Order > 0);
        foreach (var coupling in truncation.Couplings.Skip(1).Where(c => readsKinetic && c.Operator.Order == 0))
        {
            var known = new Dictionary<EquatableArray<int>, Rational>();
            Rational Cubic(params int[] axes)
            {
                var key = axes.OrderBy(axis => axis).ToEquatable();
                if (!known.TryGetValue(key, out var value))
                {
                    Leg[] legs = [.. axes.Select(axis => new Leg(1 + axis, default))];
                    var terms = Vertex.Of(space, legs, Expansion.ByEdges, 0, [coupling], _ => true);
                    known[key] = value = Array.Find(terms, term => Jet.Of(term.Symbol).Derivative == 0).Coefficient;
                }

                return value;
            }

            var square = Enumerable
                .Range(0, size)
                .Select(k => new RationalMatrix(size, (i, l) => Cubic(i, k, l)))
                .Select(slice => slice * slice)
                .Aggregate((a, b) => a + b);
            projectors =
            [
                .. from projector in projectors
                from eigenspace in (projector * square * projector).InWholeNumbers().Eigenspaces() ?? [projector]
                let part = projector * eigenspace
                where !part.IsZero
                select part,
            ];
        }

        return projectors;
    }
}
