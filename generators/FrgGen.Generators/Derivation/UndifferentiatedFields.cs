using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The part of a vertex without momenta: the legs that no differentiated field has taken act on the bare fields and on F(ρ) (2ρ)ᵏ.
/// </summary>
internal sealed class UndifferentiatedFields
{
    private readonly int[] slots;
    private readonly int phiSquared;
    private readonly List<int> spare;
    private readonly long[] jets = new long[Jet.Orders];

    private UndifferentiatedFields(int[] slots, int phiSquared, List<int> spare) => (this.slots, this.phiSquared, this.spare) = (slots, phiSquared, spare);

    /// <summary>The coefficient of each ρ-derivative of F.</summary>
    /// <param name="invariant">What F multiplies.</param>
    /// <param name="received">The direction that each differentiated field has received.</param>
    /// <param name="spare">The directions of the other legs.</param>
    public static long[] Differentiate(Invariant invariant, int[] received, List<int> spare)
    {
        spare.Sort();
        var fields = new UndifferentiatedFields(Array.ConvertAll(invariant.BareSlots, field => received[field]), invariant.PhiSquared, spare);
        fields.FillSlot(0, 1);
        return fields.jets;
    }

    /// <summary>A bare field is the background, or takes a spare leg.</summary>
    private void FillSlot(int slot, long factor)
    {
        if (factor == 0)
        {
            return;
        }

        if (slot == slots.Length)
        {
            ActOnRho(0, factor);
            return;
        }

        FillSlot(slot + 1, checked(factor * FieldSpace.Dot(slots[slot], FieldSpace.Radial)));
        TakeEach((direction, ways) => FillSlot(slot + 1, checked(factor * ways * FieldSpace.Dot(slots[slot], direction))));
    }

    /// <summary>One ρ-derivative takes a leg's overlap with the background, or that of two legs.</summary>
    private void ActOnRho(int derivatives, long factor)
    {
        if (factor == 0)
        {
            return;
        }

        if (spare.Count == 0)
        {
            for (var onPower = 0; onPower <= Math.Min(phiSquared, derivatives); onPower++)
            {
                var ways = Combinatorics.Binomial(derivatives, onPower) * Combinatorics.Falling(phiSquared, onPower) * (1L << onPower);
                jets[derivatives - onPower] = checked(jets[derivatives - onPower] + (factor * ways));
            }

            return;
        }

        var last = spare[spare.Count - 1];
        spare.RemoveAt(spare.Count - 1);
        ActOnRho(derivatives + 1, checked(factor * FieldSpace.Dot(last, FieldSpace.Radial)));
        TakeEach((direction, ways) => ActOnRho(derivatives + 1, checked(factor * ways * FieldSpace.Dot(last, direction))));
        spare.Add(last);
    }

    /// <summary>For each direction among the spare legs, calls an action with one such leg removed, and with their number.</summary>
    private void TakeEach(Action<int, int> action)
    {
        for (var first = 0; first < spare.Count; )
        {
            var direction = spare[first];
            var count = spare.LastIndexOf(direction) + 1 - first;
            spare.RemoveAt(first);
            action(direction, count);
            spare.Insert(first, direction);
            first += count;
        }
    }
}
