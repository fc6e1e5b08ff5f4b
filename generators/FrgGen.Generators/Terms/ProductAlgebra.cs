using System.Globalization;
using System.Numerics;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;

namespace FrgGen.Generators.Terms;

/// <summary>Multiplies out sums of products, within the limits.</summary>
internal sealed class ProductAlgebra(FieldContent content)
{
    private static readonly BigInteger LargestNumber = BigInteger.Pow(10, Limits.Digits);
    private int summedIndices;

    public List<Product> Checked(IEnumerable<Product> sum, TextRange range)
    {
        var mostSummands = content.IsDeclared ? Limits.DeclaredMonomials : Limits.Monomials;
        var result = new List<Product>();
        foreach (var product in sum)
        {
            result.Add(product);
            var excess =
                product.Order > content.HighestOrder
                    ? $"A term may hold {content.HighestOrder} derivatives at most with Symmetry.{content.Symmetry}."
                : product.Fields.Count + (2 * Math.Abs(product.RhoPower)) > Limits.Fields
                    ? $"A term may hold {Limits.Fields} fields at most, with rho counted as two."
                : result.Count > mostSummands ? $"A term may multiply out to {mostSummands} summands at most."
                : BigInteger.Max(product.Coefficient.Abs.Numerator, product.Coefficient.Denominator) > LargestNumber
                    ? $"A number may have {Limits.Digits} digits at most."
                : null;
            if (excess is not null)
            {
                throw new FaultException(Rule.Limit, excess, range);
            }
        }

        return content.IsDeclared ? Combined(result) : result;
    }

    /// <summary>A copy of a sum with no open index, whose indices can clash with none that it meets.</summary>
    public List<Product> WithNewIndices(List<Product> sum) => sum.ConvertAll(product => Copy(product, null));

    public List<Product> Multiply(List<Product> left, List<Product> right, TextRange range) =>
        Checked(
            left.SelectMany(a =>
                right.Select(b =>
                    a.Function is not null && b.Function is not null
                        ? throw new FaultException(
                            Rule.NotLinear,
                            "The coefficient must be linear in the functions, but this multiplies two of them.",
                            range
                        )
                        : new Product(
                            a.Coefficient * b.Coefficient,
                            a.Function ?? b.Function,
                            a.RhoPower + b.RhoPower,
                            [.. a.Fields, .. b.Fields]
                        )
                )
            ),
            range
        );

    public static List<Product> Invert(List<Product> sum, TextRange range)
    {
        if (sum.Any(product => product.Function is not null))
        {
            throw new FaultException(
                Rule.NotLinear,
                "The coefficient must be linear in the functions, but this divides by one.",
                range
            );
        }

        if (sum.Any(product => product.Fields.Count > 0 || product.RhoPower != sum[0].RhoPower))
        {
            throw new FaultException(Rule.Syntax, "Only a number or a power of rho can divide.", range);
        }

        var total = sum.Aggregate((Rational)0, (value, product) => value + product.Coefficient);
        return total.IsZero
            ? throw new FaultException(Rule.Singular, "This divides by zero.", range)
            : [new Product(1 / total, null, -sum[0].RhoPower, [])];
    }

    /// <summary>
    /// A square contracts the open indices of its base with those of a copy; higher powers are products of squares.
    /// </summary>
    public List<Product> Power(List<Product> sum, int exponent, TextRange range)
    {
        sum = exponent < 0 ? Invert(sum, range) : sum;
        List<Product> result = [Product.One];
        var open = new Dictionary<string, string>();
        for (var copy = 0; copy < Math.Abs(exponent); copy++)
        {
            if (copy % 2 == 0)
            {
                open = [];
            }

            var unpaired = copy % 2 == 0 && copy == Math.Abs(exponent) - 1;
            result = Multiply(result, [.. sum.Select(product => Copy(product, unpaired ? null : open))], range);
        }

        return result;
    }

    /// <summary>The product rule, with ∂ρ = φ·∂φ.</summary>
    public List<Product> Differentiate(List<Product> sum, IndexUse index, TextRange range)
    {
        if (
            sum.Exists(product => product.Function is not null)
            || sum.TrueForAll(product =>
                product.Fields.All(field => Spinor.IsMatrix(field.Kind)) && product.RhoPower == 0
            )
        )
        {
            throw new FaultException(
                Rule.Syntax,
                "A derivative acts on phi, rho or another derivative, not on a function or a number.",
                range
            );
        }

        return Checked(sum.SelectMany(product => Differentiate(product, index)), range);
    }

    private IEnumerable<Product> Differentiate(Product product, IndexUse index)
    {
        foreach (
            var i in Enumerable.Range(0, product.Fields.Count).Where(i => !Spinor.IsMatrix(product.Fields[i].Kind))
        )
        {
            var fields = product.Fields.ToArray();
            fields[i] = fields[i] with { Derivatives = [index, .. fields[i].Derivatives] };
            yield return product with
            {
                Fields = fields,
            };
        }

        for (var kind = 0; kind < content.Fields.Count && product.RhoPower != 0; kind++)
        {
            IndexUse? component = content.Fields[kind].IsVector ? new IndexUse(Fresh(), index.Range) : null;
            Field[] fields = [.. product.Fields, new(kind, component, []), new(kind, component, [index])];
            yield return new Product(product.Coefficient * product.RhoPower, null, product.RhoPower - 1, fields);
        }
    }

    /// <summary>
    /// Adds up like summands. With several fields, the powers of a definition would otherwise have thousands.
    /// </summary>
    private static List<Product> Combined(List<Product> sum)
    {
        // A summed component is known by the kind of field at its other end, and all other indices by name.
        static string Factor(Field field, Product product)
        {
            var ends = product
                .Fields.Where(other => field.Component is not null && other.Component?.Name == field.Component?.Name)
                .ToList();
            var isPlainPair =
                ends.Count == 2
                && field.Component!.Value.Name[0] == '#'
                && ends.TrueForAll(end => end.Derivatives.Count == 0);
            var component = isPlainPair ? $"#({ends[0].Kind + ends[1].Kind})" : field.Component?.Name;
            return $"{field.Kind} {component} {string.Join(",", field.Derivatives.Select(index => index.Name))}";
        }

        var like = sum.GroupBy(product =>
            (
                product.Function,
                product.RhoPower,
                string.Join(
                    ";",
                    product.Fields.Select(field => Factor(field, product)).OrderBy(text => text, StringComparer.Ordinal)
                )
            )
        );
        return
        [
            .. like.Select(same =>
                same.First() with
                {
                    Coefficient = same.Aggregate((Rational)0, (total, product) => total + product.Coefficient),
                }
            ),
        ];
    }

    /// <summary>
    /// Gives summed indices new names, and open ones the names shared with the other half of the square, if there is
    /// one.
    /// </summary>
    private Product Copy(Product product, Dictionary<string, string>? open)
    {
        var names = new Dictionary<string, string>();
        foreach (var uses in product.Indices)
        {
            names[uses.Key] = uses.Count() switch
            {
                1 when open is null => uses.Key,
                1 => open.TryGetValue(uses.Key, out var shared) ? shared : open[uses.Key] = Fresh(),
                2 => Fresh(),
                _ => throw Overused(uses),
            };
        }

        return product with
        {
            Fields =
            [
                .. product.Fields.Select(field => field.Rename(index => index with { Name = names[index.Name] })),
            ],
        };
    }

    public static FaultException Overused(IGrouping<string, IndexUse> uses) =>
        new(
            Rule.Index,
            $"The index '{uses.Key}' is used {uses.Count()} times. A sum joins exactly two; "
                + $"give the others a new letter.",
            uses.OrderBy(use => use.Range.Start).ElementAt(2).Range
        );

    private string Fresh() => "#" + (++summedIndices).ToString(CultureInfo.InvariantCulture);
}
