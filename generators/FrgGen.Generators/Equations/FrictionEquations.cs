using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

/// <summary>Prints the flow of the friction, after the static equations whose propagators it uses.</summary>
internal sealed class FrictionEquations(Friction friction, Notation notation, SymbolTable names)
{
    private readonly FormulaPrinter printer = new(friction.Truncation, notation, names);

    private string EtaOfFriction => notation.Parameter(names[FrictionBasis.Eta]);

    public IEnumerable<string> Lines() => Heading().Concat(friction.Loops.SelectMany(Flow));

    private IEnumerable<string> Heading() =>
        [
            "",
            notation.Remark(
                $"Model A. The friction is 1 at the origin, which defines {notation.Inline(EtaOfFriction)} and "
                    + $"{notation.Inline($"z = 2 - {notation.Symbol("eta")} + {EtaOfFriction}")}."
            ),
        ];

    private IEnumerable<string> Flow(FrictionLoops loops)
    {
        var name = friction.Truncation.Unknowns[loops.Function].Name;
        var (correction, beta) = (notation.Parameter("delta_" + names[name]), notation.Beta(names[name]));
        var rate = Notation.Sum([
            notation.Signed(-1, [EtaOfFriction, names.Jet(name, 0)]),
            printer.Drift(name),
            "- " + beta,
        ]);
        return
        [
            "",
            .. notation.LongSum(correction, loops.Tadpoles.Select(Summand).Concat(loops.Bubbles.SelectMany(Summands))),
            notation.Equation(
                beta,
                notation.Integral(notation.Times(notation.Symbol("Rdot"), notation.ByRegulator(correction)))
            ),
            notation.Equation(notation.Rate(names[name]), rate),
        ];
    }

    private string Summand(FrictionTadpole tadpole) =>
        notation.Signed(
            new Rational(1, 2),
            [.. Count(tadpole.Count, tadpole.CountPerN), Group(tadpole.Vertex), Propagator(tadpole.C)]
        );

    private IEnumerable<string> Summands(FrictionBubble bubble)
    {
        string Rate(RelaxingChannel channel) =>
            notation.Fraction("1", false, notation.Times(Group(channel.Friction), Propagator(channel)), true);
        string[] common = [.. Count(bubble.Count, bubble.CountPerN), notation.Symbol("rho"), Propagator(bubble.D)];
        var b =
            $"({Group(bubble.OfKernel)} - {notation.Times(Group(bubble.OfFirst), Rate(bubble.C))} "
            + $"- {notation.Times(Group(bubble.OfSecond), Rate(bubble.D))})";
        return
        [
            notation.Signed(
                1,
                [
                    .. common,
                    Propagator(bubble.C),
                    notation.Fraction(notation.Power(b, 2), false, $"{Rate(bubble.C)} + {Rate(bubble.D)}", true),
                ]
            ),
            notation.Signed(
                -2,
                [
                    .. common,
                    notation.Fraction(notation.Power(Group(bubble.OfFirst), 2), false, Group(bubble.C.Friction), false),
                ]
            ),
        ];
    }

    private string[] Count(int count, int perN) =>
        (count, perN) == (1, 0) ? [] : [$"({printer.Multiplicity(count, perN)})"];

    private string Propagator(RelaxingChannel channel) => notation.Propagator(new Propagator(channel.Channel, 0));

    private string Group(IEnumerable<KineticTerm> terms) => $"({Notation.Sum(printer.Summands(terms))})";
}
