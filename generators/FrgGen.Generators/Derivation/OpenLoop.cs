using FrgGen.Generators.Algebra;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// All that the rest of a loop depends on, once some legs are absorbed. Loops that differ by a symmetry of the probe
/// have the same canonical form, and so are computed once: (∂φ)⁸ has 256 subsets of legs, but 15 classes.
/// </summary>
/// <param name="Expansion">How the momenta are expanded.</param>
/// <param name="Wanted">The powers of ε that are still missing.</param>
/// <param name="Start">The direction in which the loop began, and must end.</param>
/// <param name="Line">The direction in which it runs now.</param>
/// <param name="Legs">The external legs that are left.</param>
internal sealed record OpenLoop(Expansion Expansion, long Wanted, int Start, int Line, EquatableArray<Leg> Legs)
{
    private static readonly int[][][] AxisOrders =
    [
        .. Enumerable.Range(0, Momentum.Axes + 1).Select(count => Combinatorics.Permutations(count).ToArray()),
    ];

    /// <summary>Null once the loop has no fermion ahead of it.</summary>
    public SpinorState? Spinors { get; init; }

    /// <summary>The external momentum on the loop's line.</summary>
    public Momentum Shift => -1 * Momentum.Sum(Legs.Select(leg => leg.External));

    /// <summary>The same loop in canonical form, and the sign between the two.</summary>
    public (OpenLoop Loop, int Sign) Canonical(FieldSpace space)
    {
        // The matrices remember directions and axes, which therefore keep their names.
        if (Spinors is not null)
        {
            return (this with { Legs = Legs.OrderBy(Rank).ToEquatable() }, 1);
        }

        // An axis whose ε has reached its power is gone.
        int[] axes = [.. Enumerable.Range(0, Momentum.Axes).Where(axis => Expansion.EpsilonOf(axis).Read(Wanted) > 0)];
        if (!Expansion.IsByEdges)
        {
            return (
                Arranged(
                    space,
                    Wanted,
                    [.. Legs.Select(leg => axes.Length == 0 ? leg with { External = default } : leg)]
                ),
                1
            );
        }

        var best = AxisOrders[axes.Length]
            .Select(order => Unoriented(space, axes, order))
            .Aggregate((a, b) => Precedes(b, a) ? b : a);

        // The first leg on an edge gets +ε. Reflecting an axis changes the sign of a missing εq, and there is none
        // inside an edge.
        Leg[] legs = [.. best.Legs];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            var first = Array.FindIndex(legs, leg => leg.External.Component(axis) != 0);
            var second = Array.FindIndex(legs, first + 1, leg => leg.External.Component(axis) != 0);
            if (second >= 0)
            {
                legs[second] = legs[second] with { External = legs[second].External + Momentum.Along(axis, -2) };
            }
        }

        var shift = Shift;
        var reflections = axes.Count(axis =>
            Expansion.EpsilonOf(axis).Read(Wanted) % 2 == 1 && shift.Component(axis) > 0
        );
        return (best with { Legs = legs.ToEquatable() }, reflections % 2 == 0 ? 1 : -1);
    }

    /// <summary>The loop with another product of matrices. Null if it is complete, and has no trace.</summary>
    public OpenLoop? With(long blade)
    {
        var isComplete =
            Legs.Count == 0 || (Start != FieldSpace.Psi && Line != FieldSpace.Psi && !Legs.Any(leg => leg.IsFermion));
        return Spinors is null ? this
            : !isComplete ? this with { Spinors = Spinors with { Blade = blade } }
            : blade == Clifford.Unit ? this with { Spinors = null }
            : null;
    }

    private static long Rank(Leg leg) => ((long)leg.External.Bytes << FieldSpace.DirectionBits) + leg.Direction;

    private static bool Precedes(OpenLoop a, OpenLoop b)
    {
        var comparison = a.Wanted.CompareTo(b.Wanted);
        for (var i = 0; comparison == 0 && i < a.Legs.Count; i++)
        {
            comparison = Rank(a.Legs[i]).CompareTo(Rank(b.Legs[i]));
        }

        return comparison < 0;
    }

    /// <summary>The loop with its edges in another order, and +1 at both ends of each.</summary>
    private OpenLoop Unoriented(FieldSpace space, int[] axes, int[] order)
    {
        var (wanted, legs) = (0L, new Leg[Legs.Count]);
        for (var i = 0; i < axes.Length; i++)
        {
            wanted += Expansion.EpsilonOf(order[i]).Pack(Expansion.EpsilonOf(axes[i]).Read(Wanted));
        }

        for (var leg = 0; leg < legs.Length; leg++)
        {
            uint bytes = 0;
            for (var i = 0; i < axes.Length; i++)
            {
                bytes |= Momentum.Along(order[i], Math.Abs(Legs[leg].External.Component(axes[i]))).Bytes;
            }

            legs[leg] = new Leg(Legs[leg].Direction, new(bytes));
        }

        return Arranged(space, wanted, legs);
    }

    /// <summary>Sorts the legs, and numbers the spare components as they then appear.</summary>
    private OpenLoop Arranged(FieldSpace space, long wanted, Leg[] legs)
    {
        Array.Sort(Array.ConvertAll(legs, Rank), legs);
        int[] directions = [Start, Line, .. Array.ConvertAll(legs, leg => leg.Direction)];
        space.Rename(directions);
        for (var i = 0; i < legs.Length; i++)
        {
            legs[i] = legs[i] with { Direction = directions[2 + i] };
        }

        Array.Sort(Array.ConvertAll(legs, Rank), legs);
        return new(Expansion, wanted, directions[0], directions[1], legs.ToEquatable());
    }
}
