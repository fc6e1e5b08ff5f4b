using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Multiplies out Tr Ṙ Σ (−1)ᵏ G V G … V G for the probes of one flow, and averages over angles. The sum over all ways
/// to finish an open loop is computed once for each stage.
/// </summary>
internal sealed class LoopExpansion<T>(Truncation truncation, LoopSteps steps, CancellationToken cancellation)
    where T : struct
{
    private static readonly SparseSum<T>.Term[] Closed = [new(0, Whole.From<T>(1))];

    private readonly Dictionary<LoopStage, SparseSum<T>.Term[]> finished = [];
    private readonly int highestOrder = truncation.Strict ? truncation.Order : int.MaxValue;

    public MonomialTable Jets { get; } = new();

    public MonomialTable Propagators { get; } = new();

    /// <summary>
    /// Adds a multiple of a probe's trace. Its terms are tagged with the index of a <see cref="Coefficient"/>'s
    /// numerator.
    /// </summary>
    public void AddTrace(SparseSum<T> target, Probe probe, BigInteger factor)
    {
        foreach (var (loop, factors, ofLine, count, countPerN) in steps.Starts(probe))
        {
            var (stage, sign) = steps.StageOf(loop, isVertex: true);
            var weight = Whole.From<T>(sign * factor * ofLine);
            foreach (var (key, coefficient) in Finish(stage))
            {
                var (above, factorsBelow) = probe.Expansion.Average(LoopKey.Tag(key));
                var value = Whole.Scaled(Whole.Times(weight, coefficient), above);
                var product = LoopKey.Propagators(key);
                foreach (var symbol in factors)
                {
                    product = Propagators.Times(product, symbol.Symbol);
                }

                var closed = LoopKey.WithPropagators(key, product);
                if (above != 0)
                {
                    target.Add(
                        LoopKey.WithTag(closed, Coefficient.IndexOf(factorsBelow, timesN: false)),
                        Whole.Scaled(value, count)
                    );
                }

                if (above != 0 && countPerN != 0)
                {
                    target.Add(
                        LoopKey.WithTag(closed, Coefficient.IndexOf(factorsBelow, timesN: true)),
                        Whole.Scaled(value, countPerN)
                    );
                }
            }
        }
    }

    /// <summary>
    /// The sum over all ways from a stage to the end of the loop. It is sorted by key where a vertex will multiply it.
    /// </summary>
    private SparseSum<T>.Term[] Finish(LoopStage? stage)
    {
        if (stage is null)
        {
            return Closed;
        }

        if (finished.TryGetValue(stage, out var known))
        {
            return known;
        }

        var sum = new SparseSum<T>();
        foreach (var step in stage.Steps)
        {
            cancellation.ThrowIfCancellationRequested();
            if (stage.IsVertex)
            {
                AddTimesVertex(sum, step, Finish(step.Next));
            }
            else
            {
                AddTimesPropagator(sum, step, Finish(step.Next));
            }
        }

        return finished[stage] = stage.IsVertex ? sum.ToArray() : sum.ToSortedArray();
    }

    private void AddTimesVertex(SparseSum<T> target, LoopStep step, SparseSum<T>.Term[] rest)
    {
        var order = truncation.Couplings[Jet.Of(step.Symbol).Coupling].Operator.Order;
        var (jets, change, factor) = (-1, 0L, Whole.From<T>(step.Coefficient));
        foreach (var (key, coefficient) in rest)
        {
            // Terms with the same jets stand together, and their keys all change by the same amount.
            if (LoopKey.Jets(key) != jets)
            {
                if (LoopKey.Order(key) + order > highestOrder)
                {
                    return;
                }

                jets = LoopKey.Jets(key);
                change =
                    LoopKey.Pack(LoopKey.Order(key) + order, Jets.Times(jets, step.Symbol), 0, step.Tag)
                    - LoopKey.Pack(LoopKey.Order(key), jets, 0, 0);
            }

            target.Add(key + change, Whole.Times(coefficient, factor));
        }
    }

    private void AddTimesPropagator(SparseSum<T> target, LoopStep step, SparseSum<T>.Term[] rest)
    {
        var factor = Whole.From<T>(step.Coefficient);
        foreach (var (key, coefficient) in rest)
        {
            var product = LoopKey.WithPropagators(key, Propagators.Times(LoopKey.Propagators(key), step.Symbol));
            target.Add(product + step.Tag, Whole.Times(coefficient, factor));
        }
    }
}
