using System.Collections.Concurrent;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>What an <see cref="OpenLoop"/> must remember while it has fermions ahead of it.</summary>
/// <param name="Blade">The product of the γ and τ matrices so far, as a <see cref="Clifford"/> bit mask.</param>
/// <param name="Projector">The probe's γ and τ matrices, which join the two ends of an open fermion line.</param>
/// <param name="FirstBoson">If the loop has begun on that line, the direction in which it leaves it.</param>
internal sealed record SpinorState(long Blade, EquatableArray<int> Projector, int FirstBoson);

/// <summary>
/// The Feynman rules of the fermions. A loop runs along the fermion line, from ψ to ψ̄, and each factor multiplies the
/// matrices from the left. The propagator is G = −i q̸ Fv + φ̸ Fs, and the regulator is i q̸ r_F.
/// </summary>
/// <remarks>
/// Another kind of field follows this one through the stages: its words in <c>Vocabulary</c> and <c>TermParser</c>, its operators as in
/// <see cref="FermionBasis"/>, its directions in <see cref="FieldSpace"/>, rules like these that <see cref="LoopSteps"/> calls, its
/// probes as in <see cref="FermionProbes"/>, its propagator and regulator in <c>PropagatorSeries</c>, and its dimension in
/// <c>AnsatzLowering</c>. In the runtime, <c>Fermions</c> holds what is special, and <c>YukawaBranch</c> starts the search.
/// </remarks>
internal sealed class FermionRules(Truncation truncation, FieldSpace space)
{
    // The supertrace has each fermion line in both orientations, of which only one is followed.
    private const int Orientations = 2;

    private static readonly Leg Loop = new(FieldSpace.Psi, default, 1);

    private readonly ConcurrentDictionary<EquatableArray<Leg>, FermionTerm[]> vertices = new();

    /// <summary>The loops of a probe that begin with G Ṙ G on a fermion line.</summary>
    public IEnumerable<LoopStart> Starts(Probe probe)
    {
        // A closed loop has the sign −1 and the trace Npsi. An open line is closed by a boson of any direction.
        var isClosed = !probe.HasFermions;
        Propagator[] factors =
        [
            new(Channel.FermionRegulator, 0),
            .. isClosed ? [new(Channel.FermionComponents, 0)] : Array.Empty<Propagator>(),
        ];
        return from boson in isClosed ? [(FieldSpace.Radial, 1, 0)] : space.Trace(probe.Legs)
            from first in Propagator(Loop, Clifford.Unit)
            from regulated in Clifford.Times(space, [Clifford.LoopMomentum], first.Term)
            from second in Propagator(Loop, regulated.Blade)
            select new LoopStart(
                new OpenLoop(probe.Expansion, probe.Wanted, FieldSpace.Psi, FieldSpace.Psi, probe.Legs.ToEquatable())
                {
                    Spinors = new(second.Term.Blade, probe.Projector, boson.Item1),
                },
                [new(first.Channel, 0), new(second.Channel, 0), .. factors],
                (isClosed ? -Orientations : 1) * regulated.Coefficient * second.Term.Coefficient,
                boson.Item2,
                boson.Item3
            );
    }

    /// <summary>The directions in which a loop can go on after a vertex that takes some legs.</summary>
    public static IEnumerable<int> Outgoing(OpenLoop loop, Leg[] taken, IEnumerable<int> bosons)
    {
        var arriving = taken.Count(leg => leg.Direction == FieldSpace.Psi) + (loop.Line == FieldSpace.Psi ? 1 : 0);
        return (arriving, taken.Count(leg => leg.Direction == FieldSpace.PsiBar)) switch
        {
            (1, 0) => [FieldSpace.Psi],
            (1, 1) when loop.Start == FieldSpace.Psi => [loop.Spinors!.FirstBoson],
            (0, 0) or (1, 1) => bosons,
            _ => [],
        };
    }

    /// <summary>A vertex with two fermion legs, times the matrices so far. The first two legs are the loop's.</summary>
    public IEnumerable<VertexTerm> Vertex(OpenLoop loop, Leg[] legs)
    {
        var whole = vertices.GetOrAdd(legs.ToEquatable(), _ =>
            FermionVertex.InLoop(space, legs, loop.Expansion.Wanted(truncation.Order), truncation.Couplings)
        );
        var endsLine = legs[1].Direction != FieldSpace.PsiBar;
        var weight = legs[0].Direction != FieldSpace.Psi && !endsLine ? Orientations : 1;
        return FermionVertex
            .Between(
                space,
                endsLine ? loop.Spinors!.Projector : default,
                whole.Where(term => Expansion.Fits(term.Scalar.Powers, loop.Wanted)),
                loop.Spinors!.Blade
            )
            .Select(term => term with { Coefficient = weight * term.Coefficient });
    }

    /// <summary>The two parts of the propagator of a line, times a blade.</summary>
    public IEnumerable<(Channel Channel, BladeTerm Term)> Propagator(Leg line, long blade) =>
        (
            from part in Clifford.Slashed(line)
            from product in Clifford.Times(space, [part.Generator], new(blade, part.Powers, -part.Coefficient))
            select (Channel.FermionVector, product)
        ).Concat(
            Clifford
                .Times(space, truncation.Content.HasVectors ? [Clifford.Tau(FieldSpace.Radial)] : [], new(blade, 0, 1))
                .Select(product => (Channel.FermionScalar, product))
        );

    /// <summary>The inverse propagator, as the coefficient of each jet. Its operator's order tells the two parts apart.</summary>
    public IEnumerable<(int Symbol, System.Numerics.BigInteger Coefficient)> Inverse() =>
        from term in FermionVertex.Between(
            space,
            [],
            FermionVertex.InLoop(space, [Loop, new(FieldSpace.PsiBar, default, -1)], 0, truncation.Couplings),
            Clifford.Unit
        )
        group term.Coefficient by term.Symbol into same
        let coefficient = same.Aggregate(System.Numerics.BigInteger.Add)
        where !coefficient.IsZero
        select (same.Key, coefficient);
}
