using System.Numerics;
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
    private readonly BigInteger[] jets = new BigInteger[Jet.Orders];

    private UndifferentiatedFields(FieldSpace space, Invariant invariant, int[] received, List<int> spare) =>
        (this.space, this.invariant, this.received, this.spare) = (space, invariant, received, spare);

    /// <summary>The coefficient of each ρ-derivative of F.</summary>
    /// <param name="space">The directions.</param>
    /// <param name="invariant">What F multiplies.</param>
    /// <param name="received">The direction that each differentiated field has received.</param>
    /// <param name="spare">The directions of the other legs.</param>
    public static BigInteger[] Differentiate(FieldSpace space, Invariant invariant, int[] received, List<int> spare)
    {
        spare.Sort();
        var fields = new UndifferentiatedFields(space, invariant, received, spare);
        fields.FillPartner(0, 1);
        return fields.jets;
    }

    /// <summary>A bare field is the background, or takes the last of some equal legs that are left.</summary>
    private static IEnumerable<(int Direction, int Count, long Left)> Choices(int[] legs, long left)
    {
        yield return (FieldSpace.Radial, 1, left);
        for (var i = 0; i < legs.Length; i++)
        {
            var isFollowed = (left & (2L << i)) != 0 && legs[i + 1] == legs[i];
            if ((left & (1L << i)) != 0 && !isFollowed)
            {
                yield return (legs[i], i + 1 - Array.IndexOf(legs, legs[i]), left - (1L << i));
            }
        }
    }

    private static void AddWay(SparseSum<BigInteger> ways, long left, BigInteger product, long weight)
    {
        if (weight != 0)
        {
            ways.Add(left, product * weight);
        }
    }

    private void FillPartner(int field, BigInteger factor)
    {
        while (field < received.Length && !invariant.Vertices[field].HasBarePartner)
        {
            field++;
        }

        if (field == received.Length)
        {
            FillLoose(factor);
            return;
        }

        var vertex = invariant.Vertices[field];
        if (vertex.HasNullPartner)
        {
            if (space.Dot(received[field], space.NullVector) is not 0 and var overlap)
            {
                FillPartner(field + 1, factor * overlap);
            }

            return;
        }
        Fill(
            factor,
            direction => space.Dot(received[field], vertex.Kind, direction, vertex.BareKind),
            (_, product) => FillPartner(field + 1, product)
        );
    }

    /// <summary>
    /// An operator far from the background has many loose factors, and the ways to give them legs grow exponentially.
    /// So the ways are summed after each factor, by the set of legs that is left: bit i stands for spare leg i.
    /// </summary>
    private void FillLoose(BigInteger factor)
    {
        if (invariant.Loose.Count == 0)
        {
            ActOnPower(invariant.LegsOnPower, factor);
            return;
        }

        int[] legs = [.. spare];
        SparseSum<BigInteger>.Term[] ways = [new((1L << legs.Length) - 1, factor)];
        foreach (var (first, second) in invariant.Loose)
        {
            var next = new SparseSum<BigInteger>();
            foreach (var (left, product) in ways)
            {
                foreach (var one in Choices(legs, left))
                {
                    if (second == Invariant.Bare)
                    {
                        AddWay(next, one.Left, product, one.Count * space.Part(one.Direction, first));
                        continue;
                    }

                    foreach (var other in Choices(legs, one.Left))
                    {
                        var overlap = space.Dot(one.Direction, first, other.Direction, second);
                        AddWay(next, other.Left, product, checked(one.Count * other.Count * overlap));
                    }
                }
            }

            ways = next.ToArray();
        }

        foreach (var (left, product) in ways)
        {
            spare.Clear();
            spare.AddRange(legs.Where((_, i) => (left & (1L << i)) != 0));
            ActOnPower(invariant.LegsOnPower, product);
        }

        spare.Clear();
        spare.AddRange(legs);
    }

    /// <summary>So many legs, in any order, each take one factor n·φ. The other factors are 1, as φ is.</summary>
    private void ActOnPower(int legs, BigInteger factor)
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
    private void ActOnRho(int derivatives, BigInteger factor)
    {
        if (spare.Count == 0)
        {
            for (var onPower = 0; onPower <= Math.Min(invariant.PhiSquared, derivatives); onPower++)
            {
                var ways =
                    Combinatorics.Binomial(derivatives, onPower)
                    * Combinatorics.Falling(invariant.PhiSquared, onPower)
                    * (1L << onPower);
                var left = BigInteger.Pow(
                    space.Dot(FieldSpace.Radial, FieldSpace.Radial),
                    invariant.PhiSquared - onPower
                );
                jets[derivatives - onPower] += factor * ways * left;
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
    private void Fill(BigInteger factor, Func<int, long> weightOf, Action<int, BigInteger> goOn)
    {
        if (weightOf(FieldSpace.Radial) is not 0 and var ofBackground)
        {
            goOn(FieldSpace.Radial, factor * ofBackground);
        }

        TakeLeg(factor, weightOf, goOn);
    }

    private void TakeLeg(BigInteger factor, Func<int, long> weightOf, Action<int, BigInteger> goOn)
    {
        for (var first = 0; first < spare.Count; )
        {
            var direction = spare[first];
            var count = spare.LastIndexOf(direction) + 1 - first;
            if (weightOf(direction) is not 0 and var weight)
            {
                spare.RemoveAt(first);
                goOn(direction, factor * checked(weight * count));
                spare.Insert(first, direction);
            }

            first += count;
        }
    }
}
