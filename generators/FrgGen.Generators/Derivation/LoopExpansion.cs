using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// Multiplies out Tr Ṙ Σ (−1)ᵏ G V G … V G for the probes of one flow, and averages over angles. The sum over all ways
/// to finish an open loop is computed once for each stage.
/// </summary>
internal sealed class LoopExpansion(
    Truncation truncation,
    FieldSpace space,
    LoopSteps steps,
    CancellationToken cancellation
)
{
    private static readonly SparseSum.Term[] Closed = [new(0, 1)];

    private readonly Dictionary<LoopStage, SparseSum.Term[]> finished = [];
    private readonly int highestOrder = truncation.Strict ? truncation.Order : int.MaxValue;

    public MonomialTable Jets { get; } = new();

    public MonomialTable Propagators { get; } = new();

    /// <summary>
    /// Adds a multiple of a probe's trace. Its terms are tagged with the index of a <see cref="Coefficient"/>'s
    /// numerator.
    /// </summary>
    public void AddTrace(SparseSum target, Probe probe, long factor)
    {
        foreach (var (start, count, countPerN) in space.Trace(probe.Legs))
        {
            var (stage, sign) = steps.StageOf(
                new OpenLoop(probe.Expansion, probe.Wanted, start, start, probe.Legs.ToEquatable()),
                isVertex: true
            );
            var regulated = new Propagator(space.Directions[start].Channel, 0).Symbol;
            foreach (var (key, coefficient) in Finish(stage))
            {
                var (above, factorsBelow) = probe.Expansion.Average(LoopKey.Tag(key));
                var value = checked(sign * factor * above * coefficient * space.LineWeight(start));
                var closed = LoopKey.WithPropagators(
                    key,
                    Propagators.Times(Propagators.Times(LoopKey.Propagators(key), regulated), regulated)
                );
                if (value != 0)
                {
                    target.Add(
                        LoopKey.WithTag(closed, Coefficient.IndexOf(factorsBelow, timesN: false)),
                        checked(count * value)
                    );
                }

                if (value != 0 && countPerN != 0)
                {
                    target.Add(
                        LoopKey.WithTag(closed, Coefficient.IndexOf(factorsBelow, timesN: true)),
                        checked(countPerN * value)
                    );
                }
            }
        }
    }

    /// <summary>
    /// The sum over all ways from a stage to the end of the loop. It is sorted by key where a vertex will multiply it.
    /// </summary>
    private SparseSum.Term[] Finish(LoopStage? stage)
    {
        if (stage is null)
        {
            return Closed;
        }

        if (finished.TryGetValue(stage, out var known))
        {
            return known;
        }

        var sum = new SparseSum();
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

    private void AddTimesVertex(SparseSum target, LoopStep step, SparseSum.Term[] rest)
    {
        var order = truncation.Couplings[Jet.Of(step.Symbol).Coupling].Operator.Order;
        var (jets, change) = (-1, 0L);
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

            target.Add(key + change, checked(coefficient * step.Coefficient));
        }
    }

    private void AddTimesPropagator(SparseSum target, LoopStep step, SparseSum.Term[] rest)
    {
        foreach (var (key, coefficient) in rest)
        {
            var product = LoopKey.WithPropagators(key, Propagators.Times(LoopKey.Propagators(key), step.Symbol));
            target.Add(product + step.Tag, checked(coefficient * step.Coefficient));
        }
    }
}
