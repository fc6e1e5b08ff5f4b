using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The directions that a leg can have, by number. First comes an orthogonal basis, along which the loop runs. Its
/// core starts with the background, and spans the scalars and those components of the vectors that the background has. Each other
/// component of the vectors is called spare, and has a block of directions, one for each vector. The last block stands for all components that no leg carries. After the basis come
/// sums of its directions, for external legs.
/// </summary>
/// <remarks>
/// For O(N) the first spare component has the norm −1, and the first sum is the null vector n = e_radial + e₁. Since
/// n·φ = φ and n·n = 0, legs along n read the structure in which each carries a φ and none a δ.
/// </remarks>
internal sealed class FieldSpace
{
    public const int Radial = 0;

    /// <summary>The bits of a direction in a key.</summary>
    public const int DirectionBits = 6;

    /// <summary>
    /// The direction of the leg that stands for a perturbation of rank L. It has no momentum, and the vertex that takes
    /// it is made of the perturbation's operators.
    /// </summary>
    public const int Perturbation = (1 << DirectionBits) - 1;

    /// <summary>The direction of a leg ψ, and of a fermion line.</summary>
    public const int Psi = Perturbation - 1;

    public const int PsiBar = Psi - 1;

    private readonly FieldContent content;
    private readonly IReadOnlyList<Direction> core;
    private readonly IReadOnlyList<Direction> block;
    private readonly int spareComponents;
    private readonly int negativeComponents;

    // By two directions, and then by the kinds of field on each side.
    private readonly long[,][,] overlaps;
    private readonly long[,] dots;
    private readonly long[][] parts;

    /// <param name="content">The fields.</param>
    /// <param name="core">The directions among the scalars and the components of the background.</param>
    /// <param name="block">The directions within one spare component.</param>
    /// <param name="sums">Further directions.</param>
    public FieldSpace(
        FieldContent content,
        IReadOnlyList<Direction> core,
        IReadOnlyList<Direction> block,
        IEnumerable<Direction>? sums = null
    )
    {
        (this.content, this.core, this.block) = (content, core, block);
        UsedComponents = core[Radial]
            .Coordinates.Where(entry => content.Fields[entry.Kind].IsVector)
            .Select(entry => entry.Component + 1)
            .DefaultIfEmpty()
            .Max();

        // O(N) needs a component for each pair of legs. Other probes get by with one.
        negativeComponents = content == FieldContent.ON ? 1 : 0;
        spareComponents = negativeComponents + (content.IsDeclared ? 1 : Limits.ONOrder / 2) + 1;
        List<Direction> all =
        [
            .. core,
            .. Enumerable
                .Range(UsedComponents, spareComponents)
                .SelectMany(component => block.Select(direction => direction.InComponent(component))),
        ];
        BasisSize = all.Count;
        all.AddRange(sums ?? (negativeComponents > 0 ? [Direction.Sum([(1, all[Radial]), (1, all[core.Count])])] : []));
        Directions = all;
        parts =
        [
            .. all.Select(direction =>
                content
                    .Fields.Select((_, kind) => direction.Coordinates.FirstOrDefault(entry => entry.Kind == kind).Value)
                    .ToArray()
            ),
        ];

        (overlaps, dots) = (new long[all.Count, all.Count][,], new long[all.Count, all.Count]);
        for (var a = 0; a < all.Count; a++)
        {
            for (var b = 0; b < all.Count; b++)
            {
                overlaps[a, b] = Overlaps(all[a], all[b]);
                dots[a, b] = Enumerable.Range(0, content.Fields.Count).Sum(kind => overlaps[a, b][kind, kind]);
            }
        }

        CommonNorm = Enumerable
            .Range(0, BasisSize)
            .Aggregate(1L, (multiple, a) =>
                checked(multiple / Combinatorics.GreatestCommonDivisor(multiple, dots[a, a]) * Math.Abs(dots[a, a]))
            );
    }

    public IReadOnlyList<Direction> Directions { get; }

    public int BasisSize { get; }

    /// <summary>The number of the vectors' components that the background uses.</summary>
    public int UsedComponents { get; }

    /// <summary>
    /// The least common multiple of the basis's norms. Every line of a loop is multiplied by it, which keeps the
    /// numbers whole.
    /// </summary>
    public long CommonNorm { get; }

    /// <summary>The fields are φ times the background, whose norm need not be 1.</summary>
    public Rational PhiSquaredInRho => new(2, Dot(Radial, Radial));

    /// <summary>The core and one spare component, which between them hold every channel.</summary>
    public IEnumerable<int> Representatives =>
        Enumerable.Range(0, core.Count).Concat(Enumerable.Range(FirstInterchangeable, block.Count));

    /// <summary>n for O(N), and for Z2 the one direction that there is.</summary>
    public int NullVector => negativeComponents > 0 ? BasisSize : Radial;

    private int FirstInterchangeable => core.Count + (negativeComponents * block.Count);

    public FieldSpace With(IEnumerable<Direction> sums) => new(content, core, block, sums);

    /// <summary>For O(N), one of the components that are free for pairs of legs.</summary>
    public int SpareDirection(int pair) => FirstInterchangeable + pair;

    public long Dot(int a, int b) => dots[a, b];

    /// <summary>
    /// The sum over components of one direction's part in a vector field, times another's part in another.
    /// </summary>
    public long Dot(int a, int kindInA, int b, int kindInB) => overlaps[a, b][kindInA, kindInB];

    /// <summary>A direction's part in a scalar field.</summary>
    public long Part(int direction, int kind) => parts[direction][kind];

    /// <summary>Whether a direction lies in a component that the background does not use.</summary>
    public bool IsSpare(int direction) => direction >= core.Count && direction < BasisSize;

    /// <summary>What a line along a direction of the basis carries beside its propagator.</summary>
    public long LineWeight(int direction) => CommonNorm / dots[direction, direction];

    /// <summary>Whether a vertex can join these legs: a spare component comes in pairs.</summary>
    public bool Couples(IEnumerable<Leg> legs) =>
        legs.Where(leg => IsInterchangeable(leg.Direction))
            .Aggregate(0, (odd, leg) => odd ^ (1 << SpareOf(leg.Direction))) == 0;

    /// <summary>Numbers the spare components as they appear, which changes no loop.</summary>
    public void Rename(int[] directions)
    {
        var (names, next) = (new int?[spareComponents], negativeComponents);
        for (var i = 0; i < directions.Length; i++)
        {
            if (IsInterchangeable(directions[i]))
            {
                var spare = SpareOf(directions[i]);
                directions[i] += ((names[spare] ??= next++) - spare) * block.Count;
            }
        }
    }

    /// <summary>
    /// For Z2 and O(N), the directions of legs that read a graph's structure: a spare component for each pair, and n
    /// for each φ. A vertex that is contracted with n gets e₁, which no φ reads.
    /// </summary>
    public int[] DirectionsFor(Invariant graph, bool isPerturbation = false)
    {
        var bare = isPerturbation || graph.Vertices.Count(vertex => vertex.HasBarePartner) > 1 ? NullVector : Radial;
        int[] pairs = [.. Enumerable.Range(0, graph.Vertices.Count).Where(leg => graph.Vertices[leg].Partner > leg)];
        int DirectionOf(GraphVertex vertex, int leg) =>
            vertex.HasNullPartner ? core.Count
            : vertex.HasBarePartner ? bare
            : vertex.Partner == leg ? Radial
            : SpareDirection(Array.IndexOf(pairs, Math.Min(leg, vertex.Partner)));
        return [.. graph.Vertices.Select(DirectionOf)];
    }

    /// <summary>The directions in a trace with some external legs. Each counts Count + CountPerN × N times.</summary>
    public IEnumerable<(int Direction, int Count, int CountPerN)> Trace(IEnumerable<Leg> legs)
    {
        int[] carried =
        [
            .. legs.Where(leg => !leg.IsFermion)
                .SelectMany(leg => Directions[leg.Direction == Perturbation ? NullVector : leg.Direction].Coordinates)
                .Where(entry => content.Fields[entry.Kind].IsVector)
                .Select(entry => entry.Component - UsedComponents)
                .Where(spare => spare >= 0)
                .Distinct(),
        ];
        IEnumerable<int> Block(int spare) => Enumerable.Range(core.Count + (spare * block.Count), block.Count);
        var single = Enumerable
            .Range(0, core.Count)
            .Concat(carried.SelectMany(Block))
            .Select(direction => (direction, 1, 0));
        return single.Concat(
            Block(spareComponents - 1).Select(direction => (direction, -UsedComponents - carried.Length, 1))
        );
    }

    private bool IsInterchangeable(int direction) => direction >= FirstInterchangeable && direction < BasisSize;

    private int SpareOf(int direction) => (direction - core.Count) / block.Count;

    private long[,] Overlaps(Direction a, Direction b)
    {
        var sums = new long[content.Fields.Count, content.Fields.Count];
        foreach (var left in a.Coordinates)
        {
            foreach (var right in b.Coordinates.Where(right => right.Component == left.Component))
            {
                var sign = negativeComponents > 0 && left.Component == UsedComponents ? -1 : 1;
                sums[left.Kind, right.Kind] = checked(sums[left.Kind, right.Kind] + (sign * left.Value * right.Value));
            }
        }

        return sums;
    }
}
