using FrgGen.Kernels;

namespace FrgGen.Tests.FlowEquation;

/// <summary>
/// Two O(N) models that do not see each other, as one system with two normalizations and two ηs. It must have the
/// exponents of both.
/// </summary>
public class SeveralEtasTests
{
    private static readonly FlowDefinition Vector = ((IFlowModel)new Models.ONSecondOrder()).Definition;

    [Theory]
    [InlineData(null, 5)]
    [InlineData(5, 5)]
    [InlineData(null, null)]
    public void Two_decoupled_models_have_the_exponents_of_each(int? jacobianPoints, int? eigenvalues)
    {
        var (one, two) = (Model.Solve("on-de2", new() { N = 1.5 }), Model.Solve("on-de2", new() { N = 2 }));
        var extent = Math.Min(one.FixedPoint.Extent, two.FixedPoint.Extent);
        var functions = Vector
            .Functions.SelectMany(function =>
                new (string Name, Func<double, double> Value)[]
                {
                    (function.Name, rho => one.FixedPoint.At(function.Name, rho)),
                    (function.Name + "2", rho => two.FixedPoint.At(function.Name, rho)),
                }
            )
            .ToDictionary();
        var options = new SolveOptions
        {
            N = 1.5,
            Relevant = 2,
            Eigenvalues = eigenvalues,
            Start = Profile.Sample(extent, 0, functions),
            Numerics = new()
            {
                Rho0 = extent / 3.5,
                Intervals = 60,
                JacobianPoints = jacobianPoints,
            },
        };
        var both = Solver.Solve(new Pair(), options);

        Assert.Equal(one.Eta.Value, both.Eta.Value, 1e-6);
        Assert.Equal(two.Eta.Value, both.FixedPoint.Etas[1].High, 1e-6);
        Assert.Equal(one.Nu.Value, both.Nu.Value, 1e-5);
        Assert.Contains(both.Eigenvalues, value => Math.Abs(value.Re.Value - (1 / two.Nu.Value)) < 1e-5);
        Assert.Contains(both.Eigenvalues, value => Math.Abs(value.Re.Value + two.Omega.Value) < 1e-4);
    }

    private sealed class Pair : IFlowModel
    {
        public FlowDefinition Definition { get; } =
            new PairDefinition
            {
                Name = "pair",
                RegulatorDerivatives = Vector.RegulatorDerivatives,
                Functions = [.. Vector.Functions.Select(f => Copy(f, 0)), .. Vector.Functions.Select(f => Copy(f, 1))],
            };

        private static FunctionDefinition Copy(FunctionDefinition first, int copy) =>
            new(first.Name + (copy == 0 ? "" : "2"))
            {
                Order = first.Order,
                Fields = first.Fields,
                Derivatives = first.Derivatives,
                Normalized = first.Normalized,
                AnomalousDimension = first.Normalized ? copy : 0,
                OriginCondition =
                    first.OriginCondition.Count == 0
                        ? []
                        : [.. new double[3 * copy], .. first.OriginCondition, 0, 0, 0],
            };
    }

    private sealed class PairDefinition : FlowDefinition
    {
        public override FlowKernel<T> CreateKernel<T>() => new PairKernel<T>();
    }

    /// <summary>The second model has half a component more.</summary>
    private sealed class PairKernel<T> : FlowKernel<T>
        where T : unmanaged, IArithmetic<T>
    {
        private readonly FlowKernel<T> single = Vector.CreateKernel<T>();
        private readonly int count = Vector.Functions.Count;
        private readonly int jets = Vector.Functions.Sum(function => 1 + function.Derivatives);

        public override int StateLength => 2 * single.StateLength;

        public override void Configure(Span<T> state, ReadOnlySpan<T> parameters)
        {
            single.Configure(state, parameters);
            single.Configure(state[single.StateLength..], [parameters[0], parameters[1] + 0.5]);
        }

        public override void Evaluate(
            Span<T> state,
            ReadOnlySpan<T> point,
            ReadOnlySpan<T> nodes,
            Span<T> rates,
            Span<T> jacobian,
            IContraction<T>? contraction
        )
        {
            var (own, partials) = (new T[count + 1], new T[jacobian.IsEmpty ? 0 : count * (1 + jets)]);
            jacobian.Clear();
            for (var copy = 0; copy < 2; copy++)
            {
                T[] at = [point[0], point[1 + copy], .. point.Slice(3 + (copy * jets), jets)];
                single.Evaluate(state[(copy * single.StateLength)..], at, nodes, own, partials, null);
                own.AsSpan(0, count).CopyTo(rates[(copy * count)..]);
                rates[^1] = copy == 0 ? own[^1] : T.Min(rates[^1], own[^1]);
                for (var f = 0; f < count && !jacobian.IsEmpty; f++)
                {
                    var row = jacobian[(((copy * count) + f) * 2 * (1 + jets))..];
                    row[copy] = partials[f * (1 + jets)];
                    partials.AsSpan((f * (1 + jets)) + 1, jets).CopyTo(row[(2 + (copy * jets))..]);
                }
            }
        }

        public override void Differentiate(ReadOnlySpan<T> values, int position, Span<T> derivatives) =>
            single.Differentiate(values, position, derivatives);
    }
}
