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
    private readonly List<Node> variables = [];
    private readonly List<Node> positive = [];

    private FrictionLowering(Friction friction)
    {
        inputs = new KernelInputs(friction.Truncation.Unknowns, []);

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
        var byRegulator = inputs.Graph.Sum([
            .. loops.Tadpoles.Select(ByRegulator),
            .. loops.Bubbles.Select(ByRegulator),
        ]);
        var beta = inputs
            .Graph.Integral((inputs.Weight * inputs.OfBosons.ScaleDerivative).Named("measure") * byRegulator)
            .Named("beta_" + inputs.Unknowns[loops.Function].Name);
        return -(inputs.Etas[1] * inputs.Jet(loops.Function, 0))
            - (inputs.Drift * inputs.Jet(loops.Function, 1))
            - beta;
    }

    private Node ByRegulator(FrictionTadpole tadpole) =>
        new Rational(-1, 2)
        * Count(tadpole.Count, tadpole.CountPerN)
        * Value(tadpole.Vertex)
        * Propagator(tadpole.C).Pow(2);

    private Node ByRegulator(FrictionBubble bubble)
    {
        var (gc, gd) = (Propagator(bubble.C), Propagator(bubble.D));
        var (u, v) = (Value(bubble.OfFirst), Value(bubble.OfSecond));

        // The mobility 1/X is the derivative of λ by r.
        var (mc, md) = (Mobility(bubble.C), Mobility(bubble.D));
        var (lc, ld) = (Kernel(bubble.C) * mc, Kernel(bubble.D) * md);
        var (b, overSum) = (Value(bubble.OfKernel) - (u * lc) - (v * ld), 1 / (lc + ld));
        var ofSquare = -((u * mc) + (v * md)) - (new Rational(1, 2) * b * (((mc + md) * overSum) + gc + gd));
        var perPhiSquared = (b * ofSquare * overSum * gc * gd) + (u * u * mc * gd * gd);
        return Count(bubble.Count, bubble.CountPerN) * (2 * inputs.Rho).Named("phi2") * perPhiSquared;
    }

    private Node Count(int count, int perN) => (perN * inputs.Parameters[1]) + count;

    private Node Kernel(RelaxingChannel channel) => Positive(Value(channel.Kernel) + inputs.OfBosons[0], "h", channel);

    private Node Propagator(RelaxingChannel channel) =>
        (1 / Kernel(channel)).Named(new Propagator(channel.Channel, 0).ToString());

    private Node Mobility(RelaxingChannel channel) => 1 / Positive(Value(channel.Friction), "friction_", channel);

    /// <summary>Newton's method is kept from where a kernel or a friction changes sign.</summary>
    private Node Positive(Node value, string stem, RelaxingChannel channel)
    {
        positive.Add(value.Named(stem + Derivation.Propagator.NameOf(channel.Channel).Substring(1)));
        return value;
    }

    /// <summary>The loops depend on the unknowns through the polynomials of the friction, which hold no y.</summary>
    private Node Value(EquatableArray<KineticTerm> polynomial)
    {
        var sum = inputs.Graph.Sum(
            polynomial.Select(term =>
                term.Factor * inputs.Rho.Pow(term.RhoPower) * values[term.Jet] * inputs.Y.Pow(term.YPower)
            )
        );
        variables.AddRange(sum.Varies ? [sum.Named($"friction{variables.Distinct().Count()}")] : []);
        return sum;
    }
}
