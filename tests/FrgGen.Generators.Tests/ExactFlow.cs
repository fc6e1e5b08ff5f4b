using FrgGen.Generators.Algebra;
using FrgGen.Generators.Declarations;
using FrgGen.Generators.Derivation;
using FrgGen.Generators.Pipeline;

namespace FrgGen.Generators.Tests;

/// <summary>
/// The integrands of a model's β functions, in exact fractions. Two declarations of the same physics give equal ones,
/// whatever their channels are called.
/// </summary>
internal sealed class ExactFlow
{
    private readonly FlowEquations equations;

    /// <param name="content">The fields.</param>
    /// <param name="definitions">As "A = x^2; B = y^2".</param>
    /// <param name="terms">
    /// Each starts with its function's name or a number. Z is normalized, and "Z0" stands for a uniform one.
    /// </param>
    public ExactFlow(FieldContent content, string definitions, params string[] terms)
    {
        var functions = terms
            .Select(term => term.Split(' ', '/')[0])
            .Where(name => char.IsLetter(name[0]))
            .Select(name => new FunctionDeclaration(name, Normalized: name[0] == 'Z', Uniform: name == "Z0"));
        var shape = new ClassShape("", default, "", "");
        var ansatz = new AnsatzDeclaration("model", shape, functions.ToEquatable(), content, false, "U", new(terms))
        {
            Definitions = definitions
                .Split(';', StringSplitOptions.RemoveEmptyEntries)
                .Select(entry => entry.Split('=', StringSplitOptions.TrimEntries))
                .Select(sides => (sides[0], sides[1]))
                .ToEquatable(),
        };
        var model = ModelCompiler.Check(ansatz, default);
        Assert.True(model.IsSound, string.Join(" ", model.Faults.Select(fault => fault.Message)));
        equations = Wetterich.Derive(model.Truncation!, default);
    }

    /// <summary>A name that ends in _ is a vector's.</summary>
    public static FieldContent Declared(string fields, string background) =>
        new(
            FieldContent.Declared,
            fields.Split(' ').Select(name => new FieldDeclaration(name.TrimEnd('_'), name[^1] == '_')).ToEquatable(),
            background
        );

    /// <summary>
    /// The integrands by their functions' names, with some functions switched off. The seed sets ρ, y, d, the
    /// regulator and the derivatives of each name.
    /// </summary>
    public SortedDictionary<string, Rational> At(int seed, Rational n, params string[] vanishing)
    {
        Rational Arbitrary(string name, int derivative) =>
            vanishing.Contains(name)
                ? 0
                : new Rational(1 + new Random(name.Aggregate(seed + derivative, Mix)).Next(20), 7);
        Rational Value(Jet jet) =>
            jet.Coupling < equations.Betas.Count
                ? Arbitrary(equations.Truncation.Unknowns[jet.Coupling].Name, jet.Derivative)
                : 1;
        var (rho, y, d) = (Arbitrary("rho", 0), Arbitrary("y", 0), Arbitrary("d", 0));

        Rational[] Series(ChannelEquation channel)
        {
            Rational Kinetic(int power) =>
                Sum(
                    channel
                        .Inverse.Where(term => term.YPower == power)
                        .Select(term => term.Factor * rho.Pow(term.RhoPower) * Value(term.Jet))
                );
            var (g, slope) = (1 / (Kinetic(0) + (y * Kinetic(1)) + Arbitrary("r", 0)), Kinetic(1) + Arbitrary("r", 1));
            return [g, -slope * g * g, ((slope * slope * g) - Arbitrary("r", 2)) * g * g];
        }

        var series = equations.Channels.ToDictionary(channel => channel.Channel, Series);
        Rational Taylor(Propagator g) =>
            g.Channel == Channel.Difference
                ? (series[Channel.Radial][g.Taylor] - series[Channel.Transverse][g.Taylor]) / (2 * rho)
                : series[g.Channel][g.Taylor];
        List<Rational> integrands =
        [
            .. equations.Integrals.Select(integral =>
                integral.Propagators.Aggregate(y.Pow(integral.YPower), (product, g) =>
                    product * Taylor(Propagator.Of(g))
                )
            ),
        ];
        Rational[] basis = [1, n, 1 / d, n / d];
        Rational Term(FlowTerm term) =>
            term.Jets.Aggregate(rho.Pow(term.RhoPower), (product, symbol) => product * Value(Jet.Of(symbol)))
            * Sum(
                term.Integrals.Select(entry =>
                    entry.Coefficient.Scale
                    * Sum(entry.Coefficient.Numerators.Zip(basis, (a, b) => a * b))
                    * integrands[entry.Integral]
                )
            );
        return new(
            equations
                .Truncation.Unknowns.Zip(equations.Betas)
                .ToDictionary(flow => flow.First.Name, flow => Sum(flow.Second.Select(Term))),
            StringComparer.Ordinal
        );
    }

    private static int Mix(int hash, char letter) => ((31 * hash) + letter) % 1_000_003;

    private static Rational Sum(IEnumerable<Rational> values) => values.Aggregate((Rational)0, (a, b) => a + b);
}
