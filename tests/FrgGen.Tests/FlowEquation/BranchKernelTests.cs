using FrgGen.FlowEquation;
using FrgGen.Kernels;
using FrgGen.Mathematics;
using FrgGen.Problem;

namespace FrgGen.Tests.FlowEquation;

/// <summary>Kernels with branches and t, against the methods that they were generated from.</summary>
public class BranchKernelTests
{
    private const double N = 3;
    private const double Coupling = 0.7;

    // Neighbours take different branches, and so do the lanes of one vector. None is near a jump or a kink, except at ρ = 0.
    private static readonly (double Rho, double V, double W)[] Points =
    [
        (0, 0.4, -0.3),
        (0.5, -1.7, 0.6),
        (1.5, 800, 2.5),
        (0, -0.2, -1.9),
        (2.5, 1.3, 0.1),
        (0.1, 0.05, -0.8),
        (3, -0.6, -0.4),
        (0.7, 2.2, 3.1),
        (4, 35, -2.4),
    ];

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Values_and_slopes_are_those_of_the_methods_at_each_time(int bits)
    {
        CompareWithMethods<Real64>(bits);
        CompareWithMethods<DoubleDouble>(bits);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Comparisons_treat_ties_infinities_and_NaN_as_CSharp_does(int bits)
    {
        CompareRelations<Real64>(bits);
        CompareRelations<DoubleDouble>(bits);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Extended_precision_compares_and_keeps_every_digit(int bits)
    {
        var third = (DoubleDouble)1 / 3;
        var above = third + 1e-28;
        var flow = Create<DoubleDouble>(new Relations(), bits, 3);
        new[] { third, above, above }.CopyTo(flow.Input(flow.Variable(0)));
        new[] { above, third, above }.CopyTo(flow.Input(flow.Variable(1)));
        flow.Evaluate(withPartials: false);
        Assert.Equal([Relations.Code(1, 2), Relations.Code(2, 1), Relations.Code(2, 2)], Doubles(flow.Rate(0)));
        Assert.Equal([third, third, above], flow.Rate(1).ToArray());
        Assert.Equal([above, above, above], flow.Output(0).ToArray());
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 2)]
    [InlineData(2, -1)]
    public void A_number_type_with_only_the_required_members_takes_the_same_branch(double v, double w)
    {
        var kernel = ((IFlowModel)new Relations()).Definition.CreateKernel<Plain>();
        var (state, results) = (new Plain[kernel.StateLength], new Plain[5]);
        kernel.Configure(state, [3, N]);
        kernel.Evaluate(state, [0, 0, v, w], [], results, [], null);
        Assert.Equal((Relations.Code(v, w), Math.Min(v, w)), (results[0].Value, results[1].Value));
    }

    private static void CompareWithMethods<T>(int bits)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var flow = Create<T>(new Branching(), bits, Points.Length);
        for (var i = 0; i < Points.Length; i++)
        {
            (flow.Rho[i], flow.Input(flow.Variable(0))[i], flow.Input(flow.Variable(1))[i]) = Points[i];
        }

        // The first evaluation is at the time that a new kernel has, and the last returns to it.
        foreach (var (step, t) in new[] { 0, 2.3, 0.9, 0 }.Index())
        {
            if (step > 0)
            {
                flow.SetTime(t);
            }

            flow.Evaluate(withPartials: true);
            foreach (var (i, (rho, v, w)) in Points.Index())
            {
                Func<double, double, double>[] rates =
                [
                    (V, W) => Branching.Singular(rho, V, W),
                    (V, W) => Branching.Timed(t, N, Coupling, V, W),
                    (V, W) => Branching.InLoop(rho, V, W, new ThreeNodes()),
                    (V, W) => Branching.AroundLoops(t, V, W, new ThreeNodes()),
                ];
                foreach (var (f, rate) in rates.Index())
                {
                    Near(rate(v, w), flow.Rate(f)[i].Leading, 1e-13);
                    Near(Slope(x => rate(x, w), v), flow.Partial(f, flow.Variable(0))[i].Leading, 1e-6);
                    Near(Slope(x => rate(v, x), w), flow.Partial(f, flow.Variable(1))[i].Leading, 1e-6);
                }

                Near(Branching.Scale(t), flow.Output(0)[i].Leading, 1e-14);
            }

            Assert.All(flow.Partials, partial => Assert.True(double.IsFinite(partial.Leading)));
        }
    }

    private static void CompareRelations<T>(int bits)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        double[] values = [double.NegativeInfinity, -1, -0.0, 0, 2, double.PositiveInfinity, double.NaN];
        var pairs = values.SelectMany(_ => values, (a, b) => (A: a, B: b)).ToArray();
        var flow = Create<T>(new Relations(), bits, pairs.Length);
        for (var i = 0; i < pairs.Length; i++)
        {
            (flow.Input(flow.Variable(0))[i], flow.Input(flow.Variable(1))[i]) = pairs[i];
        }

        flow.Evaluate(withPartials: false);
        Assert.Equal(pairs.Select(pair => Relations.Code(pair.A, pair.B)), Doubles(flow.Rate(0)));
        Assert.Equal(pairs.Select(pair => Math.Min(pair.A, pair.B)), Doubles(flow.Rate(1)));
        Assert.Equal(pairs.Select(pair => Math.Max(pair.A, pair.B)), Doubles(flow.Output(0)));
        Assert.Equal(pairs.Select(pair => Math.Abs(pair.A)), Doubles(flow.Output(1)));
    }

    private static PointFlow<T> Create<T>(IFlowModel model, int bits, int points)
        where T : unmanaged, IReal<T>, IArithmetic<T>
    {
        var problem = FixedPointProblem.Create(model.Definition, new() { N = N }, default) with { VectorBits = bits };
        var nodes = ThreeNodes.Nodes.Select(node => new LoopNode<T>(node.Weight, node.Y, [1 - node.Y, -1]));
        return PointFlow<T>.Create(problem, [.. nodes], points);
    }

    private static double[] Doubles<T>(Span<T> values)
        where T : unmanaged, IReal<T>, IArithmetic<T> => Array.ConvertAll(values.ToArray(), value => value.Leading);

    private static double Slope(Func<double, double> function, double x)
    {
        const double Step = 1e-5;
        return (function(x + Step) - function(x - Step)) / (2 * Step);
    }

    private static void Near(double expected, double actual, double tolerance)
    {
        Assert.True(double.IsFinite(expected));
        Assert.Equal(expected, actual, tolerance * (1 + Math.Abs(expected)));
    }

    private readonly record struct Plain(double Value) : IArithmetic<Plain>
    {
        public static implicit operator Plain(double value) => new(value);

        public static Plain operator +(Plain a, Plain b) => a.Value + b.Value;

        public static Plain operator -(Plain a, Plain b) => a.Value - b.Value;

        public static Plain operator *(Plain a, Plain b) => a.Value * b.Value;

        public static Plain operator /(Plain a, Plain b) => a.Value / b.Value;

        public static Plain operator -(Plain a) => -a.Value;

        public static Plain Fma(Plain a, Plain b, Plain c) => (a * b) + c;

        public static Plain Min(Plain a, Plain b) => Math.Min(a.Value, b.Value);

        public static Plain Apply(Elementary function, Plain x) => Real64.Apply(function, x.Value).Leading;
    }

    /// <summary>A made-up quadrature with the regulator r = 1 − y, whose Ṙ is 2.</summary>
    private sealed class ThreeNodes : ILoop
    {
        public static readonly (double Weight, double Y)[] Nodes = [(0.2, 0), (0.5, 0.25), (0.3, 0.75)];

        public double Integral(Func<LoopMomentum, double> integrand) =>
            Nodes.Sum(node =>
                node.Weight
                * integrand(
                    new()
                    {
                        Y = node.Y,
                        R = 1 - node.Y,
                        RDot = 2,
                    }
                )
            );
    }
}

/// <summary>Each rate has a branch that is infinite or NaN where it is not taken, or takes t.</summary>
[Flow(Name = "branching"), Function("V"), Function("W"), Function("A"), Function("B"), Parameter("g", 0.7)]
internal sealed partial class Branching
{
    private const bool HasRoot = true;

    [Rate("V")]
    internal static double Singular(double rho, double V, double W)
    {
        var x = Math.Sqrt(rho) * V;
        var bothPositive = V > 0 && !(W <= 0);
        return (rho > 0 ? Math.Tanh(x) / x : W)
            + (V > 30 ? 1 : Math.Cosh(V) / Math.Sinh(V))
            + (
                bothPositive ? Math.Log(V) * Math.Pow(W, 0.3)
                : W < -1 || rho == 0 ? V * W
                : V / rho
            )
            + (HasRoot && W >= 0 ? Math.Sqrt(W) : 0);
    }

    [Rate("W")]
    internal static double Timed(double t, double N, double g, double V, double W) =>
        (Math.Exp(-t) * N * Math.Abs(V - W))
        + (Math.Min(g * t, W) * Math.Max(Math.Abs(W), 1 / V))
        + (t > 1 ? Math.Log(t - 1) * W * W : g);

    [Rate("A")]
    internal static double InLoop(double rho, double V, double W, ILoop loop) =>
        loop.Integral(q => q.RDot * (q.Y != 0 && q.R + V > 0 ? Math.Log(q.R + V) * W / q.Y : Math.Max(W, q.Y * V)))
        + (rho > 0 ? loop.Integral(q => q.RDot * V * W / (rho * (q.Y + 1))) : V);

    /// <summary>Loops that enter nonlinearly are differentiated forward, and not backward as the others are.</summary>
    [Rate("B")]
    internal static double AroundLoops(double t, double V, double W, ILoop loop)
    {
        var inner = loop.Integral(q => q.RDot * (W > q.Y ? Math.Sqrt(W - q.Y) * V : Math.Abs(V + t + q.R) * W));
        var root = loop.Integral(q => q.R * Math.Sqrt(V));
        return (inner > 0 ? Math.Log(inner) : Math.Atan(inner)) + (V > 0 ? root * root : 0);
    }

    [Output("k")]
    internal static double Scale(double t) => Math.Exp(-t);
}

[Flow(Name = "relations"), Function("V"), Function("W")]
internal sealed partial class Relations
{
    /// <summary>One bit for each relation.</summary>
    [Rate("V")]
    internal static double Code(double V, double W) =>
        (V < W ? 1 : 0) + (V <= W ? 2 : 0) + (V > W ? 4 : 0) + (V >= W ? 8 : 0) + (V == W ? 16 : 0) + (V != W ? 32 : 0);

    [Rate("W")]
    internal static double Smaller(double V, double W) => Math.Min(V, W);

    [Output("larger")]
    internal static double Larger(double V, double W) => Math.Max(V, W);

    [Output("size")]
    internal static double Size(double V) => Math.Abs(V);
}
