namespace FrgGen.FlowEquation;

/// <summary>A node of the quadrature.</summary>
/// <param name="Weight">Its weight in 4 ∫ q^(d−1) dq.</param>
/// <param name="Y">q².</param>
/// <param name="Regulator">The Taylor coefficients in y of α r.</param>
internal readonly record struct LoopNode<T>(T Weight, T Y, T[] Regulator);

/// <summary>The nodes of a rule, with the regulator on them.</summary>
internal static class LoopNodes
{
    /// <summary>How many numbers a kernel reads for each node.</summary>
    public static int Stride(FlowDefinition model) => 2 + TaylorTerms(model);

    /// <summary>The list is shared, and must not be changed.</summary>
    public static List<LoopNode<T>> Create<T>(FixedPointProblem problem, LoopRule rule)
        where T : unmanaged, IReal<T>, IArithmetic<T> =>
        problem.Model.HasLoops
            ? problem.Shared.Get(
                new Key(problem.Model, problem.Regulator, problem.Alpha, problem.Dimension, rule),
                () => Compute<T>(problem, rule)
            )
            : [];

    private sealed record Key(
        FlowDefinition Model,
        Regulator Regulator,
        DoubleDouble Alpha,
        DoubleDouble Dimension,
        LoopRule Rule
    );

    private static List<LoopNode<T>> Compute<T>(FixedPointProblem problem, LoopRule rule)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var d = T.From(problem.Dimension);
        var endsAtEdge = problem.Regulator.EdgePower > 0 && rule.QMax >= problem.Regulator.EdgeMomentum;
        var range = endsAtEdge ? Real.Sqrt(T.From(problem.Regulator.Edge)) : rule.QMax;

        // One node at the mean of y integrates a linear function exactly.
        var (ys, weights) = rule.IsClosedForm
            ? ([d / (d + 2)], [4 / d])
            : Radial(rule, range, d, endsAtEdge && problem.Regulator.HasFractionalEdge, problem.Model.Traits.LoopPole);
        var nodes = new List<LoopNode<T>>(ys.Length + 2);
        for (var i = 0; i < ys.Length; i++)
        {
            nodes.Add(new(weights[i], ys[i], RegulatorAt(problem, ys[i])));
        }

        if (problem.Regulator.EdgePower == 1 && problem.Model.RegulatorDerivatives == 2)
        {
            nodes.AddRange(Kink<T>(problem));
        }

        return nodes;
    }

    /// <summary>The nodes as a kernel reads them: the weight, y and the regulator of each in turn.</summary>
    public static T[] Flatten<T>(List<LoopNode<T>> nodes, FlowDefinition model)
    {
        var stride = Stride(model);
        var flat = new T[nodes.Count * stride];
        for (var i = 0; i < nodes.Count; i++)
        {
            flat[i * stride] = nodes[i].Weight;
            flat[(i * stride) + 1] = nodes[i].Y;
            nodes[i].Regulator.CopyTo(flat, (i * stride) + 2);
        }

        return flat;
    }

    /// <summary>Ṙ holds r′, so every loop reads two terms at least.</summary>
    private static int TaylorTerms(FlowDefinition model) => 1 + Math.Max(1, model.RegulatorDerivatives);

    private static T[] RegulatorAt<T>(FixedPointProblem problem, T y)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var taylor = new T[TaylorTerms(problem.Model)];
        problem.Regulator.Expand(y, taylor.AsSpan());
        foreach (ref var coefficient in taylor.AsSpan())
        {
            coefficient *= T.From(problem.Alpha);
        }

        return taylor;
    }

    /// <summary>
    /// Where r has a kink at its edge e, r″ holds −r′ δ(e − y). The δ meets the step in r′, which counts ½. The integrands
    /// are linear in r″, so its share is the difference of two nodes at the edge, one with it and one without.
    /// </summary>
    private static LoopNode<T>[] Kink<T>(FixedPointProblem problem)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        // 4 q^(d−1) dq = 2 y^(d/2−1) dy.
        var edge = T.From(problem.Regulator.Edge);
        var measure = 2 * Real.Pow(edge, T.From(problem.Dimension) / 2) / edge;
        var halfSlope = RegulatorAt(problem, edge)[1] / 2;

        // The second Taylor coefficient is r″/2.
        var withDelta = new LoopNode<T>(measure, Y: edge, Regulator: [0, halfSlope, -halfSlope]);
        var withoutDelta = new LoopNode<T>(-measure, Y: edge, Regulator: [0, halfSlope, 0]);
        return [withDelta, withoutDelta];
    }

    /// <summary>
    /// In a whole dimension q^(d−1) is part of a smooth integrand, as in the paper. In any other it must be the rule's
    /// weight. Towards a fractional edge the nodes are crowded by q = 1 − (1 − u)⁴, which makes the integrand smooth.
    /// The integrands of fermions have a pole 1/q², which belongs to that weight too.
    /// </summary>
    private static (T[] Ys, T[] Weights) Radial<T>(LoopRule rule, T range, T d, bool crowdsEdge, int pole)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var jacobi = rule.Kind == QuadratureKind.Gauss && (rule.SmoothInDimension || !Real.IsWhole(d));
        var (nodes, weights) =
            rule.Kind == QuadratureKind.Simpson
                ? Simpson<T>(rule.Nodes, withZero: d.Leading == 1)
                : GaussRule<T>.Create(rule.Nodes, jacobi ? d - 1 - pole : 0);
        var volume = 4 * Real.Pow(range, d);
        for (var i = 0; i < nodes.Length; i++)
        {
            weights[i] *= volume * (jacobi ? Real.Pow(nodes[i], pole) : Real.Pow(nodes[i], d - 1));
            if (crowdsEdge)
            {
                var rest = 1 - nodes[i];
                var stretch = (1 + rest) * (1 + (rest * rest));
                weights[i] *= 4 * Real.Pow(rest, 3) * Real.Pow(stretch, d) / stretch;
                nodes[i] *= stretch;
            }

            nodes[i] = Real.Pow(nodes[i] * range, 2);
        }

        return (nodes, weights);
    }

    /// <summary>Above one dimension the measure vanishes at zero, and that node is left out.</summary>
    private static (T[] Nodes, T[] Weights) Simpson<T>(int count, bool withZero)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var intervals = count - 1;
        var indices = Enumerable.Range(0, count).Skip(withZero ? 0 : 1).ToArray();
        T Multiple(int i) =>
            i == 0 || i == intervals ? 1
            : i % 2 == 1 ? 4
            : 2;
        return (
            Array.ConvertAll(indices, i => (T)i / intervals),
            Array.ConvertAll(indices, i => Multiple(i) / (3 * intervals))
        );
    }
}
