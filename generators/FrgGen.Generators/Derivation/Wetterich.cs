using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>Derives the flow equations of an ansatz, one β function on each core. The result does not depend on their number.</summary>
internal static class Wetterich
{
    // Each further leg of a probe makes its loop about this much dearer.
    private const double CostPerLeg = 2.5;

    /// <param name="truncation">The ansatz.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="progress">Gets the share of the work that is done.</param>
    public static FlowEquations Derive(Truncation truncation, CancellationToken cancellation, Action<double>? progress = null)
    {
        var space = new FieldSpace(truncation.HasComponents);
        var steps = new LoopSteps(truncation, space);
        var projection = new Projection(truncation, space, cancellation);
        var projections = truncation.Unknowns.Select((_, f) => projection.Of(f)).ToList();
        var costs = projections.ConvertAll(probes => probes.Sum(entry => Math.Pow(CostPerLeg, entry.Probe.Legs.Length + entry.Probe.Order)));
        var betas = new (List<FlowTerm> Terms, List<LoopIntegral> Integrals)[projections.Count];
        var done = 0.0;
        InParallel(Enumerable.Range(0, betas.Length).OrderByDescending(f => costs[f]), f =>
        {
            var beta = new BetaFunction(truncation, truncation.Couplings[f], new LoopExpansion(truncation, space, steps, cancellation));
            betas[f] = (beta.Derive(projections[f]), beta.Integrals);
            lock (betas)
            {
                done += costs[f];
                progress?.Invoke(done / costs.Sum());
            }
        });

        var integrals = ShareIntegrals(betas);
        return new FlowEquations(truncation, [.. betas.Select(beta => beta.Terms)], integrals, InversePropagators(truncation, space));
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
        List<LoopIntegral> all = [.. betas.SelectMany(beta => beta.Integrals).Distinct().OrderBy(integral => integral.Propagators, EquatableArray.Order).ThenBy(integral => integral.YPower)];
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

    private static IReadOnlyList<KineticTerm>[] InversePropagators(Truncation truncation, FieldSpace space)
    {
        IEnumerable<(int Symbol, long Coefficient)> TwoPoint(int direction, int sign) =>
            Vertex.InLoop([new(direction, default, 1), new(direction, default, -1)], Expansion.ByEdges, 0, truncation.Couplings)
                .Select(term => (term.Symbol, sign * term.Coefficient));

        List<KineticTerm> Restore(IEnumerable<(int Symbol, long Coefficient)> terms, int lessRho) =>
            [
                .. from term in terms
                group term.Coefficient by term.Symbol into same
                where same.Sum() != 0
                let jet = Jet.Of(same.Key)
                let multiplied = truncation.Couplings[jet.Coupling].Operator
                let power = (BetaFunction.PhiPower(truncation, jet) / 2) - lessRho
                select new KineticTerm(multiplied.Scale * same.Sum() * ((Rational)2).Pow(power), power, multiplied.Order / 2, jet),
            ];

        var radial = Restore(TwoPoint(FieldSpace.Radial, 1), 0);
        return truncation.HasComponents
            ? [radial, Restore(TwoPoint(space.Transverse, 1), 0), Restore(TwoPoint(FieldSpace.Radial, 1).Concat(TwoPoint(space.Transverse, -1)), 1)]
            : [radial];
    }
}
