using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Pipeline;

namespace FrgGen.Generators.Tests;

/// <summary>
/// The basis of graphs, and its probes against those of trial momenta, which share no kinematics with them.
/// </summary>
public class EdgeProbeTests
{
    /// <summary>For Z2 these count the loopless multigraphs with so many edges.</summary>
    [Theory]
    [InlineData(false, new[] { 1, 3, 8, 23 })]
    [InlineData(true, new[] { 2, 10, 48 })]
    public void The_basis_has_the_known_size(bool hasComponents, int[] sizes) =>
        Assert.Equal(
            sizes,
            sizes.Select((_, i) => Graphs.Basis(hasComponents ? FieldContent.ON : FieldContent.Z2, 2 * (i + 1)).Count())
        );

    [Theory]
    [InlineData(false, false, 4, 4, 5)]
    [InlineData(false, true, 6, 4, 11)]
    [InlineData(true, false, 2, 2, 3)]
    [InlineData(true, false, 4, 3, 8)]
    public void Edge_probes_equal_trial_momenta_term_by_term(
        bool hasComponents,
        bool strict,
        int order,
        int mostLegs,
        int flows
    ) => Assert.Equal(flows, Compare(hasComponents, strict, order, mostLegs));

    /// <summary>
    /// Three operators with five legs at eighth order cannot be told apart by momenta in three dimensions.
    /// </summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(false, true, 8, 5, 26)]
    [InlineData(false, false, 6, 4, 11)]
    public void So_they_do_at_the_highest_orders(bool hasComponents, bool strict, int order, int mostLegs, int flows) =>
        Assert.Equal(flows, Compare(hasComponents, strict, order, mostLegs));

    /// <summary>
    /// With four legs, O(N) vertices obey Ward identities, by which the two probes may differ. Those hold only once
    /// each G is the inverse of its own two-point vertex, so these integrands are compared as numbers, for an arbitrary
    /// regulator.
    /// </summary>
    [Fact]
    public void With_four_legs_and_components_the_integrands_are_equal()
    {
        var truncation = TruncationOf(hasComponents: true, strict: false, order: 4);
        var (edges, trials) = (
            Wetterich.Derive(truncation, default),
            Wetterich.Derive(truncation with { UsesTrialMomenta = true }, default)
        );
        Assert.All(Integrands(edges).Zip(Integrands(trials)), pair => Assert.Equal(1, pair.First / pair.Second, 1e-9));
    }

    [Theory]
    [InlineData("Symmetry.Z2", "10", "FRG012", "up to order 8")]
    [InlineData("Symmetry.Z2", "8", "FRG012", "Strict")]
    [InlineData("Symmetry.ON", "6", "FRG012", "Strict")]
    [InlineData("Symmetry.ON, Products = VertexProducts.Strict", "8", "FRG012", "up to order 6")]
    [InlineData("Symmetry.ON", "2147483646", "FRG012", "up to order 6")]
    [InlineData("Symmetry.ON", "3", "FRG013", "even")]
    [InlineData("Symmetry.ON", "-2", "FRG013", "even")]
    [InlineData("Symmetry.ON", "2), Function(\"Z\"", "FRG013", "in place of")]
    public void An_order_that_cannot_be_derived_is_refused_with_the_reason(
        string ansatz,
        string order,
        string id,
        string reason
    )
    {
        var complaint = Assert.Single(
            Compiler.Run($"[Ansatz({ansatz}), Potential(\"U\"), Derivatives({order})] partial class Model;").Complaints
        );
        Assert.StartsWith(id, complaint, StringComparison.Ordinal);
        Assert.Contains(reason, complaint, StringComparison.Ordinal);
    }

    [Fact]
    public void A_number_that_outgrows_its_key_throws()
    {
        Assert.Throws<OverflowException>(() => Momentum.Along(Momentum.Axes, 1));
        Assert.Throws<OverflowException>(() => Momentum.Along(0, 100) + Momentum.Along(0, 100));
        Assert.Throws<OverflowException>(() => LoopKey.Pack(0, 1 << 30, 0, 0));
    }

    private static Truncation TruncationOf(bool hasComponents, bool strict, int order) =>
        ModelCompiler
            .Check(
                new AnsatzDeclaration(
                    "M",
                    new("", default, "", ""),
                    default,
                    hasComponents ? FieldContent.ON : FieldContent.Z2,
                    strict,
                    "U",
                    default
                )
                {
                    Derivatives = order,
                },
                default
            )
            .Truncation!;

    /// <summary>
    /// Each β function's integrand at arbitrary values of the jets and of the regulator's Taylor coefficients, with y =
    /// 1.
    /// </summary>
    private static IEnumerable<double> Integrands(FlowEquations equations)
    {
        const double Rho = 0.7,
            D = 3.3,
            N = 2.6;
        static double Arbitrary(int symbol) => 0.3 + (0.2 * Math.Sin(1 + symbol));
        double[] Series(ChannelEquation channel)
        {
            double Inverse(int k) =>
                Arbitrary(-2 - k)
                + channel.Inverse.Sum(term =>
                    term.Factor.ToDouble()
                    * Math.Pow(Rho, term.RhoPower)
                    * Combinatorics.Binomial(term.YPower, k)
                    * Arbitrary(term.Jet.Symbol)
                );
            var g = new double[equations.TaylorOrder + 1];
            for (var k = 0; k < g.Length; k++)
            {
                g[k] = ((k == 0 ? 1 : 0) - Enumerable.Range(1, k).Sum(l => Inverse(l) * g[k - l])) / Inverse(0);
            }

            return g;
        }

        var (radial, transverse) = (Series(equations.Channels[0]), Series(equations.Channels[1]));
        double[][] byChannel = [radial, transverse, [.. radial.Zip(transverse, (a, b) => (a - b) / (2 * Rho))]];
        double[] integrals =
        [
            .. equations.Integrals.Select(integral =>
                integral
                    .Propagators.Select(Propagator.Of)
                    .Aggregate(1.0, (product, g) => product * byChannel[(int)g.Channel][g.Taylor])
            ),
        ];
        double[] basis =
        [
            .. Enumerable
                .Range(0, Coefficient.Length)
                .Select(i =>
                    Enumerable.Range(0, i / 2).Aggregate(i % 2 == 1 ? N : 1, (value, k) => value / (D + (2 * k)))
                ),
        ];
        double Value(Coefficient coefficient) =>
            coefficient.Scale.ToDouble()
            * coefficient.Numerators.Zip(basis, (numerator, unit) => numerator * unit).Sum();
        return equations.Betas.Select(beta =>
            beta.Sum(term =>
                term.Jets.Aggregate(Math.Pow(Rho, term.RhoPower), (product, symbol) => product * Arbitrary(symbol))
                * term.Integrals.Sum(entry => Value(entry.Coefficient) * integrals[entry.Integral])
            )
        );
    }

    /// <summary>Compares every flow with up to so many legs that trial momenta can isolate, and counts them.</summary>
    private static int Compare(bool hasComponents, bool strict, int order, int mostLegs)
    {
        var truncation = TruncationOf(hasComponents, strict, order);
        var space = ChannelFinder.SpaceOf(truncation);
        var steps = new LoopSteps(truncation, space);
        var byEdges = new Projection(truncation, space, default);
        var byTrials = new Projection(truncation with { UsesTrialMomenta = true }, space, default);

        HashSet<(int, EquatableArray<int>, LoopIntegral, Coefficient)> Terms(int f, List<(Rational, Probe)> probes)
        {
            var beta = new BetaFunction<long>(
                truncation,
                space,
                truncation.Couplings[f],
                new LoopExpansion<long>(truncation, steps, default)
            );
            return
            [
                .. from term in beta.Derive(probes)
                from entry in term.Integrals
                select (term.RhoPower, term.Jets, beta.Integrals[entry.Integral], entry.Coefficient),
            ];
        }

        var compared = 0;
        for (var f = 0; f < truncation.Unknowns.Count; f++)
        {
            if (
                truncation.Couplings[f].Operator.Summands[0].Invariant.Vertices.Count <= mostLegs
                && byTrials.FromOneStructure(f) is { } trials
            )
            {
                var terms = Terms(f, byEdges.Of(f));
                Assert.NotEmpty(terms);
                Assert.True(terms.SetEquals(Terms(f, trials)), $"The flows of {truncation.Couplings[f].Name} differ.");
                compared++;
            }
        }

        return compared;
    }
}
