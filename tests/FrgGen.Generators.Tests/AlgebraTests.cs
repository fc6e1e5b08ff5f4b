using CsCheck;
using FrgGen.Generators.Algebra;
using FrgGen.Testing;

namespace FrgGen.Generators.Tests;

public class AlgebraTests
{
    private static readonly Gen<Rational> Fractions = Gen.Select(
        Gen.Long[-1_000_000_000_000, 1_000_000_000_000],
        Gen.Int[1, 1000],
        (above, below) => new Rational(above, below)
    );
    private static readonly Gen<(int[] Symbols, long Coefficient)[]> Polynomials = Gen.Select(
        Gen.Int[0, 3].Array[0, 3],
        Gen.Long[-9, 9]
    ).Array[0, 12];

    [Fact]
    public void Fractions_form_a_field() =>
        Gen.Select(Fractions, Fractions, Fractions)
            .Check(500, sample =>
            {
                var (a, b, c) = sample;
                Assert.Equal(a * (b + c), (a * b) + (c * a));
                Assert.Equal(a - b - c, a - (b + c));
                Assert.Equal(a, b.IsZero ? a : a / b * b);
            });

    [Fact]
    public void The_product_of_two_polynomials_has_the_product_of_their_values() =>
        Gen.Select(Polynomials, Polynomials, Gen.Long[-5, 5].Array[4])
            .Check(500, sample =>
            {
                var (left, right, point) = sample;
                long Value(IEnumerable<int> symbols) =>
                    symbols.Aggregate(1L, (product, symbol) => product * point[symbol]);
                var (monomials, product) = (new MonomialTable(), new SparseSum<long>());
                foreach (var (a, b) in left.SelectMany(a => right.Select(b => (a, b))))
                {
                    product.Add(
                        b.Symbols.Aggregate(monomials.Intern([.. a.Symbols]), monomials.Times),
                        a.Coefficient * b.Coefficient
                    );
                }

                var terms = product.ToArray();
                Assert.Equal(
                    left.Sum(term => term.Coefficient * Value(term.Symbols))
                        * right.Sum(term => term.Coefficient * Value(term.Symbols)),
                    terms.Sum(term => term.Coefficient * Value(monomials[(int)term.Key]))
                );
                Assert.Equal(
                    terms.Length,
                    terms
                        .Where(term => term.Coefficient != 0)
                        .DistinctBy(term => string.Join(',', monomials[(int)term.Key].Order()))
                        .Count()
                );
            });

    [Fact]
    public void A_sum_that_overflows_throws()
    {
        var sum = new SparseSum<long>();
        sum.Add(1, long.MaxValue);
        Assert.Throws<OverflowException>(() => sum.Add(1, 1));
    }

    [Fact]
    public void A_number_that_does_not_fit_its_bits_throws()
    {
        var field = new BitField(0, 5).Next(3);
        Assert.Equal(7, field.Read(field.Pack(7) | 31));
        Assert.Throws<OverflowException>(() => field.Pack(8));
        Assert.Throws<OverflowException>(() => field.Pack(-1));
        Assert.Throws<OverflowException>(() => field.Next(56));
    }

    [Fact]
    public void A_column_is_either_isolated_or_part_of_a_relation() =>
        Gen.Int[-2, 2]
            .Array[4]
            .Array[0, 5]
            .Check(500, matrix =>
            {
                var space = new RowSpace(4);
                var accepted = matrix
                    .Select(row => Array.ConvertAll(row, value => (Rational)value))
                    .Where(space.Add)
                    .ToList();
                static Rational Dot(IEnumerable<Rational> a, IEnumerable<Rational> b) =>
                    a.Zip(b, (x, y) => x * y).Aggregate((Rational)0, (x, y) => x + y);
                for (var column = 0; column < 4; column++)
                {
                    if (space.Isolate(column) is { } weights)
                    {
                        Assert.Equal(
                            Enumerable.Range(0, 4).Select(j => (Rational)(j == column ? 1 : 0)),
                            Enumerable.Range(0, 4).Select(j => Dot(weights, accepted.Select(row => row[j])))
                        );
                        continue;
                    }

                    var relation = space.NullVector(column);
                    Assert.False(relation[column].IsZero);
                    Assert.All(matrix, row => Assert.True(Dot(relation, row.Select(value => (Rational)value)).IsZero));
                }
            });
}
