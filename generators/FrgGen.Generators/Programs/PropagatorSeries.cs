using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>The Taylor coefficients in y of the propagators, and for O(N) of D, at a quadrature node.</summary>
internal sealed class PropagatorSeries
{
    private const string FermionKinetic = "fermionKinetic";
    private const string Yukawa = "yukawa";

    private readonly Dictionary<Channel, List<Node>> series = [];
    private readonly List<Node> variables = [];
    private readonly List<Node> inverses = [];
    private readonly KernelInputs inputs;
    private readonly int length;

    public PropagatorSeries(FlowEquations equations, KernelInputs inputs, Func<Jet, Node> value)
    {
        // The fermions' Ṙ holds the slope of their regulator, even if no propagator is expanded.
        (this.inputs, length) = (inputs, Math.Max(equations.TaylorOrder, equations.Fermions is null ? 0 : 1) + 1);
        var words = new LoopWords(equations.Truncation);
        List<Node> Polynomial(IReadOnlyList<KineticTerm> inverse, string stem) =>
            Expand([
                .. Enumerable
                    .Range(0, (equations.Truncation.Order / 2) + 1)
                    .Select(power =>
                        inputs
                            .Graph.Sum(
                                inverse
                                    .Where(term => term.YPower == power)
                                    .Select(term => term.Factor * inputs.Rho.Pow(term.RhoPower) * value(term.Jet))
                            )
                            .Named(CoefficientName(stem, power))
                    ),
            ]);
        List<Node> Regulated(List<Node> terms) => [.. terms.Select((term, k) => term + inputs.OfBosons[k])];

        if (equations.Fermions is var (kinetic, mass))
        {
            AddFermions(
                Polynomial(kinetic, FermionKinetic),
                Polynomial(mass, Yukawa),
                words.Sum(kinetic),
                words.Sum(mass)
            );
        }

        if (equations.Excess is null)
        {
            foreach (var channel in equations.Channels)
            {
                var inverse = Regulated(Polynomial(channel.Inverse, LoopWords.Stem(channel.Channel)));
                Invert(channel.Channel, inverse, words.Sum(channel.Inverse));
            }
            return;
        }

        // Kσ = Kπ + 2ρ E, and so D = (Gσ − Gπ)/φ² = −Gσ Gπ E.
        var transverse = Regulated(Polynomial(equations.Channels[1].Inverse, LoopWords.Stem(Channel.Transverse)));
        var excess = Polynomial(equations.Excess, "excess");
        excess[0].Called("radialExcess").Explained("radialExcess = (Ks - Kp)/(2 rho)");
        Invert(Channel.Transverse, transverse, words.Sum(equations.Channels[1].Inverse));
        Invert(
            Channel.Radial,
            [.. transverse.Zip(excess, (k, e) => k + ((2 * inputs.Rho).Named("phi2") * e))],
            words.Sum(equations.Channels[0].Inverse)
        );
        var difference = Product(
            Product(series[Channel.Radial], series[Channel.Transverse]),
            [.. excess.Select(e => -e)]
        );
        series[Channel.Difference] = Named(
            Channel.Difference,
            difference,
            "(Gs0 - Gp0)/(2 rho), in a form that holds at rho = 0"
        );
    }

    /// <summary>What the symbols depend on: the coefficients of the inverse propagators, and with fermions the ηs.</summary>
    public IReadOnlyList<Node> Variables => variables;

    public IReadOnlyList<Node> Inverses => inverses;

    public Node this[Propagator symbol] => series[symbol.Channel][symbol.Taylor];

    /// <summary>A boson's inverse propagator is Mass + Kinetic y + Kinetic2 y² + ….</summary>
    private static string CoefficientName(string stem, int power) =>
        stem is FermionKinetic or Yukawa ? $"{stem}_y{power}"
        : power == 0 ? stem + "Mass"
        : stem + "Kinetic" + (power == 1 ? "" : $"{power}");

    /// <summary>The Taylor coefficients at y of a polynomial, by Horner's rule.</summary>
    private List<Node> Expand(List<Node> coefficients)
    {
        variables.AddRange(coefficients.Where(coefficient => coefficient.Varies).Except(variables).ToList());
        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(k =>
                    Enumerable
                        .Range(k, Math.Max(0, coefficients.Count - k))
                        .Reverse()
                        .Aggregate(inputs.Graph.Zero, (sum, j) =>
                            (sum * inputs.Y) + (Combinatorics.Binomial(j, k) * coefficients[j])
                        )
                ),
        ];
    }

    /// <summary>With A = Kinetic + r_F, the parts of the propagator are A and Mass over A² y + 2ρ Mass².</summary>
    private void AddFermions(List<Node> kinetic, List<Node> mass, string kineticText, string massText)
    {
        var (zero, one) = (inputs.Graph.Zero, inputs.Graph.Constant(1));
        List<Node> y = [inputs.Y, one, .. Enumerable.Repeat(zero, length)];

        // y (1 + r_F)² = y + r. The first coefficient is written so that it keeps its digits where r is small.
        var ratio = Product(
            [.. Enumerable.Range(0, length).Select(inputs.Shape)],
            Reciprocal(y, (term, k) => term.Named($"overY{k}"))
        );
        var root = (ratio[0] + 1).Apply("Sqrt").Named("onePlusRF");
        List<Node> shape =
        [
            (ratio[0] / (root + 1))
                .Named("rF0")
                .Written("rF")
                .Explained("The fermions' regulator: rF = sqrt(1 + r/y) - 1"),
        ];
        for (var k = 1; k < length; k++)
        {
            var cross = inputs.Graph.Sum(Enumerable.Range(1, k - 1).Select(l => shape[l] * shape[k - l]));
            shape.Add(((ratio[k] - cross) / (2 * root)).Named($"rF{k}").Written(k == 1 ? "rF'" : $"rF{k}"));
        }

        var regulator = new ChannelRegulator("RdotF", massDimension: 0, inputs.FermionEta, inputs.Y, k => shape[k]);
        List<Node> a = [.. kinetic.Select((term, k) => (term + regulator[k]).Called($"A{k}"))];
        List<Node> squared =
        [
            .. Product(Product(a, a), y)
                .Zip(Product(mass, mass), (q2, m2) => q2 + ((2 * inputs.Rho).Named("phi2") * m2)),
        ];
        var inverse = Reciprocal(squared, (term, k) => term.Named($"GF{k}"));
        inverse[0].Explained($"GF0 = 1/(y A0^2 + 2 rho M^2), with A0 = {kineticText} + rF and M = {massText}");
        CallTaylorCoefficients(squared, "KF");
        series[Channel.FermionVector] = Named(Channel.FermionVector, Product(a, inverse), "A0 GF0");
        series[Channel.FermionScalar] = Named(Channel.FermionScalar, Product(mass, inverse), "M GF0");
        series[Channel.FermionRegulator] = [regulator.ScaleDerivative];
        series[Channel.BosonRegulator] = [inputs.OfBosons.ScaleDerivative];
        series[Channel.FermionComponents] = [inputs.Parameters[2]];
        variables.AddRange(inputs.Etas);
    }

    private static List<Node> Named(Channel channel, List<Node> terms, string formula) =>
        [.. terms.Select((term, k) => LoopWords.NamePropagator(term, new(channel, k), formula))];

    private static void CallTaylorCoefficients(List<Node> terms, string symbol)
    {
        for (var k = 0; k < terms.Count; k++)
        {
            terms[k].Called($"{symbol}{k}");
        }
    }

    private void Invert(Channel channel, List<Node> inverse, string unregulated)
    {
        var (symbol, formula) = ("K" + Propagator.NameOf(channel).Substring(1), unregulated + " + r");
        var title = LoopWords.Stem(channel) + "InversePropagator";
        inverses.Add(inverse[0].Named(symbol).Explained($"{symbol} = {formula}", title));
        CallTaylorCoefficients(inverse, symbol);
        series[channel] = Reciprocal(inverse, (term, k) =>
            LoopWords.NamePropagator(term, new(channel, k), $"1/({formula})")
        );
    }

    private List<Node> Reciprocal(List<Node> terms, Func<Node, int, Node> named)
    {
        List<Node> g = [named(1 / terms[0], 0)];
        for (var k = 1; k < length; k++)
        {
            g.Add(named(-g[0] * inputs.Graph.Sum(Enumerable.Range(1, k).Select(l => terms[l] * g[k - l])), k));
        }

        return g;
    }

    private List<Node> Product(List<Node> a, List<Node> b) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(k => inputs.Graph.Sum(Enumerable.Range(0, k + 1).Select(l => a[l] * b[k - l]))),
        ];
}
