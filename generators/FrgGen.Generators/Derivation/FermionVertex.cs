using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Terms;

namespace FrgGen.Generators.Derivation;

/// <summary>A summand of a vertex with two fermions, and the product of <see cref="Clifford"/> generators in it.</summary>
internal readonly record struct FermionTerm(VertexTerm Scalar, EquatableArray<int> Matrices);

/// <summary>The functional derivative of the ansatz by ψ̄, ψ and any φs, in a uniform background with no fermions.</summary>
internal sealed class FermionVertex
{
    private static readonly Leg Background = new(FieldSpace.Radial, default);
    private static readonly Expansion Momenta = Expansion.ByTrialMomenta;

    private readonly FieldSpace space;
    private readonly Leg[] legs;
    private readonly long wanted;

    private FermionVertex(FieldSpace space, Leg[] legs, long wanted) =>
        (this.space, this.legs, this.wanted) = (space, legs, wanted);

    /// <summary>Differentiates the couplings that the filter accepts, treating each as a function of ρ.</summary>
    public static FermionTerm[] Of(
        FieldSpace space,
        Leg[] legs,
        long wanted,
        IReadOnlyList<Coupling> couplings,
        Func<Coupling, bool> filter
    )
    {
        var vertex = new FermionVertex(space, legs, wanted);
        return
        [
            .. from c in Enumerable.Range(0, couplings.Count)
            where couplings[c].IsFermionic && filter(couplings[c])
            from summand in couplings[c].Operator.WholeSummands
            from term in vertex.Terms(c, summand.Invariant)
            group term.Scalar.Coefficient * summand.Factor by (
                term.Scalar.Symbol,
                term.Scalar.Powers,
                term.Matrices
            ) into same
            let coefficient = same.Aggregate(BigInteger.Add)
            where !coefficient.IsZero
            select new FermionTerm(new(same.Key.Symbol, same.Key.Powers, coefficient), same.Key.Matrices),
        ];
    }

    /// <summary>The vertex as it enters a loop.</summary>
    public static FermionTerm[] InLoop(FieldSpace space, Leg[] legs, long wanted, IReadOnlyList<Coupling> couplings) =>
        Array.FindAll(Of(space, legs, wanted, couplings, coupling => coupling.Kind != CouplingKind.Missing), term =>
            Vertex.Exists(term.Scalar, couplings)
        );

    /// <summary>The summands of a vertex times a blade, with further generators to the left of both.</summary>
    public static IEnumerable<VertexTerm> Between(
        FieldSpace space,
        IEnumerable<int> left,
        IEnumerable<FermionTerm> vertex,
        long blade
    ) =>
        from term in vertex
        from product in Clifford.Times(space, left.Concat(term.Matrices), new(blade, term.Scalar.Powers, 1))
        select new VertexTerm(
            term.Scalar.Symbol,
            product.Powers,
            term.Scalar.Coefficient * product.Coefficient,
            product.Blade
        );

    private IEnumerable<FermionTerm> Terms(int coupling, Invariant invariant)
    {
        var factors = invariant.Bilinear!.Factors;
        var bosons = legs.Where(leg => !leg.IsFermion).ToList();
        foreach (var (given, spare) in Assignments(factors, 0, bosons))
        {
            var ofCoefficient = UndifferentiatedFields.Differentiate(
                space,
                Invariant.One with
                {
                    PhiSquared = invariant.PhiSquared,
                },
                [],
                spare.ConvertAll(leg => leg.Direction)
            );
            foreach (var (matrices, powers, factor) in Contractions(factors, given))
            {
                for (var order = 0; order < ofCoefficient.Length; order++)
                {
                    if (!ofCoefficient[order].IsZero)
                    {
                        yield return new(
                            new(new Jet(coupling, order).Symbol, powers, factor * ofCoefficient[order]),
                            matrices.ToEquatable()
                        );
                    }
                }
            }
        }
    }

    /// <summary>
    /// The ways to give each factor from some place on a leg, with the legs that are left for the coefficient. A φ with no
    /// derivative may be the background instead.
    /// </summary>
    private IEnumerable<(Leg[] Given, List<Leg> Spare)> Assignments(
        EquatableArray<BilinearFactor> factors,
        int place,
        List<Leg> bosons
    )
    {
        if (place == factors.Count)
        {
            return [([], bosons)];
        }

        var (kind, _, derivatives) = factors[place];
        var choices = kind switch
        {
            Spinor.Psi => [(legs.First(leg => leg.Direction == FieldSpace.Psi), bosons)],
            Spinor.PsiBar => [(legs.First(leg => leg.Direction == FieldSpace.PsiBar), bosons)],
            Spinor.Gamma or Spinor.Tau => [(Background, bosons)],
            _ => bosons
                .Select((leg, i) => (leg, bosons.Where((_, other) => other != i).ToList()))
                .Concat(derivatives.Count == 0 ? [(Background, bosons)] : []),
        };
        return from choice in choices
            from rest in Assignments(factors, place + 1, choice.Item2)
            select ((Leg[])[choice.Item1, .. rest.Given], rest.Spare);
    }

    /// <summary>Sums over each index, once every field has its leg. The matrices stay in their order.</summary>
    private List<(int[] Matrices, long Powers, long Factor)> Contractions(
        EquatableArray<BilinearFactor> factors,
        Leg[] given
    )
    {
        var fields = Enumerable.Range(0, factors.Count).Where(i => !Spinor.IsMatrix(factors[i].Kind)).ToList();
        var momenta = fields
            .SelectMany(i => factors[i].Derivatives.Select(index => (index, i)))
            .ToLookup(use => use.index, use => given[use.i]);
        var directions = fields
            .Where(i => factors[i].Component >= 0)
            .ToLookup(i => factors[i].Component, i => given[i].Direction);
        List<(int[] Matrices, long Powers, long Factor)> sum = [([], 0, 1)];
        void Multiply(IEnumerable<(int[] Matrices, long Powers, long Factor)> next) =>
            sum = [
                .. from left in sum
                from right in next
                where right.Factor != 0 && Expansion.Fits(left.Powers + right.Powers, wanted)
                select (
                    (int[])[.. left.Matrices, .. right.Matrices],
                    left.Powers + right.Powers,
                    checked(left.Factor * right.Factor)
                ),
            ];

        foreach (var pair in directions.Where(ends => ends.Count() == 2))
        {
            Multiply([([], 0, space.Dot(pair.First(), pair.Last()))]);
        }

        // Each pair of derivatives gives (i p)·(i p′).
        foreach (var pair in momenta.Where(ends => ends.Count() == 2))
        {
            Multiply(
                Momenta
                    .Dot(pair.First(), pair.Last())
                    .Select(part => (Array.Empty<int>(), part.Powers, -part.Coefficient))
            );
        }

        foreach (var (kind, index, _) in factors.Where(factor => Spinor.IsMatrix(factor.Kind)))
        {
            Multiply(
                kind == Spinor.Tau
                    ? [([Clifford.Tau(directions[index].First())], 0, 1)]
                    : Clifford
                        .Slashed(momenta[index].First())
                        .Select(part => (new[] { part.Generator }, part.Powers, part.Coefficient))
            );
        }

        return sum;
    }
}
