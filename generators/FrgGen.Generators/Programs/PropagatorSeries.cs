using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>The Taylor coefficients in y of the propagators, and for O(N) of D, at a quadrature node.</summary>
internal sealed class PropagatorSeries
{
    private readonly Dictionary<Channel, List<Node>> series = [];
    private readonly List<Node> variables = [];
    private readonly List<Node> inverses = [];
    private readonly KernelInputs inputs;
    private readonly int length;

    public PropagatorSeries(FlowEquations equations, KernelInputs inputs, Func<Jet, Node> value)
    {
        (this.inputs, length) = (inputs, equations.TaylorOrder + 1);
        List<Node> Polynomial(IReadOnlyList<KineticTerm> inverse, string name) =>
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
                            .Named($"{name}_y{power}")
                    ),
            ]);
        List<Node> Regulated(List<Node> terms) => [.. terms.Select((term, k) => term + inputs.OfBosons[k])];

        if (equations.Excess is null)
        {
            foreach (var channel in equations.Channels)
            {
                var name = "K" + Propagator.NameOf(channel.Channel).Substring(1);
                Invert(channel.Channel, Regulated(Polynomial(channel.Inverse, name)), name);
            }
            return;
        }

        // Kσ = Kπ + 2ρ E, and so D = (Gσ − Gπ)/φ² = −Gσ Gπ E.
        var transverse = Regulated(Polynomial(equations.Channels[1].Inverse, "Kp"));
        var excess = Polynomial(equations.Excess, "E");
        Invert(Channel.Transverse, transverse, "Kp");
        Invert(Channel.Radial, [.. transverse.Zip(excess, (k, e) => k + ((2 * inputs.Rho).Named("phi2") * e))], "Ks");
        var difference = Product(
            Product(series[Channel.Radial], series[Channel.Transverse]),
            [.. excess.Select(e => -e)]
        );
        series[Channel.Difference] =
        [
            .. difference.Select((term, k) => term.Named(new Propagator(Channel.Difference, k).ToString())),
        ];
    }

    /// <summary>The coefficients of the inverse propagators that depend on the unknowns.</summary>
    public IReadOnlyList<Node> Variables => variables;

    public IReadOnlyList<Node> Inverses => inverses;

    public Node this[Propagator symbol] => series[symbol.Channel][symbol.Taylor];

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

    private void Invert(Channel channel, List<Node> inverse, string name)
    {
        inverses.Add(inverse[0].Named(name));
        List<Node> g = [(1 / inverse[0]).Named(new Propagator(channel, 0).ToString())];
        for (var k = 1; k < length; k++)
        {
            g.Add(
                (-g[0] * inputs.Graph.Sum(Enumerable.Range(1, k).Select(l => inverse[l] * g[k - l]))).Named(
                    new Propagator(channel, k).ToString()
                )
            );
        }

        series[channel] = g;
    }

    private List<Node> Product(List<Node> a, List<Node> b) =>
        [
            .. Enumerable
                .Range(0, length)
                .Select(k => inputs.Graph.Sum(Enumerable.Range(0, k + 1).Select(l => a[l] * b[k - l]))),
        ];
}
