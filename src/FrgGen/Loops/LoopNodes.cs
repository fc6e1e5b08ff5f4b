using FrgGen.Arithmetic;

namespace FrgGen.Loops;

/// <summary>A rule for 4 ∫ q^(d−1) dq, and the regulator on its nodes.</summary>
/// <param name="Kind">The rule.</param>
/// <param name="Nodes">The number of nodes, or 0 for the closed form, where there is one.</param>
/// <param name="QMax">The end of the range, unless the regulator ends sooner.</param>
internal readonly record struct LoopRule(QuadratureKind Kind, int Nodes, double QMax)
{
    /// <summary>Takes Gauss-Jacobi in whole dimensions too. A derivative by d must not straddle a change of rule.</summary>
    public bool SmoothInDimension { get; init; }

    public static LoopRule ClosedForm => new(QuadratureKind.Gauss, 0, 1);

    /// <summary>Litim's regulator flattens a propagator with a unit kinetic term, and leaves integrands that are linear in y.</summary>
    public static bool HasClosedForm(Problem problem) =>
        problem.Model.RegulatorDerivatives < 0 || (problem.Regulator == Regulator.Litim && problem.Alpha == 1 && problem.Model.UnitKinetics);

    /// <summary>A Gaussian rule of about so many digits. Estimates of the error do not rely on this.</summary>
    public static LoopRule For(Problem problem, double digits, double refinement = 1)
    {
        if (HasClosedForm(problem))
        {
            return ClosedForm;
        }

        var order = problem.Model.RegulatorDerivatives;
        var range = Math.Sqrt((digits * Math.Log(10)) + 3 + order);
        var nodes = problem.Regulator.EdgePower > 0 ? 4 + order + (1.2 * digits) : (3.5 + (0.1 * order)) * range * digits / 6;
        return new(QuadratureKind.Gauss, (int)Math.Ceiling(Math.Max(nodes, 12) * refinement), problem.Regulator.EdgePower > 0 ? 1 : Math.Round(range, 2));
    }
}

/// <summary>Lays out the quadrature for a kernel: for each node its weight, y and the Taylor coefficients of α r.</summary>
internal static class LoopNodes
{
    public static int Stride(FlowDefinition model) => 3 + Math.Max(1, model.RegulatorDerivatives);

    public static T[] Create<T>(Problem problem, LoopRule rule)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        if (problem.Model.RegulatorDerivatives < 0)
        {
            return [];
        }

        var (d, alpha) = (T.From(problem.Dimension), T.From(problem.Alpha));
        var (ys, weights) = rule.Nodes == 0 ? ([d / (d + 2)], [4 / d]) : Radial(rule, problem.Regulator.EdgePower > 0 ? Math.Min(rule.QMax, 1) : rule.QMax, d);
        var stride = Stride(problem.Model);
        var kinked = problem.Regulator.EdgePower == 1 && problem.Model.RegulatorDerivatives == 2;
        var nodes = new T[(ys.Length + (kinked ? 2 : 0)) * stride];
        for (var i = 0; i < ys.Length; i++)
        {
            var node = nodes.AsSpan(i * stride, stride);
            (node[0], node[1]) = (weights[i], ys[i]);
            problem.Regulator.Expand(ys[i], node[2..]);
            foreach (ref var coefficient in node[2..])
            {
                coefficient *= alpha;
            }
        }

        if (kinked)
        {
            // r″ holds δ(1 − y), and meets the step in Ṙ, which counts ½. The integrands are linear in r″, so the δ is the difference
            // of two nodes at y = 1, with and without it. The measure there is 2 dy.
            var edge = nodes.AsSpan(ys.Length * stride);
            problem.Regulator.Expand(1, edge[2..stride]);
            var slope = alpha * edge[3] / 2;
            ((ReadOnlySpan<T>)[2, 1, 0, slope, -slope, -2, 1, 0, slope, 0]).CopyTo(edge);
        }

        return nodes;
    }

    /// <summary>In a whole dimension q^(d−1) is part of a smooth integrand, as in the paper. In any other it must be the rule's weight.</summary>
    private static (T[] Ys, T[] Weights) Radial<T>(LoopRule rule, double range, T d)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var jacobi = rule.Kind == QuadratureKind.Gauss && (rule.SmoothInDimension || !Real.IsWhole(d));
        var (nodes, weights) = rule.Kind == QuadratureKind.Simpson ? Simpson<T>(rule.Nodes) : GaussRule.Create(rule.Nodes, jacobi ? d - 1 : 0);
        var volume = 4 * Real.Pow(range, d);
        for (var i = 0; i < nodes.Length; i++)
        {
            weights[i] *= jacobi ? volume : volume * Real.Pow(nodes[i], d - 1);
            nodes[i] = Real.Pow(nodes[i] * range, 2);
        }

        return (nodes, weights);
    }

    /// <summary>Leaves out the node at zero, where the measure vanishes.</summary>
    private static (T[] Nodes, T[] Weights) Simpson<T>(int count)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var (nodes, weights) = (new T[count - 1], new T[count - 1]);
        for (var i = 1; i < count; i++)
        {
            (nodes[i - 1], weights[i - 1]) = ((T)i / (count - 1), (T)(i == count - 1 ? 1 : i % 2 == 1 ? 4 : 2) / (3 * (count - 1)));
        }

        return (nodes, weights);
    }
}
