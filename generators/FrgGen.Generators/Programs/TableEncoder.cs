using System.Numerics;
using System.Text;
using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>
/// Writes the terms of a large model as a stream of whole numbers. docs/developers/generator.md gives the format.
/// </summary>
internal sealed class TableEncoder(FlowEquations equations)
{
    private const int LineLength = 160;
    private readonly StringBuilder text = new();

    /// <summary>The propagator symbols that occur; the table refers to them by position.</summary>
    public List<int> Symbols { get; } =
    [.. equations.Integrals.SelectMany(integral => integral.Propagators).Distinct().OrderBy(symbol => symbol)];

    /// <summary>The jets that occur; the table refers to them by position.</summary>
    public List<int> Jets { get; } =
    [.. equations.Betas.SelectMany(beta => beta).SelectMany(term => term.Jets).Distinct().OrderBy(symbol => symbol)];

    public string Encode(int loopVariables)
    {
        Write(Symbols.Count);
        Write(loopVariables);
        Write(Jets.Count);
        var positions = WriteIntegrals();
        var coefficients = WriteCoefficients();
        Write(equations.Betas.Count);
        foreach (var beta in equations.Betas)
        {
            WriteBeta(beta, positions, coefficients);
        }

        return text.ToString();
    }

    /// <summary>
    /// The products of propagators depth first, so that a stack holds their parents. Returns the integrals' new order.
    /// </summary>
    private int[] WriteIntegrals()
    {
        var tree = new ProductTree(equations.Integrals.Select(integral => integral.Propagators));
        var children = Enumerable.Range(0, tree.Nodes.Count).ToLookup(node => tree.Nodes[node].Parent);
        var integrals = Enumerable
            .Range(0, equations.Integrals.Count)
            .ToLookup(i => tree.IndexOf(equations.Integrals[i].Propagators));
        var positions = new int[equations.Integrals.Count];
        var written = 0;

        void Visit(int parent, int depth)
        {
            foreach (var node in children[parent])
            {
                Write(depth);
                Write(Symbols.IndexOf(tree.Nodes[node].Symbol));
                Write(integrals[node].Count());
                foreach (var i in integrals[node].OrderBy(i => equations.Integrals[i].YPower))
                {
                    Write(equations.Integrals[i].YPower);
                    positions[i] = written++;
                }

                Visit(node, depth + 1);
            }
        }

        Write(tree.Nodes.Count - 1);
        Visit(0, 0);
        return positions;
    }

    private Dictionary<Coefficient, int> WriteCoefficients()
    {
        var index = new Dictionary<Coefficient, int>();
        var distinct = equations
            .Betas.SelectMany(beta => beta)
            .SelectMany(term => term.Integrals)
            .Select(entry => entry.Coefficient)
            .Distinct()
            .ToList();
        Write(distinct.Count);
        foreach (var coefficient in distinct)
        {
            index[coefficient] = index.Count;
            Write(coefficient.Scale.Denominator);
            var used = coefficient.Numerators.Reverse().SkipWhile(numerator => numerator == 0).Count();
            Write(used);
            for (var i = 0; i < used; i++)
            {
                var numerator = coefficient.Numerators[i] * coefficient.Scale.Numerator;
                Write(numerator.Sign < 0 ? 1 - (2 * numerator) : 2 * numerator);
            }
        }

        return index;
    }

    private void WriteBeta(IReadOnlyList<FlowTerm> beta, int[] positions, Dictionary<Coefficient, int> coefficients)
    {
        var tree = new ProductTree(beta.Select(term => term.Jets));
        Write(tree.Nodes.Count - 1);
        foreach (var (parent, symbol) in tree.Nodes.Skip(1))
        {
            Write(parent);
            Write(Jets.IndexOf(symbol));
        }

        Write(beta.Count);
        foreach (var term in beta)
        {
            Write(tree.IndexOf(term.Jets));
            Write(term.RhoPower);
            Write(term.Integrals.Length);
            var previous = 0;
            foreach (var (coefficient, integral) in term.Integrals.OrderBy(entry => positions[entry.Integral]))
            {
                Write(positions[integral] - previous);
                Write(coefficients[coefficient]);
                previous = positions[integral];
            }
        }
    }

    /// <summary>
    /// Base 32, leading digit first, in two ranges of characters that a string literal holds as they are.
    /// </summary>
    private void Write(BigInteger value, bool last = true)
    {
        if (value <= long.MaxValue)
        {
            Write((long)value, last);
            return;
        }

        Write(value >> 5, last: false);
        Write((long)(value & 31), last);
    }

    private void Write(long value, bool last = true)
    {
        if (value >= 32)
        {
            Write(value >> 5, last: false);
        }

        if (text.Length % (LineLength + 1) == LineLength)
        {
            text.Append('\n');
        }

        text.Append((char)((last ? '#' : ']') + (int)(value & 31)));
    }
}
