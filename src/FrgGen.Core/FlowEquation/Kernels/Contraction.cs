using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrgGen.FlowEquation;

/// <summary>
/// Sums β = Σ coefficient × product of jets × integral from a table. The integrals are differentiated forward; the sum
/// backward, so that its whole gradient costs one more multiplication for each term.
/// </summary>
internal sealed class Contraction<T, TLanes>(TermTable table, T[] coefficients, int nodes) : IContraction<TLanes>
    where T : unmanaged, IReal<T>, IArithmetic<T>
    where TLanes : unmanaged, ILanes<TLanes, T>, IArithmetic<TLanes>
{
    // Megabytes for the largest models, and nothing in it outlives a call of the kernel.
    [ThreadStatic]
    private static AlignedBuffer<TLanes> scratch;

    // A block holds a value and its derivatives, each as a row over the nodes.
    private readonly int block = (1 + table.Directions) * nodes;
    private readonly int weightLength = (table.HighestYPower + 1) * nodes;

    public void SetNode(int node, ReadOnlySpan<TLanes> values, ReadOnlySpan<TLanes> partials)
    {
        var memory = Memory();
        var (weight, byEta) = (values[1], partials.IsEmpty ? default : partials[0]);
        for (var at = node; at < weightLength; at += nodes)
        {
            (memory[at], memory[weightLength + at]) = (weight, byEta);
            (weight, byEta) = (weight * values[0], byEta * values[0]);
        }

        for (var symbol = 0; symbol < table.Symbols; symbol++)
        {
            var rows = memory[((2 * weightLength) + (symbol * block) + node)..];
            rows[0] = values[2 + symbol];
            for (var k = 1; k <= table.Directions && !partials.IsEmpty; k++)
            {
                rows[k * nodes] = partials[(symbol * table.Directions) + k];
            }
        }
    }

    public void Contract(ReadOnlySpan<TLanes> factors, Span<TLanes> sums, Span<TLanes> partials)
    {
        var memory = Memory();
        var weights = Take(ref memory, 2 * weightLength);
        var symbols = Take(ref memory, table.Symbols * block);
        var stack = Take(ref memory, table.Depth * block);
        var integrals = Take(ref memory, table.YPowers.Length);
        var integralPartials = Take(ref memory, table.YPowers.Length * (1 + table.Directions));
        var byIntegral = Take(ref memory, partials.IsEmpty ? 0 : table.YPowers.Length);
        var products = Take(ref memory, table.MaxProducts);
        var byProduct = Take(ref memory, table.MaxProducts);
        var rhoPowers = Take(ref memory, table.HighestRhoPower + 1);
        for (var k = 0; k < rhoPowers.Length; k++)
        {
            rhoPowers[k] = k == 0 ? 1 : rhoPowers[k - 1] * factors[0];
        }

        Integrate(weights, symbols, stack, integrals, partials.IsEmpty ? default : integralPartials);
        byIntegral.Clear();
        var gradient = table.Jets + 1 + table.Directions;
        for (var f = 0; f < sums.Length; f++)
        {
            MultiplyJets(table.Betas[f], factors[1..], products);
            if (partials.IsEmpty)
            {
                sums[f] = Sum(table.Betas[f], rhoPowers, integrals, products);
            }
            else
            {
                sums[f] = SumWithAdjoints(table.Betas[f], rhoPowers, integrals, products, byProduct, byIntegral);
                Gradient(
                    table.Betas[f],
                    factors[1..],
                    products,
                    byProduct,
                    byIntegral,
                    integralPartials,
                    partials.Slice(f * gradient, gradient)
                );
            }
        }
    }

    private static Span<TLanes> Take(scoped ref Span<TLanes> memory, int length)
    {
        var taken = memory[..length];
        memory = memory[length..];
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes Dot(ref TLanes a, ref TLanes b, nint length)
    {
        TLanes first = default,
            second = default,
            third = default,
            fourth = default;
        nint i = 0;
        for (; i + 3 < length; i += 4)
        {
            first = TLanes.Fma(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), first);
            second = TLanes.Fma(Unsafe.Add(ref a, i + 1), Unsafe.Add(ref b, i + 1), second);
            third = TLanes.Fma(Unsafe.Add(ref a, i + 2), Unsafe.Add(ref b, i + 2), third);
            fourth = TLanes.Fma(Unsafe.Add(ref a, i + 3), Unsafe.Add(ref b, i + 3), fourth);
        }

        for (; i < length; i++)
        {
            first = TLanes.Fma(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), first);
        }

        return first + second + (third + fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes AddEntry(TLanes sum, in TermTable.Entry entry, ref T coefficients, ref TLanes integrals) =>
        TLanes.Fma(
            TLanes.Broadcast(Unsafe.Add(ref coefficients, entry.Coefficient)),
            Unsafe.Add(ref integrals, entry.Integral),
            sum
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyJets(TermTable.Beta beta, ReadOnlySpan<TLanes> jets, Span<TLanes> products)
    {
        var tree = beta.Products;
        products[0] = 1;
        for (var p = 1; p < tree.Length; p++)
        {
            products[p] = products[tree[p].Parent] * jets[tree[p].Jet];
        }
    }

    /// <summary>The product rule, on blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ref TLanes product, ref TLanes a, ref TLanes b, nint nodes, nint length)
    {
        for (nint i = 0; i < nodes; i++)
        {
            var (left, right) = (Unsafe.Add(ref a, i), Unsafe.Add(ref b, i));
            Unsafe.Add(ref product, i) = left * right;
            for (var at = i + nodes; at < length; at += nodes)
            {
                Unsafe.Add(ref product, at) = TLanes.Fma(left, Unsafe.Add(ref b, at), right * Unsafe.Add(ref a, at));
            }
        }
    }

    /// <summary>
    /// Walks the tree of jets backward, and takes the integrals' adjoints, which it leaves as zero, to the loop
    /// variables.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gradient(
        TermTable.Beta beta,
        ReadOnlySpan<TLanes> jets,
        Span<TLanes> products,
        Span<TLanes> byProduct,
        Span<TLanes> byIntegral,
        Span<TLanes> integralPartials,
        Span<TLanes> gradient
    )
    {
        gradient.Clear();
        for (var p = beta.Products.Length - 1; p > 0; p--)
        {
            var (parent, jet) = beta.Products[p];
            byProduct[parent] = TLanes.Fma(byProduct[p], jets[jet], byProduct[parent]);
            gradient[jet] = TLanes.Fma(byProduct[p], products[parent], gradient[jet]);
        }

        var byLoop = gradient[jets.Length..];
        foreach (var integral in beta.Integrals)
        {
            var adjoint = byIntegral[integral];
            var row = integralPartials.Slice(integral * byLoop.Length, byLoop.Length);
            byIntegral[integral] = default;
            for (var k = 0; k < byLoop.Length; k++)
            {
                byLoop[k] = TLanes.Fma(adjoint, row[k], byLoop[k]);
            }
        }
    }

    private Span<TLanes> Memory()
    {
        var length =
            (2 * weightLength)
            + ((table.Symbols + table.Depth) * block)
            + (table.YPowers.Length * (3 + table.Directions))
            + (2 * table.MaxProducts)
            + table.HighestRhoPower
            + 1;
        if (scratch.Length < length)
        {
            scratch = new AlignedBuffer<TLanes>(length + (length / 4));
        }

        return scratch.Span;
    }

    private void Integrate(
        Span<TLanes> weights,
        Span<TLanes> symbols,
        Span<TLanes> stack,
        Span<TLanes> integrals,
        Span<TLanes> partials
    )
    {
        var (length, integral) = (partials.IsEmpty ? nodes : block, 0);
        foreach (var (depth, symbol, count) in table.Monomials)
        {
            var product = stack.Slice(depth * block, length);
            if (depth == 0)
            {
                symbols.Slice(symbol * block, length).CopyTo(product);
            }
            else
            {
                Multiply(ref product[0], ref stack[(depth - 1) * block], ref symbols[symbol * block], nodes, length);
            }

            for (var end = integral + count; integral < end; integral++)
            {
                var power = table.YPowers[integral] * nodes;
                integrals[integral] = Dot(ref weights[power], ref product[0], nodes);

                // η changes the weight, and the other variables the product.
                for (var k = 0; k <= table.Directions && !partials.IsEmpty; k++)
                {
                    partials[(integral * (1 + table.Directions)) + k] = Dot(
                        ref weights[k == 0 ? weightLength + power : power],
                        ref product[k * nodes],
                        nodes
                    );
                }
            }
        }
    }

    /// <summary>One β function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Sum(TermTable.Beta beta, Span<TLanes> rhoPowers, Span<TLanes> integrals, Span<TLanes> products)
    {
        TLanes sum = default;
        ref var numbers = ref MemoryMarshal.GetArrayDataReference(coefficients);
        ref var values = ref MemoryMarshal.GetReference(integrals);
        ref var entry = ref MemoryMarshal.GetArrayDataReference(beta.Entries);
        foreach (var (product, rhoPower, count) in beta.Terms)
        {
            // Two sums hide each other's latency.
            TLanes even = default,
                odd = default;
            var left = count;
            for (; left > 1; left -= 2, entry = ref Unsafe.Add(ref entry, 2))
            {
                even = AddEntry(even, entry, ref numbers, ref values);
                odd = AddEntry(odd, Unsafe.Add(ref entry, 1), ref numbers, ref values);
            }

            if (left == 1)
            {
                even = AddEntry(even, entry, ref numbers, ref values);
                entry = ref Unsafe.Add(ref entry, 1);
            }

            sum = TLanes.Fma(products[product] * rhoPowers[rhoPower], even + odd, sum);
        }

        return sum;
    }

    /// <summary>The same, and its derivatives by the products and by the integrals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes SumWithAdjoints(
        TermTable.Beta beta,
        Span<TLanes> rhoPowers,
        Span<TLanes> integrals,
        Span<TLanes> products,
        Span<TLanes> byProduct,
        Span<TLanes> byIntegral
    )
    {
        byProduct[..beta.Products.Length].Clear();
        TLanes sum = default;
        ref var numbers = ref MemoryMarshal.GetArrayDataReference(coefficients);
        ref var values = ref MemoryMarshal.GetReference(integrals);
        ref var adjoints = ref MemoryMarshal.GetReference(byIntegral);
        ref var entry = ref MemoryMarshal.GetArrayDataReference(beta.Entries);
        foreach (var (product, rhoPower, count) in beta.Terms)
        {
            var weight = products[product] * rhoPowers[rhoPower];
            TLanes inner = default;
            for (var left = count; left > 0; left--, entry = ref Unsafe.Add(ref entry, 1))
            {
                var coefficient = TLanes.Broadcast(Unsafe.Add(ref numbers, entry.Coefficient));
                ref var adjoint = ref Unsafe.Add(ref adjoints, entry.Integral);
                inner = TLanes.Fma(coefficient, Unsafe.Add(ref values, entry.Integral), inner);
                adjoint = TLanes.Fma(coefficient, weight, adjoint);
            }

            sum = TLanes.Fma(weight, inner, sum);
            byProduct[product] = TLanes.Fma(rhoPowers[rhoPower], inner, byProduct[product]);
        }

        return sum;
    }
}
