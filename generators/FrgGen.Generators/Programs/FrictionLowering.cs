using FrgGen.Generators.Algebra;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Programs;

/// <summary>
/// Writes the flow of the friction as a program: ∂ₜX = −η_X X − (d − 2 + η) ρ X′ − β. The scale derivative acts on the
/// regulator in h, so β is the loop of Ṙ ∂δX/∂r.
/// </summary>
internal sealed class FrictionLowering
{
    private readonly KernelInputs inputs;
    private readonly JetValues values;
    private readonly LoopWords words;
    private readonly List<Node> variables = [];
    private readonly List<Node> positive = [];

    private FrictionLowering(Friction friction)
    {
        inputs = new KernelInputs(friction.Truncation.Unknowns, []);
        words = new LoopWords(friction.Truncation);

        // A bubble has a factor φ², and so vanishes at the origin.
        var atOrigin =
            from loops in friction.Loops
            from tadpole in loops.Tadpoles
            from term in tadpole.Vertex.Concat(tadpole.C.Kernel).Concat(tadpole.C.Friction)
            where term.RhoPower == 0
            select term.Jet.Symbol;
        values = new JetValues(friction.Truncation, inputs, [.. atOrigin]);
    }

    public static FlowProgram Lower(Friction friction)
    {
        var lowering = new FrictionLowering(friction);
        var inputs = lowering.inputs;
        var given = friction.Truncation.Unknowns.Where(unknown => unknown.IsGiven).Select(_ => inputs.Graph.Zero);
        List<Node> rates = [.. given, .. friction.Loops.Select(lowering.Rate)];
        return new(inputs, rates, [inputs.Eta, .. lowering.variables.Distinct()], [.. lowering.positive.Distinct()]);
    }

    private Node Rate(FrictionLoops loops)
    {
        var name = inputs.Unknowns[loops.Function].Name;
        var byRegulator = inputs
            .Graph.Sum([
                .. loops.Tadpoles.Select(tadpole => ByRegulator(tadpole, $"tadpole{name}_{Letter(tadpole.C)}")),
                .. loops.Bubbles.Select(bubble =>
                    ByRegulator(bubble, $"bubble{name}_{Letter(bubble.C)}{Letter(bubble.D)}")
                ),
            ])
            .Called($"delta{name}_by_r");
        var beta = inputs
            .Graph.Integral((inputs.Weight * inputs.OfBosons.ScaleDerivative).Named("measure") * byRegulator)
            .Named("beta_" + name)
            .Explained($"Loop integral: beta_{name} = loop[Rdot d(delta_{name})/dr], of tadpoles and bubbles");
        return -(inputs.Etas[1] * inputs.Jet(loops.Function, 0))
            - (inputs.Drift * inputs.Jet(loops.Function, 1))
            - beta;
    }

    private static string Letter(RelaxingChannel channel) => Derivation.Propagator.NameOf(channel.Channel).Substring(1);

    private Node ByRegulator(FrictionTadpole tadpole, string name) =>
        (
            new Rational(-1, 2)
            * Count(tadpole.Count, tadpole.CountPerN)
            * Value(tadpole.Vertex, name + "_vertex")
            * Propagator(tadpole.C).Pow(2)
        ).Called(name + "_by_r");

    private Node ByRegulator(FrictionBubble bubble, string name)
    {
        var (gc, gd) = (Propagator(bubble.C), Propagator(bubble.D));
        var (u, v) = (Value(bubble.OfFirst, name + "_firstVertex"), Value(bubble.OfSecond, name + "_secondVertex"));

        // The mobility 1/X is the derivative of λ by r.
        var (mc, md) = (Mobility(bubble.C), Mobility(bubble.D));
        var (lc, ld) = (RelaxationRate(bubble.C), RelaxationRate(bubble.D));
        var b = (Value(bubble.OfKernel, name + "_staticVertex") - (u * lc) - (v * ld)).Called(name + "_B");
        var overSum = (1 / (lc + ld)).Called(name + "_lifetime");
        var ofSquare = -((u * mc) + (v * md)) - (new Rational(1, 2) * b * (((mc + md) * overSum) + gc + gd));
        var perPhiSquared = (b * ofSquare.Called(name + "_factorOfB") * overSum * gc * gd) + (u * u * mc * gd * gd);
        return (Count(bubble.Count, bubble.CountPerN) * (2 * inputs.Rho).Named("phi2") * perPhiSquared).Called(
            name + "_by_r"
        );
    }

    private Node Count(int count, int perN) => (perN * inputs.Parameters[1]) + count;

    private Node Kernel(RelaxingChannel channel)
    {
        var stem = LoopWords.Stem(channel.Channel);
        return Positive(
            (Value(channel.Kernel, stem + "Kernel") + inputs.OfBosons[0]).Named(stem + "InversePropagator")
        );
    }

    private Node Propagator(RelaxingChannel channel) =>
        LoopWords.NamePropagator(1 / Kernel(channel), new(channel.Channel, 0), $"1/({words.Sum(channel.Kernel)} + r)");

    private Node Mobility(RelaxingChannel channel)
    {
        var stem = LoopWords.Stem(channel.Channel);
        return (1 / Positive(Value(channel.Friction, stem + "Friction").Named(stem + "Friction"))).Called(
            stem + "Mobility"
        );
    }

    /// <summary>λ = h/X.</summary>
    private Node RelaxationRate(RelaxingChannel channel) =>
        (Kernel(channel) * Mobility(channel)).Called(LoopWords.Stem(channel.Channel) + "RelaxationRate");

    /// <summary>Newton's method is kept from where a kernel or a friction changes sign.</summary>
    private Node Positive(Node value)
    {
        positive.Add(value);
        return value;
    }

    /// <summary>The loops depend on the unknowns through the polynomials of the friction, which hold no y.</summary>
    private Node Value(EquatableArray<KineticTerm> polynomial, string name)
    {
        var sum = inputs.Graph.Sum(
            polynomial.Select(term =>
                term.Factor * inputs.Rho.Pow(term.RhoPower) * values[term.Jet] * inputs.Y.Pow(term.YPower)
            )
        );
        variables.AddRange(sum.Varies ? [sum.Named(name)] : []);
        return sum.Called(name).Explained($"{name} = {words.Sum(polynomial)}");
    }
}
