using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.ExceptionServices;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Derives the flow equations of an ansatz, one β function on each core. The result does not depend on their number.
/// </summary>
internal static class Wetterich
{
    // Each further leg of a probe makes its loop about this much dearer.
    private const double CostPerLeg = 2.5;

    /// <param name="truncation">The ansatz.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="progress">Gets the share of the work that is done.</param>
    public static FlowEquations Derive(
        Truncation truncation,
        CancellationToken cancellation,
        Action<double>? progress = null
    )
    {
        var space = ChannelFinder.SpaceOf(truncation);
        var steps = new LoopSteps(truncation, space);
        CheckTadpoles(truncation, space, new LoopExpansion<BigInteger>(truncation, steps, cancellation));
        var projection = new Projection(truncation, space, cancellation);
        var projections = truncation.Unknowns.Select((unknown, f) => unknown.IsGiven ? [] : projection.Of(f)).ToList();
        var costs = projections.ConvertAll(probes =>
            probes.Sum(entry => Math.Pow(CostPerLeg, entry.Probe.Legs.Length + entry.Probe.Order))
        );
        var betas = new (List<FlowTerm> Terms, List<LoopIntegral> Integrals)[projections.Count];
        var done = 0.0;
        InParallel(Enumerable.Range(0, betas.Length).OrderByDescending(f => costs[f]), f =>
        {
            (List<FlowTerm>, List<LoopIntegral>) Beta<T>()
                where T : struct
            {
                var loop = new LoopExpansion<T>(truncation, steps, cancellation);
                var beta = new BetaFunction<T>(truncation, space, truncation.Couplings[f], loop);
                return (projections[f].Count == 0 ? [] : beta.Derive(projections[f]), beta.Integrals);
            }

            // Sums of 64 bits are several times faster, and hold all but the vertices with many legs and fields.
            try
            {
                betas[f] = Beta<long>();
            }
            catch (OverflowException)
            {
                betas[f] = Beta<BigInteger>();
            }

            lock (betas)
            {
                done += costs[f];
                progress?.Invoke(done / costs.Sum());
            }
        });

        var integrals = ShareIntegrals(betas);
        return new FlowEquations(
            truncation,
            [.. betas.Select(beta => beta.Terms)],
            integrals,
            Channels(truncation, space),
            Excess(truncation, space)
        )
        {
            Fermions = truncation.HasFermions ? Fermions(truncation, space) : null,
        };
    }

    /// <summary>The propagators alone, which need no loop.</summary>
    public static List<ChannelEquation> Channels(Truncation truncation) =>
        Channels(truncation, ChannelFinder.SpaceOf(truncation));

    /// <summary>The terms with derivatives can push the field off the background too, through a loop.</summary>
    private static void CheckTadpoles(Truncation truncation, FieldSpace space, LoopExpansion<BigInteger> loop)
    {
        foreach (
            var probe in space
                .Representatives.Skip(1)
                .Select(direction => Probe.Along([], [direction]))
                .Where(probe => space.Couples(probe.Legs))
        )
        {
            var tadpole = new SparseSum<BigInteger>();
            loop.AddTrace(tadpole, probe, 1);
            if (tadpole.ToArray().Length > 0)
            {
                throw new FaultException(
                    Rule.BackgroundMoves,
                    $"The loops push the field off the background, along "
                        + $"{space.Directions[probe.Legs[0].Direction].Text(truncation.Content, space.UsedComponents)}. "
                        + $"Choose a background that the symmetry of all terms leaves invariant."
                );
            }
        }
    }

    private static void InParallel(IEnumerable<int> jobs, Action<int> run)
    {
        try
        {
            // This starts one worker for each core, and hands out the jobs in their order.
            Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering).AsParallel().ForAll(run);
        }
        catch (AggregateException exception)
        {
            ExceptionDispatchInfo.Capture(exception.InnerExceptions[0]).Throw();
        }
    }

    /// <summary>Makes one sorted list of the integrals, and points every term to it.</summary>
    private static List<LoopIntegral> ShareIntegrals((List<FlowTerm> Terms, List<LoopIntegral> Integrals)[] betas)
    {
        List<LoopIntegral> all =
        [
            .. betas
                .SelectMany(beta => beta.Integrals)
                .Distinct()
                .OrderBy(integral => integral.Propagators, EquatableArray.Order)
                .ThenBy(integral => integral.YPower),
        ];
        var index = Enumerable.Range(0, all.Count).ToDictionary(i => all[i]);
        foreach (var (terms, integrals) in betas)
        {
            var shared = integrals.ConvertAll(integral => index[integral]);
            foreach (var entries in terms.Select(term => term.Integrals))
            {
                for (var i = 0; i < entries.Length; i++)
                {
                    entries[i].Integral = shared[entries[i].Integral];
                }

                Array.Sort(Array.ConvertAll(entries, entry => entry.Integral), entries);
            }
        }

        return all;
    }

    private static List<ChannelEquation> Channels(Truncation truncation, FieldSpace space) =>
        [
            .. from entry in space.Trace([])
            group entry by space.Directions[entry.Direction].Channel into same
            let first = same.First().Direction
            select new ChannelEquation(
                same.Key,
                Restore(truncation, space, ChannelFinder.Inverse(truncation, space, first), 0),
                same.Sum(entry => entry.Count),
                same.Sum(entry => entry.CountPerN),
                space.Directions[first].Text(truncation.Content, space.UsedComponents)
            ),
        ];

    private static FermionEquation Fermions(Truncation truncation, FieldSpace space)
    {
        var parts = Restore(truncation, space, new FermionRules(truncation, space).Inverse(), 0)
            .ToLookup(term => truncation.Couplings[term.Jet.Coupling].Operator.Order == 1);
        return new([.. parts[true]], [.. parts[false]]);
    }

    private static List<KineticTerm>? Excess(Truncation truncation, FieldSpace space)
    {
        if (truncation.Content != FieldContent.ON)
        {
            return null;
        }

        var radial = ChannelFinder.Inverse(truncation, space, FieldSpace.Radial);
        var transverse = ChannelFinder.Inverse(truncation, space, space.Representatives.Last());
        return Restore(truncation, space, ChannelFinder.Difference(radial, transverse), 1);
    }

    /// <summary>
    /// Restores the powers of ρ and y and the operators' scales in a vertex of the loop, over some power of φ².
    /// </summary>
    public static List<KineticTerm> Restore(
        Truncation truncation,
        FieldSpace space,
        IEnumerable<(int Symbol, BigInteger Coefficient)> terms,
        int lessRho
    ) =>
        [
            .. from term in terms
            let jet = Jet.Of(term.Symbol)
            let multiplied = truncation.Couplings[jet.Coupling].Operator
            let power = (jet.PhiPower(truncation) / 2) - lessRho
            select new KineticTerm(
                multiplied.Scale * term.Coefficient / space.CommonNorm * space.PhiSquaredInRho.Pow(power),
                power,
                multiplied.Order / 2,
                jet
            ),
        ];
}
