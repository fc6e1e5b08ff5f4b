using System.Collections.Concurrent;
using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>One factor of a loop, and what follows it.</summary>
/// <param name="Symbol">A <see cref="Jet"/> of a vertex, or a <see cref="Propagator"/>.</param>
/// <param name="Tag">The powers of q that come with it.</param>
/// <param name="Coefficient">A whole number.</param>
/// <param name="Next">The rest of the loop, or null if this closes it.</param>
internal readonly record struct LoopStep(int Symbol, int Tag, BigInteger Coefficient, LoopStage? Next);

/// <summary>The line on which a trace begins: G Ṙ G.</summary>
/// <param name="Loop">All that follows it.</param>
/// <param name="Factors">Its symbols.</param>
/// <param name="Weight">A whole number.</param>
/// <param name="Count">It counts Count + CountPerN × N times.</param>
/// <param name="CountPerN">The part of that which grows with N.</param>
internal sealed record LoopStart(OpenLoop Loop, Propagator[] Factors, long Weight, int Count, int CountPerN);

/// <summary>
/// An open loop in canonical form, before a vertex or before a propagator, with the factors that can come next.
/// </summary>
internal sealed class LoopStage(bool isVertex, Func<LoopStep[]> steps)
{
    private readonly Lazy<LoopStep[]> steps = new(steps);

    public bool IsVertex => isVertex;

    public LoopStep[] Steps => steps.Value;
}

/// <summary>
/// The Feynman rules: Σ (−1)ᵏ V G … G V, as steps from each open loop to the next. One instance serves all probes and
/// threads of a derivation, since most stages recur.
/// </summary>
internal sealed class LoopSteps(Truncation truncation, FieldSpace space)
{
    private readonly ConcurrentDictionary<(OpenLoop Loop, bool IsVertex), LoopStage> stages = new();
    private readonly ConcurrentDictionary<OpenLoop, (OpenLoop Loop, int Sign)> canonical = new();
    private readonly ConcurrentDictionary<(Expansion Expansion, EquatableArray<Leg> Legs), VertexTerm[]> vertices =
        new();

    private readonly FermionRules? fermions = truncation.HasFermions ? new(truncation, space) : null;

    /// <summary>The lines on which the regulator can sit, in the trace of a probe.</summary>
    public IEnumerable<LoopStart> Starts(Probe probe) =>
        (
            from line in space.Trace(probe.Legs)
            let regulated = new Propagator(space.Directions[line.Direction].Channel, 0)
            select new LoopStart(
                new OpenLoop(probe.Expansion, probe.Wanted, line.Direction, line.Direction, probe.Legs.ToEquatable())
                {
                    Spinors = probe.HasFermions ? new(Clifford.Unit, probe.Projector, line.Direction) : null,
                },
                fermions is null ? [regulated, regulated] : [regulated, regulated, new(Channel.BosonRegulator, 0)],
                space.LineWeight(line.Direction),
                line.Count,
                line.CountPerN
            )
        ).Concat(fermions?.Starts(probe) ?? []);

    /// <summary>The stage of any open loop, and the sign that its canonical form brings.</summary>
    public (LoopStage Stage, int Sign) StageOf(OpenLoop open, bool isVertex)
    {
        var (loop, sign) = canonical.GetOrAdd(open, raw => raw.Canonical(space));
        return (
            stages.GetOrAdd((loop, isVertex), _ =>
                new(isVertex, () => Merged(isVertex ? Vertices(loop) : Propagators(loop)))
            ),
            sign
        );
    }

    private static LoopStep[] Merged(IEnumerable<LoopStep> steps) =>
        [
            .. steps
                .GroupBy(step => step with { Coefficient = 0 }, step => step.Coefficient)
                .Select(same => same.Key with { Coefficient = same.Aggregate(BigInteger.Add) })
                .Where(step => step.Coefficient != 0),
        ];

    /// <summary>The sub-multisets of some legs, each with what is left and the number of ways to pick it.</summary>
    private static IEnumerable<(Leg[] Taken, Leg[] Left, long Ways)> Subsets(IEnumerable<Leg> legs) =>
        legs.GroupBy(leg => leg)
            .Aggregate<IGrouping<Leg, Leg>, IEnumerable<(Leg[] Taken, Leg[] Left, long Ways)>>(
                [([], [], 1)],
                (known, same) =>
                    from subset in known
                    from count in Enumerable.Range(0, same.Count() + 1)
                    select (
                        (Leg[])[.. subset.Taken, .. same.Take(count)],
                        (Leg[])[.. subset.Left, .. same.Skip(count)],
                        subset.Ways * Combinatorics.Binomial(same.Count(), count)
                    )
            );

    /// <summary>
    /// A vertex takes any of the legs. The one that takes the last must return to the loop's first direction.
    /// </summary>
    private IEnumerable<LoopStep> Vertices(OpenLoop loop)
    {
        var incoming = new Leg(loop.Line, loop.Shift, 1);
        foreach (var (taken, left, ways) in Subsets(loop.Legs).Where(subset => subset.Taken.Length > 0))
        {
            var after = loop with { Legs = left.ToEquatable() };
            var stillCarried = loop.Expansion.CarriedBy(left);
            var bosons = Enumerable.Range(0, space.BasisSize);
            var directions = loop.Spinors is null ? bosons : FermionRules.Outgoing(loop, taken, bosons);
            foreach (var direction in directions.Where(direction => left.Length > 0 || direction == loop.Start))
            {
                var outgoing = new Leg(
                    direction == FieldSpace.Psi ? FieldSpace.PsiBar : direction,
                    -1 * after.Shift,
                    -1
                );
                foreach (
                    var alike in Terms(loop, [incoming, outgoing, .. taken])
                        .GroupBy(term => (Wanted: loop.Wanted - Expansion.EpsilonsOf(term.Powers), term.Blade))
                )
                {
                    // An ε that no leg carries any more must have reached its power.
                    if (
                        (alike.Key.Wanted & ~stillCarried) != 0
                        || (after with { Wanted = alike.Key.Wanted, Line = direction }).With(alike.Key.Blade)
                            is not { } rest
                    )
                    {
                        continue;
                    }

                    (LoopStage? next, var sign) = left.Length == 0 ? (null, 1) : StageOf(rest, isVertex: false);
                    foreach (var term in alike)
                    {
                        yield return new(
                            term.Symbol,
                            Expansion.TagOf(term.Powers),
                            -sign * ways * term.Coefficient,
                            next
                        );
                    }
                }
            }
        }
    }

    /// <summary>A vertex times the matrices so far, which one of bosons alone leaves as they are.</summary>
    private IEnumerable<VertexTerm> Terms(OpenLoop loop, Leg[] legs) =>
        Array.Exists(legs, leg => leg.IsFermion) ? fermions!.Vertex(loop, legs)
        : !space.Couples(legs) ? []
        : loop.Spinors is { } spinors ? VertexOf(legs, loop).Select(term => term with { Blade = spinors.Blade })
        : VertexOf(legs, loop);

    /// <summary>A vertex is expanded to the full order once, whatever powers its loops still miss.</summary>
    private VertexTerm[] VertexOf(Leg[] legs, OpenLoop loop)
    {
        var directions = Array.ConvertAll(legs, leg => leg.Direction);
        space.Rename(directions);
        legs = [.. legs.Select((leg, i) => leg with { Direction = directions[i] })];
        var whole = vertices.GetOrAdd((loop.Expansion, legs.ToEquatable()), _ =>
            Vertex.InLoop(space, legs, loop.Expansion, loop.Expansion.Wanted(truncation.Order), truncation.Couplings)
        );
        return Array.FindAll(whole, term => Expansion.Fits(term.Powers, loop.Wanted));
    }

    /// <summary>A fermion's propagator has two parts, with matrices. A boson's is divided by the norm of its direction.</summary>
    private IEnumerable<LoopStep> Propagators(OpenLoop loop)
    {
        var (line, blade) = (new Leg(loop.Line, loop.Shift, 1), loop.Spinors?.Blade ?? Clifford.Unit);
        var parts = line.IsFermion
            ? fermions!.Propagator(line, blade)
            : [(space.Directions[loop.Line].Channel, new BladeTerm(blade, 0, space.LineWeight(loop.Line)))];
        return parts
            .Where(part => Expansion.Fits(part.Term.Powers, loop.Wanted))
            .SelectMany(part => TaylorSeries(loop.With(part.Term.Blade)!, line, part.Channel, part.Term));
    }

    /// <summary>A numerator times G((q + εP)²) = Σ Gₖ δᵏ, with δ = 2ε q·P + ε² P².</summary>
    private IEnumerable<LoopStep> TaylorSeries(OpenLoop loop, Leg line, Channel channel, BladeTerm numerator)
    {
        var delta = Array.FindAll(loop.Expansion.Dot(line, line), summand => summand.Powers != 0);
        SparseSum<long>.Term[] power = [new(numerator.Powers, numerator.Coefficient)];
        for (var taylor = 0; power.Length > 0; taylor++)
        {
            var higher = new SparseSum<long>();
            foreach (var (powers, factor) in power)
            {
                var (next, sign) = StageOf(
                    loop with
                    {
                        Wanted = loop.Wanted - Expansion.EpsilonsOf(powers),
                    },
                    isVertex: true
                );
                yield return new(new Propagator(channel, taylor).Symbol, Expansion.TagOf(powers), sign * factor, next);
                foreach (var summand in delta.Where(summand => Expansion.Fits(powers + summand.Powers, loop.Wanted)))
                {
                    higher.Add(powers + summand.Powers, checked(factor * summand.Coefficient));
                }
            }

            power = higher.ToArray();
        }
    }
}
