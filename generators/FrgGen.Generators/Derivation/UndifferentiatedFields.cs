using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;

namespace FrgGen.Generators.Derivation;

/// <summary>
/// The part of a vertex without momenta: the legs that no differentiated field has taken act on the bare fields and on
/// F(ρ) (2ρ)ᵏ.
/// </summary>
internal sealed class UndifferentiatedFields
{
    private readonly FieldSpace space;
    private readonly Invariant invariant;
    private readonly int[] received;
    private readonly List<int> spare;
    private readonly long[] jets = new long[Jet.Orders];

    private UndifferentiatedFields(FieldSpace space, Invariant invariant, int[] received, List<int> spare) =>
        (this.space, this.invariant, this.received, this.spare) = (space, invariant, received, spare);

    /// <summary>The coefficient of each ρ-derivative of F.</summary>
    /// <param name="space">The directions.</param>
    /// <param name="invariant">What F multiplies.</param>
    /// <param name="received">The direction that each differentiated field has received.</param>
    /// <param name="spare">The directions of the other legs.</param>
    public static long[] Differentiate(FieldSpace space, Invariant invariant, int[] received, List<int> spare)
    {
        spare.Sort();
        var fields = new UndifferentiatedFields(space, invariant, received, spare);
        fields.FillPartner(0, 1);
        return fields.jets;
    }

    private void FillPartner(int field, long factor)
    {
        while (field < received.Length && !invariant.Vertices[field].HasBarePartner)
        {
            field++;
        }

        if (field == received.Length)
        {
            FillLoose(0, factor);
            return;
        }

        var vertex = invariant.Vertices[field];
        if (vertex.HasNullPartner)
        {
            if (space.Dot(received[field], space.NullVector) is not 0 and var overlap)
            {
                FillPartner(field + 1, checked(factor * overlap));
            }

            return;
        }
        Fill(
            factor,
            direction => space.Dot(received[field], vertex.Kind, direction, vertex.BareKind),
            (_, product) => FillPartner(field + 1, product)
        );
    }

    private void FillLoose(int index, long factor)
    {
        if (index == invariant.Loose.Count)
        {
            ActOnPower(invariant.LegsOnPower, factor);
            return;
        }

        var (first, second) = invariant.Loose[index];
        void Next(int direction, long product) => FillLoose(index + 1, product);
        if (second == Invariant.Bare)
        {
            Fill(factor, direction => space.Part(direction, first), Next);
        }
        else
        {
            Fill(
                factor,
                _ => 1,
                (left, product) => Fill(product, right => space.Dot(left, first, right, second), Next)
            );
        }
    }

    /// <summary>So many legs, in any order, each take one factor n·φ. The other factors are 1, as φ is.</summary>
    private void ActOnPower(int legs, long factor)
    {
        if (legs == 0)
        {
            ActOnRho(0, factor);
            return;
        }

        TakeLeg(
            factor,
            direction => space.Dot(direction, space.NullVector),
            (_, product) => ActOnPower(legs - 1, product)
        );
    }

    /// <summary>One ρ-derivative takes a leg's overlap with the background, or that of two legs.</summary>
    private void ActOnRho(int derivatives, long factor)
    {
        if (spare.Count == 0)
        {
            for (var onPower = 0; onPower <= Math.Min(invariant.PhiSquared, derivatives); onPower++)
            {
                var ways =
                    Combinatorics.Binomial(derivatives, onPower)
                    * Combinatorics.Falling(invariant.PhiSquared, onPower)
                    * (1L << onPower);
                var left = Combinatorics.Power(
                    space.Dot(FieldSpace.Radial, FieldSpace.Radial),
                    invariant.PhiSquared - onPower
                );
                jets[derivatives - onPower] = checked(jets[derivatives - onPower] + (factor * ways * left));
            }

            return;
        }

        var last = spare[spare.Count - 1];
        spare.RemoveAt(spare.Count - 1);
        Fill(factor, direction => space.Dot(last, direction), (_, product) => ActOnRho(derivatives + 1, product));
        spare.Add(last);
    }

    /// <summary>
    /// A bare field is the background, or takes one of the spare legs. Each choice with a weight goes on with its
    /// direction and the product.
    /// </summary>
    private void Fill(long factor, Func<int, long> weightOf, Action<int, long> goOn)
    {
        if (weightOf(FieldSpace.Radial) is not 0 and var ofBackground)
        {
            goOn(FieldSpace.Radial, checked(factor * ofBackground));
        }

        TakeLeg(factor, weightOf, goOn);
    }

    private void TakeLeg(long factor, Func<int, long> weightOf, Action<int, long> goOn)
    {
        for (var first = 0; first < spare.Count; )
        {
            var direction = spare[first];
            var count = spare.LastIndexOf(direction) + 1 - first;
            if (weightOf(direction) is not 0 and var weight)
            {
                spare.RemoveAt(first);
                goOn(direction, checked(factor * weight * count));
                spare.Insert(first, direction);
            }

            first += count;
        }
    }
}
