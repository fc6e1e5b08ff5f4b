using System.Numerics;

namespace FrgGen.Generators.Algebra;

/// <summary>A small square matrix of fractions.</summary>
internal sealed class RationalMatrix
{
    private readonly Rational[][] rows;

    public RationalMatrix(int size, Func<int, int, Rational> entry) =>
        rows = [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => entry(i, j)).ToArray())];

    public bool IsZero => rows.All(row => row.All(value => value.IsZero));

    public bool IsSymmetric => (this - new RationalMatrix(Size, (i, j) => rows[j][i])).IsZero;

    private int Size => rows.Length;

    public static RationalMatrix operator +(RationalMatrix a, RationalMatrix b) =>
        new(a.Size, (i, j) => a.rows[i][j] + b.rows[i][j]);

    public static RationalMatrix operator -(RationalMatrix a, RationalMatrix b) =>
        new(a.Size, (i, j) => a.rows[i][j] - b.rows[i][j]);

    public static RationalMatrix operator *(Rational factor, RationalMatrix a) =>
        new(a.Size, (i, j) => factor * a.rows[i][j]);

    public static RationalMatrix operator *(RationalMatrix a, RationalMatrix b) =>
        new(a.Size, (i, j) => Dot(a.rows[i], [.. b.rows.Select(row => row[j])]));

    public static RationalMatrix Identity(int size) => new(size, (i, j) => i == j ? 1 : 0);

    /// <summary>The multiple whose entries are whole numbers with no common factor.</summary>
    public RationalMatrix InWholeNumbers() => 1 / Rational.Content(rows.SelectMany(row => row)) * this;

    /// <summary>
    /// The projectors on the eigenspaces of a symmetric matrix of whole numbers. Null if an eigenvalue is irrational.
    /// </summary>
    public List<RationalMatrix>? Eigenspaces()
    {
        var identity = Identity(Size);
        var values = WholeEigenvalues();
        return values?.ConvertAll(value =>
            values
                .Where(other => other != value)
                .Aggregate(identity, (product, other) =>
                    new Rational(1, value - other) * product * (this - ((Rational)other * identity))
                )
        );
    }

    /// <summary>
    /// An orthogonal basis of what the rows span, each vector in whole numbers with no common factor.
    /// </summary>
    public List<long[]> OrthogonalRows()
    {
        var basis = new List<Rational[]>();
        foreach (var row in rows)
        {
            var rest = basis.Aggregate(row, (vector, known) =>
                [.. vector.Zip(known, (a, b) => a - (Dot(row, known) / Dot(known, known) * b))]
            );
            basis.AddRange(rest.All(value => value.IsZero) ? [] : [rest]);
        }

        return basis.ConvertAll(vector =>
            Array.ConvertAll(vector, value => (long)(value / Rational.Content(vector)).Numerator)
        );
    }

    private static Rational Dot(Rational[] a, Rational[] b)
    {
        Rational sum = 0;
        for (var i = 0; i < a.Length; i++)
        {
            sum = a[i].IsZero || b[i].IsZero ? sum : sum + (a[i] * b[i]);
        }

        return sum;
    }

    /// <summary>Horner's rule: the quotient by x − root, and the value there.</summary>
    private static (List<BigInteger> Quotient, BigInteger Value) Divide(List<BigInteger> polynomial, BigInteger root)
    {
        var (quotient, value) = (new List<BigInteger>(), BigInteger.Zero);
        foreach (var coefficient in polynomial)
        {
            quotient.Add(value = (value * root) + coefficient);
        }

        return (quotient.GetRange(0, quotient.Count - 1), value);
    }

    /// <summary>
    /// All roots are real, so Newton's method from above never passes the largest. A rational one is whole, and whole
    /// steps land on it.
    /// </summary>
    private List<BigInteger>? WholeEigenvalues()
    {
        var (polynomial, roots) = (CharacteristicPolynomial(), new List<BigInteger>());
        var x = rows.Max(row => row.Aggregate(BigInteger.Zero, (sum, value) => sum + value.Abs.Numerator));
        while (polynomial.Count > 1)
        {
            var (quotient, value) = Divide(polynomial, x);
            var slope = Divide(quotient, x).Value;
            if (value.IsZero)
            {
                polynomial = quotient;
                roots.AddRange(roots.Contains(x) ? [] : [x]);
            }
            else if (value < 0 || slope <= 0)
            {
                return null;
            }
            else
            {
                x -= BigInteger.Max(1, value / slope);
            }
        }

        return roots;
    }

    /// <summary>By Faddeev and LeVerrier, with the leading coefficient first.</summary>
    private List<BigInteger> CharacteristicPolynomial()
    {
        List<BigInteger> coefficients = [1];
        var power = Identity(Size);
        for (var k = 1; k <= Size; k++)
        {
            var product = this * power;
            var share = Enumerable.Range(0, Size).Aggregate((Rational)0, (trace, i) => trace + product.rows[i][i]) / k;
            coefficients.Add(-share.Numerator);
            power = product - (share * Identity(Size));
        }

        return coefficients;
    }
}
